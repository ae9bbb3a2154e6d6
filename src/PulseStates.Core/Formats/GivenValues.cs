using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats;

/// <summary>The options with their predictor and par file read.</summary>
internal sealed record GivenValues(ImportOptions Options, PhasePredictor? Predictor, ParFile? Ephemeris)
{
    public const string BarycentricPeriod = "the period is a par file's, which is barycentric";

    private const string NoPredictor = "is not a polyco.dat, a tempo2 predictor or a par file.";

    public static GivenValues Load(ImportOptions options)
    {
        CheckRanges(options);
        GivenValues given = new GivenValues(options, null, null).With(options.Polyco).With(options.Ephemeris);
        Check(options.Period is null || given.Predictor is null, $"Give -Period or -Polyco, not both.");

        // A par file's faults are found now, and not once for each data file.
        _ = given.Ephemeris?.DispersionMeasure;
        _ = given.Ephemeris?.Period(null);
        return given;
    }

    /// <summary>
    /// A template keeps its own period and DM: it was made on another day, and its bin 0 must not move.
    /// </summary>
    public GivenValues ForTemplate(ArchiveFile template)
    {
        if (template is not RowFile)
        {
            return this with { Options = Options with { StartPhase = 0 } };
        }

        var options = new ImportOptions
        {
            Period = template.Header.Period ?? Options.Period ?? Predictor?.NominalPeriod,
            DispersionMeasure = template.Header.DispersionMeasure ?? Complete(template.Header).DispersionMeasure,
            PolarizationType = Options.PolarizationType,
        };
        return new GivenValues(options, Predictor: null, Ephemeris);
    }

    /// <summary>The header with the name and DM filled in, each from the first place that has one.</summary>
    /// <param name="trustFile">Whether the file's DM outranks the par file's and the polyco's.</param>
    public ObservationHeader Complete(ObservationHeader header, bool trustFile = true)
    {
        string?[] names = [Ephemeris?.Source, header.Source, Predictor?.Source];
        double? trusted = trustFile ? header.DispersionMeasure : null;
        return header with
        {
            Source = Array.Find(names, name => !string.IsNullOrEmpty(name)) ?? "",
            DispersionMeasure = Options.DispersionMeasure
                ?? trusted
                ?? Ephemeris?.DispersionMeasure
                ?? Predictor?.DispersionMeasure
                ?? header.DispersionMeasure,
        };
    }

    /// <summary>The par file's period, with the warning that goes with it.</summary>
    public double? EphemerisPeriod(Epoch? date, List<string> warnings)
    {
        double? period = Ephemeris?.Period(date);
        if (period is not null)
        {
            warnings.Add($"takes its period from {Path.GetFileName(Ephemeris!.Path)}. That period is barycentric, "
                + "and off at the telescope by up to one part in 10,000 (more in a binary), so the pulse may drift. "
                + "Pass -Polyco for arrival times.");
        }

        return period;
    }

    /// <summary>
    /// Refuses a predictor or par file of another pulsar, and lets through names that hold no position.
    /// </summary>
    public void CheckPulsar(ArchiveFile file)
    {
        CheckPulsar(file, Predictor?.Source, Predictor?.Path);
        CheckPulsar(file, Ephemeris?.Source, Ephemeris?.Path);
    }

    private static void CheckPulsar(ArchiveFile file, string? name, string? path)
    {
        if (name is not null && PulsarName.AreDifferent(name, file.Header.Source))
        {
            string cause = $"holds {file.Header.Source}, and {Path.GetFileName(path)} is for {name}.";
            throw new PulseStatesException("SourceMismatch", cause, file.Path);
        }
    }

    private static void CheckRanges(ImportOptions options)
    {
        Check(
            options.Period is null || Limits.IsPeriod(options.Period.Value),
            $"-Period must be from {Limits.ShortestPeriod} to {Limits.LongestPeriod} seconds.");
        Check(
            options.DispersionMeasure is null or (>= 0 and <= Limits.DispersionMeasure),
            $"-DispersionMeasure must be from 0 to {Limits.DispersionMeasure}.");
        Check(options.BinCount is null or (>= 2 and <= Limits.Bins), $"-BinCount must be from 2 to {Limits.Bins}.");
        Check(options.StartPhase is null or (>= 0 and <= 1), $"-StartPhase must be from 0 to 1.");
        Check(options.MaximumGap >= 0, $"-MaximumGap must be 0 or more seconds.");
    }

    private static void Check(bool isValid, FormattableString message)
    {
        if (!isValid)
        {
            throw new PulseStatesException("InvalidSetting", Invariant(message));
        }
    }

    /// <summary>Adds a predictor or a par file, whichever parameter named it.</summary>
    private GivenValues With(string? path)
    {
        if (path is null)
        {
            return this;
        }

        string text = TextFile.ReadAll(path);
        if (PredictorText.Parse(path, text) is { } predictor)
        {
            return this with { Predictor = predictor };
        }

        return ParFile.Recognizes(text)
            ? this with { Ephemeris = new ParFile(path, text.Split('\n')) }
            : throw new PulseStatesException("InvalidPredictor", NoPredictor, path);
    }
}
