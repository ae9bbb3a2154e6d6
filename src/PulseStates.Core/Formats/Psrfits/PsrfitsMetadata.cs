using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>What fold and search mode have in common, taken from the keywords and tables in PSRCHIVE's order of trust.</summary>
internal sealed class PsrfitsMetadata
{
    private readonly InputFile _file;
    private readonly FitsFile _fits;
    private readonly FitsTable? _history;
    private readonly byte[] _lastStep = [];

    public PsrfitsMetadata(InputFile file, FitsFile fits, FitsTable subint)
    {
        (_file, _fits, Subint) = (file, fits, subint);
        if (fits.Table("HISTORY") is { RowCount: > 0, RowLength: > 0 } history)
        {
            _history = history;
            _lastStep = history.ReadRows(file, history.RowCount - 1, 1);
        }

        ChannelCount = Limits.Count(file.Path, "channels", Size("NCHAN", "NCH_FILE"), Limits.Channels);
        PolarizationCount = Limits.Count(file.Path, "polarizations", Size("NPOL"), Limits.Polarizations);
        string type = subint.Header.Text("POL_TYPE") is { Length: > 0 } stated ? stated : _history?.Column("POL_TYPE")?.Text(_lastStep) ?? "";
        SummedPolarizations = Polarizations.Summed(PolarizationCount, type);
        Start = Limits.Date(file.Path, Primary.Number("STT_IMJD") ?? 0, Primary.Number("STT_SMJD") ?? 0) + Seconds(Primary.Number("STT_OFFS") ?? 0, "STT_OFFS");
    }

    public FitsHeader Primary => _fits.Primary;

    public FitsTable Subint { get; }

    public int ChannelCount { get; }

    public int PolarizationCount { get; }

    public int SummedPolarizations { get; }

    /// <summary>The time that OFFS_SUB counts from; null if the file has no date.</summary>
    public Epoch? Start { get; }

    /// <summary>A value in the last row of HISTORY.</summary>
    public double? History(string column) =>
        _history?.Column(column) is { IsNumeric: true } found && found.Number(_lastStep) is var value && double.IsFinite(value) ? value : null;

    /// <summary>A size from the SUBINT keys; files older than version 3 keep it in HISTORY.</summary>
    public double Size(string key, string? oldKey = null) =>
        Subint.Header.Number(key) ?? Subint.Header.Number(oldKey ?? key) ?? History(key) ?? Subint.Header.Required(key);

    /// <summary>A header for these rows, with all that does not depend on the mode.</summary>
    public ObservationHeader Describe(string format, int rows, int bins)
    {
        double[] frequencies = ReadFrequencies();
        double width = Math.Abs(Subint.Header.Number("CHAN_BW") ?? 0) * ChannelCount, spread = frequencies.Max() - frequencies.Min();
        string backend = Primary.Text("BACKEND");
        double?[] references =
        [
            Subint.Header.Number("REFFREQ"),
            backend.StartsWith("Jod", StringComparison.Ordinal) ? History("CTR_FREQ") : null,
            Primary.Number("OBSFREQ"),
            History("CTR_FREQ"),
            frequencies.Min() + spread / 2,
        ];

        // DAT_FREQ outranks the keywords: a stated width must at least hold the channels.
        double[] widths = [width, Math.Abs(Primary.Number("OBSBW") ?? 0)];
        double spanned = ChannelCount > 1 ? spread * ChannelCount / (ChannelCount - 1) : 0;
        return new ObservationHeader
        {
            Format = format,
            Source = Primary.Text("SRC_NAME"),
            RightAscension = Primary.Text("RA"),
            Declination = Primary.Text("DEC"),
            Telescope = Primary.Text("TELESCOP"),
            Frontend = Primary.Text("FRONTEND"),
            Backend = backend,
            PulseCount = rows,
            BinCount = bins,
            Frequencies = frequencies,
            Bandwidth = widths.FirstOrDefault(stated => Limits.IsFrequency(stated) && (spanned == 0 || (stated > spread && stated < 1.25 * spanned)), spanned),
            ReferenceFrequency = references.FirstOrDefault(reference => Limits.IsFrequency(reference ?? 0)) ?? 0,
            BackendDelay = Seconds(Primary.Number("BE_DELAY") ?? 0, "BE_DELAY"),
        };
    }

    /// <summary>The DM that SUBINT or HISTORY states. HISTORY cannot leave it unset, so a 0 there says nothing.</summary>
    public double? StatedDispersionMeasure()
    {
        double? stated = Subint.Header.Number("DM");
        return Limits.CheckDispersionMeasure(_file.Path, stated is null or 0 && History("DM") is { } earlier and not 0 ? earlier : stated);
    }

    /// <summary>For raw files that state no DM: the ephemeris's, or the one removed within each channel.</summary>
    public double? ImpliedDispersionMeasure() =>
        new ParFile(_file.Path, _fits.Table("PSRPARAM")?.ReadLines(_file, "PARAM") ?? []).DispersionMeasure
        ?? Limits.CheckDispersionMeasure(_file.Path, Primary.Number("CHAN_DM") is > 0 and var removed ? removed : null);

    public PhasePredictor? ReadPredictor() =>
        _fits.Table("POLYCO") is { RowCount: > 0 } polyco ? PolycoTable.Read(_file, polyco)
        : _fits.Table("T2PREDICT")?.ReadLines(_file, "PREDICT") is { Length: > 0 } lines ? Tempo2Predictor.Parse(_file.Path, lines)
        : null;

    private double Seconds(double value, string key) => Math.Abs(value) <= 1e9 ? value : throw _file.Corrupt($"has {key} = {value} s.");

    private double[] ReadFrequencies()
    {
        double[] stored = Subint.Numbers("DAT_FREQ", ChannelCount) is { } column ? Subint.ReadCell(_file, 0, column, ChannelCount) : [1];
        if (stored.Any(frequency => frequency is not (0 or 1)))
        {
            int bad = Array.FindIndex(stored, frequency => !Limits.IsFrequency(frequency));
            return bad < 0 ? stored : throw _file.Corrupt($"puts channel {bad} at {stored[bad]} MHz.");
        }

        // Some writers leave the column unset, and the band is rebuilt from its centre and width.
        double centre = Primary.Number("OBSFREQ") ?? History("CTR_FREQ") ?? 0;
        double step = Subint.Header.Number("CHAN_BW") is { } width and not 0 ? width : (Primary.Number("OBSBW") ?? 0) / ChannelCount;
        double[] rebuilt = [.. Enumerable.Range(0, ChannelCount).Select(channel => centre + step * (channel - (ChannelCount - 1) / 2.0))];
        return rebuilt.All(Limits.IsFrequency) && (step != 0 || ChannelCount == 1) ? rebuilt : new double[ChannelCount];
    }
}
