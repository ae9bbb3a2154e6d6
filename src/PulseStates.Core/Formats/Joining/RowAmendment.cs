using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Joining;

/// <summary>Adds the user's period, predictor and DM to a file of rows, and judges whether its epochs can give arrival times.</summary>
internal static class RowAmendment
{
    public static RowFile Apply(RowFile file, GivenValues given)
    {
        var warnings = new List<string>(file.Warnings);
        ObservationHeader header = given.Complete(file.Header);
        string? problem = header.EpochProblem ?? OrderProblem(file);
        PhasePredictor? predictor = problem is null ? given.Predictor : null;
        double? period = predictor?.At(file.First.Epoch).Period ?? header.Period ?? given.Options.Period ?? given.Predictor?.NominalPeriod;
        if (period is null && (period = given.EphemerisPeriod(header.Start, warnings)) is not null)
        {
            problem ??= GivenValues.BarycentricPeriod;
        }

        if (given.Options.Period is { } asked && header.Period is { } own && Math.Abs(asked / own - 1) > 1e-9)
        {
            warnings.Add(Invariant($"was folded with a period of {own:G9} s, which stands. -Period is for files that have none."));
        }

        if (header is { IsDedispersed: true, ChannelCount: > 1 } && period is null && header.DispersionMeasure - file.Header.DispersionMeasure is not (null or 0))
        {
            throw new PulseStatesException("PeriodRequired", "is already dedispersed, and has no period with which to change its DM. Pass -Period.", file.Path);
        }

        header = header with
        {
            Period = period,
            RowDuration = header.RowDuration > 0 ? header.RowDuration : period ?? 0,
            EpochProblem = problem ?? (predictor is { IsBarycentric: true } ? "the predictor is for the barycentre" : null),
        };
        var source = new AmendedSource(header, file.Pulses, predictor, predictor?.At(file.First.Epoch).Phase ?? 0);
        RowTiming[] probes = [.. file.Probes.Select(source.Amend)];
        predictor ??= file.Predictor;
        if (header.EpochProblem is null && predictor is null && !AreWholeTurnsApart(probes, header.PulseCount))
        {
            source = source with { Header = header with { EpochProblem = "the rows' times are not whole turns apart, and the file has no predictor" } };
        }

        if (probes.Max(probe => Math.Abs(probe.Phase)) is > 0.01 and var drift)
        {
            warnings.Add(Invariant($"has rows that the predictor puts {drift:0.00} turns out of line with the first. They are turned to match."));
        }

        return new RowFile(file.Path, source, probes) { Predictor = predictor, Warnings = [.. warnings] };
    }

    /// <summary>
    /// The phase that passes between two rows, by their periods alone; 0 if it is as near to whole turns as that can tell.
    /// A period that changes between them is not known on the way, and a stored one may have been rounded.
    /// </summary>
    public static double PhaseStep(RowTiming earlier, RowTiming later)
    {
        if (earlier.Period == 0 || later.Period == 0)
        {
            return 0;
        }

        double turns = (later.Epoch - earlier.Epoch) * (1 / earlier.Period + 1 / later.Period) / 2, step = PhasePredictor.Wrap(turns);
        return Math.Abs(step) <= 1e-4 + Math.Abs(turns) * (1e-8 + Math.Abs(later.Period / earlier.Period - 1)) ? 0 : step;
    }

    private static string? OrderProblem(RowFile file) =>
        file.Probes.Length > 1 && file.Last.Epoch - file.First.Epoch == 0 ? "all rows carry the same time"
        : file.Predictor is null && file.Last.Epoch - file.First.Epoch < 0 ? "the rows are not in time order"
        : null;

    /// <summary>Converters often give each row's start or middle, which is not the time of its bin 0.</summary>
    private static bool AreWholeTurnsApart(RowTiming[] probes, int rows) =>
        rows < 2 || (Math.Abs(PhaseStep(probes[0], probes[1])) < 1e-3 && Math.Abs(PhaseStep(probes[^2], probes[^1])) < 1e-3);
}
