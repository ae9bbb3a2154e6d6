using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>
/// What fold and search mode have in common, from the keywords and tables in PSRCHIVE's order of trust.
/// </summary>
internal sealed class PsrfitsMetadata
{
    /// <summary>In seconds.</summary>
    private const double LongestOffset = 1e9;

    /// <summary>In rad/m².</summary>
    private const double LargestRotationMeasure = 1e7;

    private readonly InputFile _file;
    private readonly FitsFile _fits;
    private readonly StoredProducts _products;
    private PsrfitsBand? _band;

    /// <param name="given">What the polarization products are, if the file does not say.</param>
    public PsrfitsMetadata(InputFile file, FitsFile fits, FitsTable subint, PolarizationType? given)
    {
        _file = file;
        _fits = fits;
        Subint = subint;
        History = new PsrfitsHistory(file, fits);
        ChannelCount = Limits.Count(file.Path, "channels", Size("NCHAN", "NCH_FILE"), Limits.Channels);
        PolarizationCount = Limits.Count(file.Path, "polarizations", Size("NPOL"), Limits.Polarizations);

        string type = subint.Header.Text("POL_TYPE");
        _products = StoredProducts.Of(PolarizationCount, type.Length > 0 ? type : History.Text("POL_TYPE"), given);
        Start = ReadStart();
    }

    public FitsHeader Primary => _fits.Primary;

    public FitsTable Subint { get; }

    public PsrfitsHistory History { get; }

    public int ChannelCount { get; }

    public int PolarizationCount { get; }

    /// <summary>The leading polarizations that add up to total intensity.</summary>
    public int SummedPolarizations => _products.Summed;

    /// <summary>The warning for polarization products that nobody has named.</summary>
    public string[] PolarizationDoubts => _products.Doubts;

    /// <summary>From the file's products to I, Q, U and V; null unless it has four.</summary>
    public StokesConversion? Stokes =>
        _products.Conversion is { } ideal ? FeedKeywords.Amend(ideal, Primary, History, Band.Descends) : null;

    /// <summary>The time that OFFS_SUB counts from; null if the file has no date.</summary>
    public Epoch? Start { get; }

    /// <summary>
    /// Read when first needed, which is after a reader has checked the number of channels against the data.
    /// </summary>
    private PsrfitsBand Band => _band ??= new PsrfitsBand(_file, Primary, Subint, History, ChannelCount);

    /// <summary>A size from the SUBINT keys; files older than version 3 keep it in HISTORY.</summary>
    public double Size(string key, string? oldKey = null) =>
        Subint.Header.Number(key)
        ?? Subint.Header.Number(oldKey ?? key)
        ?? History.Number(key)
        ?? Subint.Header.Required(key);

    /// <summary>A header for these rows, with all that does not depend on the mode.</summary>
    public ObservationHeader Describe(string format, int rows, int bins) => new()
    {
        Format = format,
        Source = Primary.Text("SRC_NAME"),
        RightAscension = Primary.Text("RA"),
        Declination = Primary.Text("DEC"),
        Telescope = Primary.Text("TELESCOP"),
        Frontend = Primary.Text("FRONTEND"),
        Backend = Primary.Text("BACKEND"),
        PulseCount = rows,
        BinCount = bins,
        Frequencies = Band.Frequencies,
        Bandwidth = Band.Width(),
        ReferenceFrequency = Band.Reference(),
        BackendDelay = Seconds("BE_DELAY"),
        RotationMeasure = StatedRotationMeasure(),
        IsFaradayCorrected = History.IsDone("RM_CORR"),
    };

    /// <summary>
    /// The DM that SUBINT or HISTORY states. HISTORY cannot leave it unset, so a 0 there says nothing.
    /// </summary>
    public double? StatedDispersionMeasure()
    {
        double? stated = Subint.Header.Number("DM");
        if (stated is null or 0 && History.Number("DM") is { } earlier and not 0)
        {
            stated = earlier;
        }

        return Limits.CheckDispersionMeasure(_file.Path, stated);
    }

    /// <summary>For raw files that state no DM: the ephemeris's, or the one removed within each channel.</summary>
    public double? ImpliedDispersionMeasure()
    {
        var ephemeris = new ParFile(_file.Path, _fits.Table("PSRPARAM")?.ReadLines(_file, "PARAM") ?? []);
        if (ephemeris.DispersionMeasure is { } measure)
        {
            return measure;
        }

        double? removed = Primary.Number("CHAN_DM");
        return removed > 0 ? Limits.CheckDispersionMeasure(_file.Path, removed) : null;
    }

    public PhasePredictor? ReadPredictor()
    {
        if (_fits.Table("POLYCO") is { RowCount: > 0 } polyco)
        {
            return PolycoTable.Read(_file, polyco);
        }

        string[] lines = _fits.Table("T2PREDICT")?.ReadLines(_file, "PREDICT") ?? [];
        return lines.Length > 0 ? Tempo2Predictor.Parse(_file.Path, lines) : null;
    }

    /// <summary>
    /// In the same order as the DM. One that cannot be right counts as 0: intensity does not need it.
    /// </summary>
    private double StatedRotationMeasure()
    {
        double measure = Subint.Header.Hint("RM") is { } stated and not 0 ? stated : History.Number("RM") ?? 0;
        return Math.Abs(measure) <= LargestRotationMeasure ? measure : 0;
    }

    /// <summary>Counted from noon, so that STT_SMJD = 86400 is the leap second on a day that has one.</summary>
    private Epoch? ReadStart()
    {
        const double Noon = Epoch.SecondsPerDay / 2;
        Epoch? noon = Limits.Date(_file.Path, Primary.Number("STT_IMJD") ?? 0, Noon);
        return noon + (Seconds("STT_SMJD") - Noon) + Seconds("STT_OFFS");
    }

    private double Seconds(string key)
    {
        double value = Primary.Number(key) ?? 0;
        return Math.Abs(value) <= LongestOffset ? value : throw _file.Corrupt($"has {key} = {value} s.");
    }
}
