using PulseStates.Core.Formats.Joining;

namespace PulseStates.Core.Formats.Search;

/// <summary>Sorts search-mode files by time, drops samples that are held twice, and joins the rest into unbroken runs.</summary>
internal static class SampleJoiner
{
    /// <summary>Seconds within which two times are one: a header's MJD is a double, with steps of 0.6 µs.</summary>
    private const double SameTime = 2e-6;

    /// <summary>The runs of each observation.</summary>
    public static IEnumerable<(FileGroup Group, List<SampleRun> Runs)> Join(IEnumerable<SampleFile> files, double maximumGap)
    {
        foreach (List<SampleFile> set in Setup.Sort(files, file => file.Header.Start is not null, Agree))
        {
            var group = new FileGroup();
            var runs = new List<SampleRun>();
            foreach (SampleFile file in set.OrderBy(file => file.Stretches[0].Start)
                .ThenByDescending(file => file.Stretches.Sum(stretch => stretch.Count)).ThenBy(file => file.Path, StringComparer.Ordinal))
            {
                if (runs.Count > 0 && Gap(runs[^1], file.Stretches[0]) > maximumGap + Tolerance(file))
                {
                    yield return (group, runs);
                    (group, runs) = (new FileGroup(), []);
                }

                long added = file.Stretches.Sum(stretch => Append(group, runs, file, stretch)), repeated = file.Stretches.Sum(stretch => stretch.Count) - added;
                if (added == 0)
                {
                    group.NoteRepeat(file.Path, runs[^1].LastFile.Path);
                    continue;
                }

                group.Add(file);
                if (repeated > 0)
                {
                    group.Note(file.Path, Invariant($"has {repeated} samples at times that are already covered. They count once."));
                }
            }

            yield return (group, runs);
        }
    }

    private static bool Agree(SampleFile first, SampleFile second) =>
        Math.Abs(first.SampleTime / second.SampleTime - 1) < 1e-12 && first.Header.Frequencies.AsSpan().SequenceEqual(second.Header.Frequencies);

    private static double Gap(SampleRun run, Stretch next) => next.Start - run.Start - run.Duration;

    private static double Tolerance(SampleFile file) => Math.Max(SameTime, 0.01 * file.SampleTime);

    /// <summary>Returns the number of samples that were new.</summary>
    private static long Append(FileGroup group, List<SampleRun> runs, SampleFile file, Stretch stretch)
    {
        double gap = runs.Count > 0 ? Gap(runs[^1], stretch) : 0, overlap = -gap / file.SampleTime;
        bool continues = runs.Count > 0 && Math.Abs(gap + Math.Max(0, Math.Round(overlap)) * file.SampleTime) <= Tolerance(file);
        long repeated = (long)Math.Clamp(continues ? Math.Round(overlap) : Math.Ceiling(overlap), 0, stretch.Count);
        if (repeated == stretch.Count)
        {
            return 0;
        }

        if (!continues)
        {
            runs.Add(new SampleRun(stretch.Start + repeated * file.SampleTime, file.SampleTime));
            if (gap > 0)
            {
                group.NoteGap(file.Path, gap, isWithin: stretch != file.Stretches[0]);
            }
        }

        runs[^1].Append(file, stretch.First + repeated, stretch.Count - repeated);
        return stretch.Count - repeated;
    }
}
