using PulseStates.Core.Numerics;

namespace PulseStates.Core.Timing.Errors;

/// <summary>An observation's summed profile in a few parts, in order of time.</summary>
internal sealed class BlockProfiles
{
    private const int MostGroups = 64;

    /// <param name="blocks">[block, bin]: Σ weight·pulse.</param>
    /// <param name="rows">[block]: its rows that have weight.</param>
    public BlockProfiles(ReadOnlySpan<float> blocks, int[] rows, int binCount)
    {
        int[] live = [.. Enumerable.Range(0, rows.Length).Where(block => rows[block] > 0)];
        Sums = [.. Enumerable.Range(0, Math.Min(MostGroups, live.Length)).Select(_ => new double[binCount])];
        for (int i = 0; i < live.Length; i++)
        {
            int group = (int)((long)i * Sums.Length / live.Length);
            Rows.Accumulate(Sums[group], blocks.Slice(live[i] * binCount, binCount), 1);
        }
    }

    /// <summary>[group][bin]: Σ weight·pulse.</summary>
    public double[][] Sums { get; }

    public int Count => Sums.Length;

    /// <summary>The sum of one of so many equal parts of the observation.</summary>
    public double[] Part(int part, int parts)
    {
        double[] sum = new double[Sums[0].Length];
        foreach (double[] group in Sums[(part * Count / parts)..((part + 1) * Count / parts)])
        {
            DoubleRows.Add(sum, group, 1);
        }

        return sum;
    }
}
