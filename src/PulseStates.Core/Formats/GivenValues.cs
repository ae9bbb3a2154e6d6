using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats;

/// <summary>The options with their predictor and par file read.</summary>
internal sealed record GivenValues(ImportOptions Options, PhasePredictor? Predictor, ParFile? Ephemeris)
{
    public const string BarycentricPeriod = "the period is a par file's, which is barycentric";

    public static GivenValues Load(ImportOptions options)
    {
        Check(options.Period is null || Limits.IsPeriod(options.Period.Value), $"-Period must be from {Limits.ShortestPeriod} to {Limits.LongestPeriod} seconds.");
        Check(options.DispersionMeasure is null or (>= 0 and <= Limits.DispersionMeasure), $"-DispersionMeasure must be from 0 to {Limits.DispersionMeasure}.");
        Check(options.BinCount is null or (>= 2 and <= Limits.Bins), $"-BinCount must be from 2 to {Limits.Bins}.");
        Check(options.StartPhase is null or (>= 0 and <= 1), $"-StartPhase must be from 0 to 1.");
        Check(options.MaximumGap >= 0, $"-MaximumGap must be 0 or more seconds.");

        var given = new GivenValues(options, null, null);
        foreach (string path in new[] { options.Polyco, options.Ephemeris }.OfType<string>())
        {
            string text = TextFile.ReadAll(path);
            given = PredictorText.Parse(path, text) is { } predictor ? given with { Predictor = predictor }
                : ParFile.Recognizes(text) ? given with { Ephemeris = new ParFile(path, text.Split('\n')) }
                : throw new PulseStatesException("InvalidPredictor", "is not a polyco.dat, a tempo2 predictor or a par file.", path);
        }

        Check(options.Period is null || given.Predictor is null, $"Give -Period or -Polyco, not both.");

        // A par file's faults are found now, and not once for each data file.
        _ = (given.Ephemeris?.DispersionMeasure, given.Ephemeris?.Period(null));
        return given;
    }

    /// <summary>The header with the name and DM filled in. A par file's name outranks the file's, and the option outranks any DM.</summary>
    public ObservationHeader Complete(ObservationHeader header, bool trustFile = true) => header with
    {
        Source = new[] { Ephemeris?.Source, header.Source, Predictor?.Source }.FirstOrDefault(name => !string.IsNullOrEmpty(name)) ?? "",
        DispersionMeasure = Options.DispersionMeasure ?? (trustFile ? header.DispersionMeasure : null)
            ?? Ephemeris?.DispersionMeasure ?? Predictor?.DispersionMeasure ?? header.DispersionMeasure,
    };

    /// <summary>The par file's period, with the warning that goes with it.</summary>
    public double? EphemerisPeriod(Epoch? date, List<string> warnings)
    {
        double? period = Ephemeris?.Period(date);
        if (period is not null)
        {
            warnings.Add($"takes its period from {Path.GetFileName(Ephemeris!.Path)}. That period is barycentric, and off at the telescope by up to "
                + "one part in 10,000 (more in a binary), so the pulse may drift. Pass -Polyco for arrival times.");
        }

        return period;
    }

    /// <summary>Refuses a predictor or par file of another pulsar, and lets through names that hold no position.</summary>
    public void CheckPulsar(ArchiveFile file)
    {
        foreach ((string? name, string? path) in new[] { (Predictor?.Source, Predictor?.Path), (Ephemeris?.Source, Ephemeris?.Path) })
        {
            if (PulsarName.AreDifferent(name ?? "", file.Header.Source))
            {
                throw new PulseStatesException("SourceMismatch", $"holds {file.Header.Source}, and {Path.GetFileName(path)} is for {name}.", file.Path);
            }
        }
    }

    private static void Check(bool isValid, FormattableString message)
    {
        if (!isValid)
        {
            throw new PulseStatesException("InvalidSetting", Invariant(message));
        }
    }
}
