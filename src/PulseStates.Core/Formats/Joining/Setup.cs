namespace PulseStates.Core.Formats.Joining;

/// <summary>Decides which files could be parts of one observation.</summary>
internal static class Setup
{
    /// <summary>In MHz.</summary>
    private const double SameFrequency = 1e-6;

    /// <summary>
    /// The files in sets of one pulsar and set-up. A file whose times cannot place it is a set by itself.
    /// </summary>
    public static IEnumerable<List<T>> Sort<T>(IEnumerable<T> files, Func<T, bool> canBePlaced, Func<T, T, bool> agree)
        where T : ArchiveFile
    {
        foreach (IEnumerable<T> alike in files.GroupBy(file => Key(file.Header)))
        {
            var sets = new List<List<T>>();
            foreach (T file in alike)
            {
                bool Suits(List<T> set) => SameChannels(set[0].Header, file.Header) && agree(set[0], file);

                if (!canBePlaced(file))
                {
                    yield return [file];
                }
                else if (sets.FindLast(Suits) is { } set)
                {
                    set.Add(file);
                }
                else
                {
                    sets.Add([file]);
                }
            }

            foreach (List<T> set in sets)
            {
                yield return set;
            }
        }
    }

    /// <summary>All that must be exactly the same.</summary>
    private static string Key(ObservationHeader header) => string.Join(
        '\n',
        header.Source.ToUpperInvariant(),
        header.Telescope.ToUpperInvariant(),
        header.Frontend,
        header.Backend,
        header.EpochProblem,
        Invariant($"{header.BinCount} {header.ChannelCount} {header.TurnFraction}"),
        Invariant($"{header.IsDedispersed} {header.DispersionMeasure:G7} {header.BackendDelay}"));

    /// <summary>
    /// A channel's stored frequency is a weighted mean, which moves within the channel as flags change.
    /// </summary>
    private static bool SameChannels(ObservationHeader first, ObservationHeader second)
    {
        double tolerance = Math.Max(SameFrequency, first.Bandwidth / first.ChannelCount / 2);
        for (int channel = 0; channel < first.ChannelCount; channel++)
        {
            if (Math.Abs(first.Frequencies[channel] - second.Frequencies[channel]) >= tolerance)
            {
                return false;
            }
        }

        return !first.IsDedispersed || Math.Abs(first.ReferenceFrequency - second.ReferenceFrequency) < SameFrequency;
    }
}
