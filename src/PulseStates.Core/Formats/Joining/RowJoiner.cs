using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Joining;

/// <summary>Sorts files of rows by time, drops what is held twice, and joins those that follow each other.</summary>
internal sealed class RowJoiner
{
    private readonly FileGroup _group = new();
    private readonly List<JoinedPart> _parts = [];
    private long _rows;

    private RowJoiner(RowFile first) => Add(new JoinedPart(first, Skipped: 0, Phase: 0));

    private RowFile Previous => _parts[^1].File;

    public static IEnumerable<(FileGroup Group, IPulseSource Pulses)> Join(
        IEnumerable<RowFile> files, double maximumGap, RunContext context)
    {
        foreach (List<RowFile> set in Setup.Sort(files, CanBePlaced, Agree))
        {
            RowFile[] ordered = InTimeOrder(set);
            var joiner = new RowJoiner(ordered[0]);
            foreach (RowFile file in ordered.Skip(1))
            {
                if (!joiner.TryAppend(file, maximumGap, context))
                {
                    yield return joiner.Finish();
                    joiner = new RowJoiner(file);
                }
            }

            yield return joiner.Finish();
        }
    }

    private static bool CanBePlaced(RowFile file) =>
        file.Header is { Start: not null, EpochProblem: null } && file.Last.Epoch - file.First.Epoch >= 0;

    private static bool Agree(RowFile firstFile, RowFile secondFile)
    {
        ObservationHeader first = firstFile.Header;
        ObservationHeader second = secondFile.Header;

        // Doppler shifts stay under one part in a thousand.
        bool samePeriod = first.Period == second.Period || first.Period / second.Period is > 0.997 and < 1.003;
        return samePeriod && first.IsSinglePulse == second.IsSinglePulse;
    }

    /// <summary>Of files that start together the longest comes first, so that the others are its repeats.</summary>
    private static RowFile[] InTimeOrder(List<RowFile> files) =>
    [
        .. files.OrderBy(file => file.First.Epoch)
            .ThenByDescending(file => file.Header.PulseCount)
            .ThenBy(file => file.Path, StringComparer.Ordinal),
    ];

    /// <summary>Seconds that are no gap: a sub-integration's epoch may lie up to a turn from its middle.</summary>
    private static double Tolerance(RowFile file) => file.Header.IsSinglePulse
        ? 0.6 * file.First.Period
        : Math.Max(2 * file.First.Period, file.Header.RowDuration / 2);

    /// <summary>Whether a row does not lie clear after the last one that is already in.</summary>
    private static bool Repeats(RowTiming last, RowTiming row)
    {
        double halfTurn = Math.Min(last.Period, row.Period) / 2;
        double halfOverlap = (last.Duration + row.Duration) / 4 - last.Period;
        return row.Epoch - last.Epoch <= Math.Max(halfTurn, halfOverlap);
    }

    /// <summary>How many of the file's leading rows are repeats, found by bisection.</summary>
    private static int RepeatedRows(RowTiming last, RowFile file)
    {
        if (!Repeats(last, file.First))
        {
            return 0;
        }

        if (Repeats(last, file.Last))
        {
            return file.Header.PulseCount;
        }

        var block = new PulseBlock(1, file.Header.ChannelCount, file.Header.BinCount);
        using IPulseReader reader = file.Pulses.Open();
        int repeated = 0;
        int clear = file.Header.PulseCount - 1;
        while (clear - repeated > 1)
        {
            int middle = repeated + (clear - repeated) / 2;
            block.Load(reader, middle, 1);
            if (Repeats(last, block.Timing[0]))
            {
                repeated = middle;
            }
            else
            {
                clear = middle;
            }
        }

        return clear;
    }

    /// <summary>False if the file has to start another observation.</summary>
    private bool TryAppend(RowFile file, double maximumGap, RunContext context)
    {
        double gap = GapBefore(file);
        if (gap > maximumGap + Tolerance(file) || _rows + file.Header.PulseCount > Limits.Rows)
        {
            return false;
        }

        int repeated = RepeatedRows(Previous.Last, file);
        if (repeated == file.Header.PulseCount)
        {
            _group.NoteRepeat(file.Path, Previous.Path);
            return true;
        }

        var bridge = PhaseBridge.Between(Previous, file, gap, context);
        if (bridge.IsBroken)
        {
            _group.Note(file.Path, $"{Unbridged(gap)}, and seems out of phase. It starts another observation; "
                + "to join it, pass a -Polyco that covers both.");
            return false;
        }

        double phase = PhasePredictor.Wrap(_parts[^1].Phase + Previous.Last.Phase + bridge.Step);
        Add(new JoinedPart(file, repeated, phase));
        NoteOverlapOrGap(file, repeated, gap);
        NotePhase(file, bridge, gap);
        return true;
    }

    private static string Unbridged(double gap) => Invariant($"follows a gap of {gap:G4} s that no predictor spans");

    /// <summary>Seconds between the end of the data so far and the start of the file's.</summary>
    private double GapBefore(RowFile file) =>
        file.First.Epoch - Previous.Last.Epoch - (Previous.Last.Duration + file.First.Duration) / 2;

    private void Add(JoinedPart part)
    {
        _parts.Add(part);
        _group.Add(part.File);
        _rows += part.Count;
    }

    private void NoteOverlapOrGap(RowFile file, int repeated, double gap)
    {
        if (repeated > 0)
        {
            string overlap = Invariant($"starts with {repeated} rows that the file before it also holds.");
            _group.Note(file.Path, $"{overlap} They count once.");
        }
        else if (gap > Tolerance(file))
        {
            _group.NoteGap(file.Path, gap);
        }
    }

    private void NotePhase(RowFile file, PhaseBridge bridge, double gap)
    {
        if (!bridge.IsCounted)
        {
            const string Doubt = "It is joined as it was folded, which is in phase only if one good ephemeris "
                + "folded both. Days are better left apart, with a smaller -MaximumGap.";
            _group.Note(file.Path, $"{Unbridged(gap)}. {Doubt}");
        }
        else if (Math.Abs(bridge.Step) > PhaseBridge.NotableStep)
        {
            string step = Invariant($"{Math.Abs(bridge.Step):0.000} turns");
            string fault = $"was folded {step} out of phase with the file before it.";
            _group.Note(file.Path, $"{fault} Its rows are turned to match.");
        }
    }

    private (FileGroup Group, IPulseSource Pulses) Finish()
    {
        var source = new JoinedSource(_parts);
        int layouts = _parts.DistinctBy(part => part.File.Header.RowLayout).Count();
        if (layouts > 1 && source.Header is { IsSinglePulse: true, ChannelCount: > 1 })
        {
            _group.Note(_parts[0].File.Path, "is joined to files whose history gives another row layout, or none.");
        }

        return (_group, source);
    }
}
