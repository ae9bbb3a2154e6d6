using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Joining;

/// <summary>
/// Adds the user's period, predictor and DM to a file of rows, and judges whether its epochs give TOAs.
/// </summary>
internal static class RowAmendment
{
    /// <summary>Turns by which a predictor may move rows without a warning.</summary>
    private const double QuietDrift = 0.01;

    public static RowFile Apply(RowFile file, GivenValues given)
    {
        var warnings = new List<string>(file.Warnings);
        string? problem = file.Header.EpochProblem ?? OrderProblem(file);
        PhasePredictor? predictor = problem is null ? given.Predictor : null;
        CheckSite(file, predictor);

        ObservationHeader header = given.Complete(file.Header) with { EpochProblem = problem };
        header = WithPeriod(header, predictor?.At(file.First.Epoch).Period, given, warnings);
        if (predictor is { IsBarycentric: true })
        {
            header = header with { EpochProblem = "the predictor is for the barycentre" };
        }

        var source = new AmendedSource(header, file.Pulses, predictor, predictor?.At(file.First.Epoch).Phase ?? 0);
        if (source.ExcessDispersion != 0 && header.Period is null)
        {
            const string Cause = "is already dedispersed, and has no period with which to change its DM. Pass -Period.";
            throw new PulseStatesException("PeriodRequired", Cause, file.Path);
        }

        RowTiming[] probes = Array.ConvertAll(file.Probes, source.Amend);
        predictor ??= file.Predictor;
        if (header.EpochProblem is null && predictor is null && !AreWholeTurnsApart(probes))
        {
            const string Problem = "the rows' times are not whole turns apart, and the file has no predictor";
            source = source with { Header = header with { EpochProblem = Problem } };
        }

        WarnOfDrift(probes, warnings);
        return new RowFile(file.Path, source, probes) { Predictor = predictor, Warnings = [.. warnings] };
    }

    private static string? OrderProblem(RowFile file)
    {
        double span = file.Last.Epoch - file.First.Epoch;
        if (span == 0 && file.Probes.Length > 1)
        {
            return "all rows carry the same time";
        }

        return span < 0 && file.Predictor is null ? "the rows are not in time order" : null;
    }

    /// <summary>A file's own predictor shows that its times are a telescope's.</summary>
    private static void CheckSite(RowFile file, PhasePredictor? given)
    {
        if (given is { IsBarycentric: true } && file.Predictor is { IsBarycentric: false })
        {
            string cause = $"has times at a telescope, and {Path.GetFileName(given.Path)} is for the barycentre.";
            throw new PulseStatesException("InvalidPredictor", $"{cause} Pass a predictor to match.", file.Path);
        }
    }

    /// <summary>
    /// The period is the given predictor's, the file's, the given one or the par file's, in that order.
    /// </summary>
    private static ObservationHeader WithPeriod(
        ObservationHeader header, double? predicted, GivenValues given, List<string> warnings)
    {
        if (given.Options.Period is { } asked && header.Period is { } own && Math.Abs(asked / own - 1) > 1e-9)
        {
            string folded = Invariant($"was folded with a period of {own:G9} s");
            warnings.Add($"{folded}, which stands. -Period is for files that have none.");
        }

        double? atSite = predicted ?? header.Period ?? given.Options.Period ?? given.Predictor?.NominalPeriod;
        double? period = atSite ?? given.EphemerisPeriod(header.Start, warnings);
        bool isBarycentric = atSite is null && period is not null;
        return header with
        {
            Period = period,
            RowDuration = header.RowDuration > 0 ? header.RowDuration : period ?? 0,
            EpochProblem = header.EpochProblem ?? (isBarycentric ? GivenValues.BarycentricPeriod : null),
        };
    }

    /// <summary>Converters often give each row's start or middle, which is not the time of its bin 0.</summary>
    private static bool AreWholeTurnsApart(RowTiming[] probes)
    {
        static bool AreInPhase(RowTiming earlier, RowTiming later) =>
            Math.Abs(TurnCount.StoredStep(earlier, later)) < PhaseBridge.NotableStep;

        return probes.Length < 2 || (AreInPhase(probes[0], probes[1]) && AreInPhase(probes[^2], probes[^1]));
    }

    private static void WarnOfDrift(RowTiming[] probes, List<string> warnings)
    {
        double drift = probes.Max(probe => Math.Abs(probe.Phase));
        if (drift > QuietDrift)
        {
            string turns = Invariant($"{drift:0.00} turns");
            string fault = $"has rows that the predictor puts {turns} out of line with the first.";
            warnings.Add($"{fault} They are turned to match.");
        }
    }
}
