using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Search;

/// <summary>A bounded look at the first rows that tells whether a cut at phase 0 would go through the pulse.</summary>
internal static class QuietPhase
{
    public const int Bins = 64;

    private const double MostSamples = 1 << 29;
    private const int MostRows = 1 << 13, BlockValues = 1 << 22;

    /// <summary>Signal-to-noise ratios at which the pulse is believed, and at which looking stops.</summary>
    private const double Seen = 6, Plain = 25;

    /// <summary>0, or the middle of the longest quiet stretch if the pulse lies within a sixteenth of a turn of phase 0.</summary>
    /// <param name="samples">In a turn.</param>
    public static double Find(IPulseSource rows, double samples, RunContext context)
    {
        int bins = rows.Header.BinCount, width = Math.Max(1, bins / 32);
        if (bins < 16)
        {
            return 0;
        }

        double[] excess = Look(rows, samples, width, context);
        double peak = excess.Max(), threshold = Math.Max(4, 0.03 * peak);
        bool IsOn(int bin) => excess[Circular.Index(bin, bins)] > threshold;
        if (!(peak >= Seen) || !Enumerable.Range(-bins / 16 - width / 2, bins / 8 + 1).Any(IsOn))
        {
            return 0;
        }

        (int Length, int End) longest = (0, 0);
        for (int bin = 0, length = 0; bin < 2 * bins; bin++)
        {
            length = IsOn(bin) ? 0 : length + 1;
            longest = length > longest.Length ? (length, bin + 1) : longest;
        }

        return (double)Circular.Index(longest.End - longest.Length / 2, bins) / bins;
    }

    /// <summary>The mean profile's running sums, in standard deviations above their median.</summary>
    private static double[] Look(IPulseSource rows, double samples, int width, RunContext context)
    {
        (int channels, int bins) = (rows.Header.ChannelCount, rows.Header.BinCount);
        int limit = (int)Math.Clamp(MostSamples / (samples * channels), 1, Math.Min(rows.Header.PulseCount, MostRows));
        var block = new PulseBlock(Math.Clamp(BlockValues / (channels * bins), 1, Math.Min(limit, 32)), channels, bins);
        double[] sum = new double[bins], excess = sum;
        using IPulseReader reader = rows.Open();
        for (int first = 0; first < limit && !(excess.Max() >= Plain); first += block.Capacity)
        {
            context.Progress("Finding the pulse", (double)first / limit);
            block.Load(reader, first, Math.Min(block.Capacity, limit - first));
            for (int cell = 0; cell < block.PulseCount * channels; cell++)
            {
                // Every cell counts alike, so that a loud channel or a burst cannot pass for the pulse.
                (int channel, int row) = Math.DivRem(cell, block.PulseCount);
                Span<float> profile = block.Profile(row, channel);
                TensorPrimitives.Subtract(profile, TensorPrimitives.Average<float>(profile), profile);
                if (block.Weights[block.Cell(row, channel)] > 0 && TensorPrimitives.Norm(profile) is var norm && float.IsNormal(norm))
                {
                    Rows.Accumulate(sum, profile, 1 / (double)norm);
                }
            }

            double[] sums = Circular.RunningSums(sum, width);
            double level = Robust.Median(sums);
            double noise = Robust.SigmaPerMad * Robust.Median(sum.Select((value, bin) => Math.Abs(value - sum[(bin + 1) % bins]))) * Math.Sqrt(width / 2.0);
            excess = Array.ConvertAll(sums, value => (value - level) / Math.Max(noise, 1e-6));
        }

        return excess;
    }
}
