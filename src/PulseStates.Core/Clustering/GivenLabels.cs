namespace PulseStates.Core.Clustering;

/// <summary>The user's own labels in place of an algorithm.</summary>
internal static class GivenLabels
{
    /// <param name="usableRows">The rows that have features; the others stay out whatever their label.</param>
    public static Partition ToPartition(PulseFeatureSet features, int[] usableRows, ClusteringOptions options, RunContext context)
    {
        int[] given = options.Label!;
        int offered = options.Rows?.Length ?? features.PulseCount;
        if (given.Length != offered)
        {
            throw new PulseStatesException(
                "LabelCountMismatch", Invariant($"has {offered} pulses, but {given.Length} labels were given. Give one for each, flagged pulses too."), features.Observation.Label);
        }

        var byRow = new int[features.PulseCount];
        for (int index = 0; index < given.Length; index++)
        {
            byRow[options.Rows?[index] ?? index] = given[index];
        }

        int[] labels = Array.ConvertAll(usableRows, row => byRow[row]);
        if (labels.Max() == PulseClustering.FlaggedLabel)
        {
            throw new PulseStatesException("TooFewPulses", "has no pulse left: every one is flagged or has label -2.", features.Observation.Label);
        }

        int[] used = [.. labels.Where(label => label >= 0).Distinct().Order()];
        if (used.Length > 0 && used[^1] != used.Length - 1)
        {
            int empty = Enumerable.Range(0, used.Length).First(label => used[label] != label);
            context.Warn(Invariant($"Cluster {empty} of the given labels is empty, so the {used.Length} labels in use are renumbered from 0, in their order."));
            labels = Array.ConvertAll(labels, label => label < 0 ? label : Array.BinarySearch(used, label));
        }

        return new Partition(labels, options with { Seed = null });
    }
}
