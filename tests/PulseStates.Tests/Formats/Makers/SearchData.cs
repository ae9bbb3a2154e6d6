using System.Text;

namespace PulseStates.Tests.Formats;

/// <summary>Search-mode samples from MJD 58000.5, which can be saved in each format.</summary>
/// <param name="Value">By sample, polarization and channel.</param>
internal sealed record SearchData(int Samples, int Channels, Func<int, int, int, double> Value)
{
    public int Bits { get; init; } = 32;

    public int Polarizations { get; init; } = 1;

    /// <summary>The number of the file's first sample in the observation.</summary>
    public int First { get; init; }

    public double SampleTime { get; init; } = 1e-3;

    public double FirstFrequency { get; init; } = 800;

    public double Step { get; init; } = -10;

    /// <summary>The keys replace those of the header; null drops one.</summary>
    public byte[] Sigproc(params (string Key, object Value)[] changes) => Sigproc(false, changes);

    public byte[] Sigproc(bool bigEndian, params (string Key, object Value)[] changes)
    {
        var keys = new Dictionary<string, object>
        {
            ["source_name"] = "J1234+5678",
            ["telescope_id"] = 6,
            ["data_type"] = 1,
            ["fch1"] = FirstFrequency,
            ["foff"] = Step,
            ["nchans"] = Channels,
            ["nbits"] = Bits,
            ["nifs"] = Polarizations,
            ["tstart"] = 58000.5 + First * SampleTime / 86400,
            ["tsamp"] = SampleTime,
        };
        Array.ForEach(changes, change => keys[change.Key] = change.Value);
        IEnumerable<byte> Ordered(char type, double value) => bigEndian ? BigEndian.Of(type, value) : Enumerable.Reverse(BigEndian.Of(type, value));
        IEnumerable<byte> Encode(object value) => value switch
        {
            string text => Ordered('J', text.Length).Concat(Encoding.ASCII.GetBytes(text)),
            int number => Ordered('J', number),
            long number => BitConverter.GetBytes(number),
            sbyte number => [(byte)number],
            double[] table => table.SelectMany(frequency => Encode("fchannel").Concat(Encode(frequency))).Concat(Encode("FREQUENCY_END")),
            _ => Ordered('D', (double)value),
        };
        return
        [
            .. Encode("HEADER_START"), .. keys.Where(key => key.Value is not null).SelectMany(key => Encode(key.Key).Concat(Encode(key.Value))), .. Encode("HEADER_END"),
            .. Pack(0, Samples, highFirst: Bits >= 8 && bigEndian),
        ];
    }

    public byte[] Psrfits(int perRow, Action<Hdu> change = null)
    {
        var subint = new Hdu("SUBINT")
        {
            Rows = Samples / perRow,
            Keys = { ["NPOL"] = Polarizations, ["NCHAN"] = Channels, ["NBITS"] = Bits, ["NSBLK"] = perRow, ["TBIN"] = SampleTime, ["NSUBOFFS"] = First / perRow },
            Columns =
            {
                ["OFFS_SUB"] = ('D', row => (First + (row + 0.5) * perRow) * SampleTime),
                ["DAT_FREQ"] = ('D', _ => FoldArchive.Values(Channels, channel => FirstFrequency + Step * channel)),
                ["DATA"] = (Bits switch { 32 => 'E', 16 => 'I', _ => 'B' }, row => Pack(row * perRow, perRow, highFirst: true)),
            },
        };
        change?.Invoke(subint);
        return Hdu.File(FoldArchive.NewPrimary("SEARCH"), subint);
    }

    public byte[] Dat() => Pack(0, Samples, highFirst: false);

    public string Inf(int barycentred = 0, string pairs = "") => FormattableString.Invariant($"""
         Data file name without suffix          =  series
         Telescope used                         =  GBT
         Object being observed                  =  J1234+5678
         Epoch of observation (MJD)             =  58000.500000000000000
         Barycentered?           (1=yes, 0=no)  =  {barycentred}
         Number of bins in the time series      =  {Samples}
         Width of each time series bin (sec)    =  {SampleTime}
         Any breaks in the data? (1=yes, 0=no)  =  {(pairs == "" ? 0 : 1)}{pairs}
         Dispersion measure (cm-3 pc)           =  12.5
         Central freq of low channel (Mhz)      =  700.5
         Total bandwidth (Mhz)                  =  100
         Number of channels                     =  100
         Channel bandwidth (Mhz)                =  1

        """);

    private byte[] Pack(int from, int count, bool highFirst)
    {
        var bytes = new byte[((long)count * Polarizations * Channels * Bits + 7) / 8];
        for (int i = 0; i < count * Polarizations * Channels; i++)
        {
            double value = Value(First + from + i / (Polarizations * Channels), i / Channels % Polarizations, i % Channels);
            if (Bits < 8)
            {
                bytes[i * Bits / 8] |= (byte)((int)value << (highFirst ? Math.Max(0, 8 - Bits - i * Bits % 8) : i * Bits % 8));
                continue;
            }

            BigEndian.Of(Bits switch { 32 => 'E', 16 => 'I', _ => 'B' }, value).CopyTo(bytes, i * (Bits / 8));
            Array.Reverse(bytes, i * (Bits / 8), highFirst ? 0 : Bits / 8);
        }

        return bytes;
    }
}
