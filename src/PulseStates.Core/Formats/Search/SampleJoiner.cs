using PulseStates.Core.Formats.Joining;

namespace PulseStates.Core.Formats.Search;

/// <summary>Sorts search-mode files by time, drops samples that are held twice, and joins the rest into runs.</summary>
internal sealed class SampleJoiner
{
    /// <summary>Seconds within which two times are one: a header's MJD is a double, with steps of 0.6 µs.</summary>
    private const double SameTime = 2e-6;

    private readonly FileGroup _group = new();
    private readonly List<SampleRun> _runs = [];

    /// <summary>The unbroken runs of each observation.</summary>
    public static IEnumerable<(FileGroup Group, List<SampleRun> Runs)> Join(
        IEnumerable<SampleFile> files, double maximumGap)
    {
        foreach (List<SampleFile> set in Setup.Sort(files, file => file.Header.Start is not null, Agree))
        {
            var observation = new SampleJoiner();
            foreach (SampleFile file in InOrder(set))
            {
                if (observation.Gap(file, file.Stretches[0]) > maximumGap + Tolerance(file))
                {
                    yield return (observation._group, observation._runs);
                    observation = new SampleJoiner();
                }

                observation.Add(file);
            }

            yield return (observation._group, observation._runs);
        }
    }

    /// <summary>Of files that start together the longest comes first, so that the others are mere repeats.</summary>
    private static IEnumerable<SampleFile> InOrder(List<SampleFile> files) => files
        .OrderBy(file => file.Stretches[0].Start)
        .ThenByDescending(file => file.SampleCount)
        .ThenBy(file => file.Path, StringComparer.Ordinal);

    private static bool Agree(SampleFile first, SampleFile second) =>
        Math.Abs(first.SampleTime / second.SampleTime - 1) < 1e-12
        && first.Header.Frequencies.AsSpan().SequenceEqual(second.Header.Frequencies);

    private static double Tolerance(SampleFile file) => Math.Max(SameTime, 0.01 * file.SampleTime);

    /// <summary>Seconds from the end of the samples so far to the start of these; 0 if there are none so far.</summary>
    private double Gap(SampleFile file, Stretch next)
    {
        if (_runs.Count == 0)
        {
            return 0;
        }

        // A recorder that knows nothing of a leap second stamps each file with its start plus the time that has passed.
        SampleRun run = _runs[^1];
        double calendarGap = next.Start.CalendarSecondsSince(run.Start) - run.Duration;
        return Math.Abs(calendarGap) <= Tolerance(file) ? calendarGap : next.Start - run.Start - run.Duration;
    }

    private void Add(SampleFile file)
    {
        long added = 0;
        foreach (Stretch stretch in file.Stretches)
        {
            added += Append(file, stretch);
        }

        if (added == 0)
        {
            _group.NoteRepeat(file.Path, _runs[^1].LastFile.Path);
            return;
        }

        _group.Add(file);
        long repeated = file.SampleCount - added;
        if (repeated > 0)
        {
            string note = Invariant($"has {repeated} samples at times that are already covered. They count once.");
            _group.Note(file.Path, note);
        }
    }

    /// <summary>Continues the last run or starts another. Returns the number of samples that were new.</summary>
    private long Append(SampleFile file, Stretch stretch)
    {
        double gap = Gap(file, stretch);
        double overlap = -gap / file.SampleTime;
        double wholeOverlap = Math.Max(0, Math.Round(overlap));
        bool continues = _runs.Count > 0 && Math.Abs(gap + wholeOverlap * file.SampleTime) <= Tolerance(file);
        long repeated = (long)Math.Clamp(continues ? wholeOverlap : Math.Ceiling(overlap), 0, stretch.Count);
        if (repeated == stretch.Count)
        {
            return 0;
        }

        if (!continues)
        {
            _runs.Add(new SampleRun(stretch.Start + repeated * file.SampleTime, file.SampleTime));
            if (gap > 0)
            {
                _group.NoteGap(file.Path, gap, isWithin: stretch != file.Stretches[0]);
            }
        }

        _runs[^1].Append(file, stretch.First + repeated, stretch.Count - repeated);
        return stretch.Count - repeated;
    }
}
