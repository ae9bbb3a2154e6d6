namespace PulseStates.Core.Clustering;

/// <summary>The user's own labels in place of an algorithm.</summary>
internal static class GivenLabels
{
    /// <param name="usableRows">The rows that have features; the others stay out whatever their label.</param>
    public static Partition ToPartition(
        PulseFeatureSet features, int[] usableRows, ClusteringOptions options, RunContext context)
    {
        int[] byRow = LabelsByRow(features, options.Label!, options.Rows);
        int[] labels = Array.ConvertAll(usableRows, row => byRow[row]);
        if (labels.Max() == PulseClustering.FlaggedLabel)
        {
            const string Fault = "has no pulse left: every one is flagged or has label -2.";
            throw new PulseStatesException("TooFewPulses", Fault, features.Observation.Label);
        }

        return new Partition(WithoutGaps(labels, context), options with { Seed = null });
    }

    /// <param name="offeredRows">[given label]: its row; null if there is a label for every row.</param>
    private static int[] LabelsByRow(PulseFeatureSet features, int[] given, int[]? offeredRows)
    {
        int offered = offeredRows?.Length ?? features.PulseCount;
        if (given.Length != offered)
        {
            string fault = Invariant($"has {offered} pulses, but {given.Length} labels were given.");
            const string Remedy = "Give one for each, flagged pulses too.";
            throw new PulseStatesException("LabelCountMismatch", $"{fault} {Remedy}", features.Observation.Label);
        }

        var byRow = new int[features.PulseCount];
        for (int index = 0; index < given.Length; index++)
        {
            byRow[offeredRows?[index] ?? index] = given[index];
        }

        return byRow;
    }

    private static int[] WithoutGaps(int[] labels, RunContext context)
    {
        int[] used = [.. labels.Where(label => label >= 0).Distinct().Order()];
        if (used.Length == 0 || used[^1] == used.Length - 1)
        {
            return labels;
        }

        int empty = Enumerable.Range(0, used.Length).First(label => used[label] != label);
        string outcome = Invariant($"the {used.Length} labels in use are renumbered from 0, in their order");
        context.Warn(Invariant($"Cluster {empty} of the given labels is empty, so {outcome}."));
        return Array.ConvertAll(labels, label => label < 0 ? label : Array.BinarySearch(used, label));
    }
}
