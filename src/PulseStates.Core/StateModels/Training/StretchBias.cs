using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.StateModels.Training;

/// <summary>
/// A stretch is aligned and scaled by its own pulses, which biases its correction as one over its length. That would not average
/// away over many short pieces, so it is measured here: on the same training pulses, whole and in eighths.
/// </summary>
internal static class StretchBias
{
    private const int Parts = 8, MostStretches = 128;

    /// <summary>In bins, times rows.</summary>
    public static double Measure(PulseStateModel model, TrainingSet set, TrainingStretch[] stretches, RunContext context)
    {
        TrainingStretch[] used = [.. stretches.Where((_, i) => i % ((stretches.Length - 1) / MostStretches + 1) == 0)];
        var differences = new (double Correction, double InverseRows)[used.Length];
        Workers.For(used.Length, context, i =>
        {
            using var corrector = new StretchCorrector(model, usesStates: true, used[i].Count);
            float[] pulses = SampleArray.Of(used[i].Count * model.BinCount);
            set.Read(used[i].First, used[i].Count, pulses);
            var parts = Enumerable.Range(0, Parts + 1).Select(part => part == Parts
                ? Correct(set, used[i], pulses, ..used[i].Count, corrector)
                : Correct(set, used[i], pulses, (used[i].Count * part / Parts)..(used[i].Count * (part + 1) / Parts), corrector)).ToArray();
            SampleArray.Return(pulses);
            differences[i] = parts[^1].InverseRows > 0
                ? (parts[..^1].Sum(part => part.Correction) - parts[^1].Correction, parts[..^1].Sum(part => part.InverseRows) - parts[^1].InverseRows)
                : default;
        });
        double span = differences.Sum(difference => difference.InverseRows);
        return span > 0 ? differences.Sum(difference => difference.Correction) / span : 0;
    }

    /// <summary>The correction and one over the row count, each times the signal; zeros for rows that would not be corrected.</summary>
    private static (double Correction, double InverseRows) Correct(TrainingSet set, TrainingStretch stretch, float[] pulses, Range rows, StretchCorrector corrector)
    {
        int bins = set.Stack.BinCount, first = stretch.First + rows.Start.Value;
        float[] weights = set.Stack.Weights[first..(stretch.First + rows.End.Value)];
        ReadOnlySpan<float> samples = pulses.AsSpan(rows.Start.Value * bins, weights.Length * bins);
        var sum = new ProfileSum(bins);
        for (int row = 0; row < weights.Length; row++)
        {
            sum.Add(samples.Slice(row * bins, bins), weights[row], set.Stack.Variances[first + row]);
        }

        TemplateFit fit = TemplateFit.Of(sum.Mean(), set.Template);
        TensorPrimitives.Divide(weights, (float)sum.Weight, weights);
        return sum.PulseCount >= StretchCorrector.LeastRowsForStates && fit.SignalToNoise(sum.Noise) >= Stretches.LeastSignalToNoise
            && corrector.Correct(samples, weights, fit.Shift, 1 / fit.Scale, stretch.BinVariance, 1) is not null
            ? (sum.Weight * fit.Scale * Rows.Dot(weights, corrector.Corrections), sum.Weight * fit.Scale / sum.PulseCount)
            : default;
    }
}
