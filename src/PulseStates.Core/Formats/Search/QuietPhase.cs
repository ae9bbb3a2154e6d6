using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Search;

/// <summary>A bounded look at the first rows that tells whether a cut at phase 0 would go through the pulse.</summary>
internal static class QuietPhase
{
    public const int Bins = 64;

    private const int FewestBins = 16;

    // The look ends after so many samples or rows, and reads so many values or rows at a time.
    private const double MostSamples = 1 << 29;
    private const int MostRows = 1 << 13;
    private const int BlockValues = 1 << 22;
    private const int BlockRows = 32;

    // Signal-to-noise ratios at which a bin is on, the pulse is believed, and looking stops.
    private const double On = 4;
    private const double Seen = 6;
    private const double Plain = 25;

    /// <summary>A bin under this part of the peak is off, however bright the pulse.</summary>
    private const double Wing = 0.03;

    /// <summary>0, or the middle of the longest quiet span if the pulse lies within 1/16 turn of phase 0.</summary>
    /// <param name="samplesPerTurn">In one channel.</param>
    public static double Find(IPulseSource rows, double samplesPerTurn, RunContext context)
    {
        int bins = rows.Header.BinCount;
        if (bins < FewestBins)
        {
            return 0;
        }

        int width = Math.Max(1, bins / 32);
        double[] excess = Look(rows, samplesPerTurn, width, context);
        double peak = excess.Max();
        double threshold = Math.Max(On, Wing * peak);
        bool IsOn(int bin) => excess[Circular.Index(bin, bins)] > threshold;

        bool isNearZero = Enumerable.Range(-bins / 16 - width / 2, bins / 8 + 1).Any(IsOn);
        return peak >= Seen && isNearZero ? (double)MiddleOfLongestQuiet(IsOn, bins) / bins : 0;
    }

    private static int MiddleOfLongestQuiet(Func<int, bool> isOn, int bins)
    {
        int length = 0;
        int longest = 0;
        int longestEnd = 0;

        // Twice round, since the span may wrap.
        for (int bin = 0; bin < 2 * bins; bin++)
        {
            length = isOn(bin) ? 0 : length + 1;
            if (length > longest)
            {
                longest = length;
                longestEnd = bin + 1;
            }
        }

        return Circular.Index(longestEnd - longest / 2, bins);
    }

    /// <summary>Adds rows until the pulse is plain, and gives their <see cref="Excess"/>.</summary>
    private static double[] Look(IPulseSource rows, double samplesPerTurn, int width, RunContext context)
    {
        int channels = rows.Header.ChannelCount;
        int bins = rows.Header.BinCount;
        double affordable = MostSamples / (samplesPerTurn * channels);
        int limit = (int)Math.Clamp(affordable, 1, Math.Min(rows.Header.PulseCount, MostRows));
        int capacity = Math.Clamp(BlockValues / (channels * bins), 1, Math.Min(limit, BlockRows));
        var block = new PulseBlock(capacity, channels, bins);

        var sum = new double[bins];
        var excess = new double[bins];
        using IPulseReader reader = rows.Open();
        for (int first = 0; first < limit && !(excess.Max() >= Plain); first += capacity)
        {
            context.Progress("Finding the pulse", (double)first / limit);
            block.Load(reader, first, Math.Min(capacity, limit - first));
            AddCells(block, sum);
            excess = Excess(sum, width);
        }

        return excess;
    }

    /// <summary>Every cell counts alike, so that a loud channel or a burst cannot pass for the pulse.</summary>
    private static void AddCells(PulseBlock block, double[] sum)
    {
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int row = 0; row < block.PulseCount; row++)
            {
                Span<float> profile = block.Profile(row, channel);
                TensorPrimitives.Subtract(profile, TensorPrimitives.Average<float>(profile), profile);
                float norm = TensorPrimitives.Norm(profile);
                if (block.Weights[block.Cell(row, channel)] > 0 && float.IsNormal(norm))
                {
                    Rows.Accumulate(sum, profile, 1 / (double)norm);
                }
            }
        }
    }

    /// <summary>A profile's running sums of so many bins, in standard deviations above their median.</summary>
    private static double[] Excess(double[] profile, int width)
    {
        // The step from one bin to the next has √2 times the noise, and little of the pulse.
        double[] next = [.. profile[1..], profile[0]];
        IEnumerable<double> steps = profile.Zip(next, (value, neighbor) => Math.Abs(value - neighbor));
        double noise = Robust.SigmaPerMad * Robust.Median(steps) * Math.Sqrt(width / 2.0);
        double[] sums = Circular.RunningSums(profile, width);
        double level = Robust.Median(sums);
        return Array.ConvertAll(sums, value => (value - level) / Math.Max(noise, 1e-6));
    }
}
