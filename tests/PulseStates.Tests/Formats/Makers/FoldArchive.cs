namespace PulseStates.Tests.Formats;

/// <summary>A small fold-mode PSRFITS file of single pulses, from MJD 58000.5. A test changes its keys and columns before saving it.</summary>
internal sealed class FoldArchive
{
    public const double Period = 0.125;

    /// <param name="first">The number of the first pulse in the observation.</param>
    /// <param name="value">By pulse, polarization, channel and bin. By default its digits spell them.</param>
    public FoldArchive(int rows = 4, int channels = 3, int bins = 16, int polarizations = 1, int first = 0, Func<int, int, int, int, double> value = null)
    {
        value ??= Label;
        Subint = new Hdu("SUBINT")
        {
            Rows = rows,
            Keys = { ["EPOCHS"] = "VALID", ["NPOL"] = polarizations, ["NCHAN"] = channels, ["NBIN"] = bins, ["DM"] = 0.0, ["CHAN_BW"] = 10.0 },
            Columns =
            {
                ["TSUBINT"] = ('D', _ => Period),
                ["OFFS_SUB"] = ('D', row => (first + row) * Period),
                ["PERIOD"] = ('D', _ => Period),
                ["DAT_FREQ"] = ('D', _ => Values(channels, channel => 1400 + 10 * channel)),
                ["DAT_WTS"] = ('E', _ => Values(channels, _ => 1)),
                ["DATA"] = ('E', row => Values(polarizations * channels * bins, i => value(first + row, i / (channels * bins), i / bins % channels, i % bins))),
            },
        };
    }

    public Hdu Primary { get; } = NewPrimary("PSR");

    public Hdu Subint { get; }

    public List<Hdu> Tables { get; } = [];

    public byte[] Bytes => Hdu.File([Primary, .. Tables, Subint]);

    public static Hdu NewPrimary(string mode) => new(null)
    {
        Keys = { ["OBS_MODE"] = mode, ["SRC_NAME"] = "J1234+5678", ["TELESCOP"] = "GBT", ["STT_IMJD"] = 58000, ["STT_SMJD"] = 43200, ["STT_OFFS"] = 0.0 },
    };

    public static double Label(int pulse, int polarization, int channel, int bin) => 1000 * pulse + 500 * polarization + 100 * channel + bin;

    public static IEnumerable<double> Values(int count, Func<int, double> value) => Enumerable.Range(0, count).Select(value);

    public FoldArchive Dedispersed()
    {
        Tables.Add(new Hdu("HISTORY") { Rows = 2, Columns = { ["DEDISP"] = ('I', row => row) } });
        return this;
    }

    /// <summary>Adds a one-block polyco whose phase is the given one at MJD 58000.5.</summary>
    public FoldArchive WithPolyco(double frequency, double phase = 0)
    {
        Tables.Add(new Hdu("POLYCO")
        {
            Rows = 1,
            Columns =
            {
                ["NSPAN"] = ('I', _ => 60), ["NCOEF"] = ('I', _ => 2), ["REF_MJD"] = ('D', _ => 58000.5), ["REF_PHS"] = ('D', _ => phase),
                ["REF_F0"] = ('D', _ => frequency), ["COEFF"] = ('D', _ => new double[3]),
            },
        });
        return this;
    }
}
