using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Joining;

/// <summary>Sorts files of rows by time, drops what is held twice, and joins those that follow each other on one phase.</summary>
internal static class RowJoiner
{
    public static IEnumerable<(FileGroup Group, IPulseSource Pulses)> Join(IEnumerable<RowFile> files, double maximumGap)
    {
        foreach (List<RowFile> set in Setup.Sort(files, CanBePlaced, Agree))
        {
            var group = new FileGroup();
            var parts = new List<JoinedPart>();
            long rows = 0;
            foreach (RowFile file in set.OrderBy(file => file.First.Epoch).ThenByDescending(file => file.Header.PulseCount).ThenBy(file => file.Path, StringComparer.Ordinal))
            {
                if (parts.Count > 0 && (Gap(parts[^1].File, file) > maximumGap + Tolerance(file) || rows + file.Header.PulseCount > Limits.Rows))
                {
                    yield return (group, new JoinedSource(parts));
                    (group, parts, rows) = (new FileGroup(), [], 0);
                }

                Append(group, parts, file);
                rows += file.Header.PulseCount;
            }

            yield return (group, new JoinedSource(parts));
        }
    }

    private static bool CanBePlaced(RowFile file) => file.Header is { Start: not null, EpochProblem: null } && file.Last.Epoch - file.First.Epoch >= 0;

    /// <summary>Doppler shifts stay under one part in a thousand; a sub-integration does not belong among single pulses.</summary>
    private static bool Agree(RowFile first, RowFile second) =>
        first.Header.IsSinglePulse == second.Header.IsSinglePulse
        && (first.Header.Period == second.Header.Period || first.Header.Period / second.Header.Period is > 0.997 and < 1.003);

    /// <summary>Seconds between the end of one file's data and the start of the next's.</summary>
    private static double Gap(RowFile earlier, RowFile later) =>
        later.First.Epoch - earlier.Last.Epoch - (earlier.Last.Duration + later.First.Duration) / 2;

    /// <summary>A sub-integration's epoch may lie up to a turn from its middle.</summary>
    private static double Tolerance(RowFile file) =>
        file.Header.IsSinglePulse ? 0.6 * file.First.Period : Math.Max(2 * file.First.Period, file.Header.RowDuration / 2);

    private static void Append(FileGroup group, List<JoinedPart> parts, RowFile file)
    {
        if (parts.Count == 0)
        {
            parts.Add(new JoinedPart(file, 0, 0));
            group.Add(file);
            return;
        }

        JoinedPart previous = parts[^1];
        int repeated = RepeatedRows(previous.File.Last, file);
        if (repeated == file.Header.PulseCount)
        {
            group.NoteRepeat(file.Path, previous.File.Path);
            return;
        }

        double step = PhaseStep(previous.File, file);
        parts.Add(new JoinedPart(file, repeated, PhasePredictor.Wrap(previous.Phase + previous.File.Last.Phase + step)));
        group.Add(file);
        if (repeated > 0)
        {
            group.Note(file.Path, Invariant($"starts with {repeated} rows that the file before it also holds. They count once."));
        }
        else if (Gap(previous.File, file) is var gap && gap > Tolerance(file))
        {
            group.NoteGap(file.Path, gap);
        }

        if (Math.Abs(step) > 1e-3)
        {
            group.Note(file.Path, Invariant($"was folded {Math.Abs(step):0.000} turns out of phase with the file before it. Its rows are turned to match."));
        }
    }

    /// <summary>The phase from one file's last row to the next one's first, by a predictor that knows both times if there is one.</summary>
    private static double PhaseStep(RowFile earlier, RowFile later)
    {
        Epoch from = earlier.Last.Epoch, to = later.First.Epoch;
        return Array.Find([earlier.Predictor, later.Predictor], known => known is not null && known.Covers(from) && known.Covers(to)) is { } predictor
            ? PhasePredictor.Wrap(predictor.At(to).Phase - predictor.At(from).Phase)
            : RowAmendment.PhaseStep(earlier.Last, later.First);
    }

    /// <summary>How many of the file's leading rows do not lie clear after a row that is already in.</summary>
    private static int RepeatedRows(RowTiming last, RowFile file)
    {
        bool IsRepeated(RowTiming row) =>
            row.Epoch - last.Epoch <= Math.Max(Math.Min(last.Period, row.Period) / 2, (last.Duration + row.Duration) / 4 - last.Period);

        if (!IsRepeated(file.First) || IsRepeated(file.Last))
        {
            return IsRepeated(file.First) ? file.Header.PulseCount : 0;
        }

        var block = new PulseBlock(1, file.Header.ChannelCount, file.Header.BinCount);
        using IPulseReader reader = file.Pulses.Open();
        int repeated = 0, clear = file.Header.PulseCount - 1;
        while (clear - repeated > 1)
        {
            int middle = repeated + (clear - repeated) / 2;
            block.Load(reader, middle, 1);
            (repeated, clear) = IsRepeated(block.Timing[0]) ? (middle, clear) : (repeated, middle);
        }

        return clear;
    }
}
