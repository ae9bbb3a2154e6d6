using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Timing;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>
/// A stretch is aligned and scaled by its own pulses, which biases its correction as one over its length. That would
/// not average away over many short pieces, so it is measured here: on the same training pulses, whole and in eighths.
/// </summary>
internal static class StretchBias
{
    private const int Parts = 8;
    private const int MostStretches = 128;

    /// <summary>In bins, times rows.</summary>
    public static double Measure(
        PulseStateModel model, TrainingSet set, TrainingStretch[] stretches, RunContext context)
    {
        int every = (stretches.Length - 1) / MostStretches + 1;
        TrainingStretch[] used = [.. stretches.Where((_, i) => i % every == 0)];
        var differences = new Corrected[used.Length];
        var buffers = new float[Workers.Count][][];
        Workers.For(used.Length, buffers.Length, context, (i, worker) =>
        {
            buffers[worker] ??= set.Rows.NewBuffer();
            differences[i] = PartsLessWhole(model, set, used[i], set.Read(used[i], buffers[worker]));
        });

        double inverseRows = differences.Sum(difference => difference.InverseRows);
        return inverseRows > 0 ? differences.Sum(difference => difference.Correction) / inverseRows : 0;
    }

    private static Corrected PartsLessWhole(
        PulseStateModel model, TrainingSet set, TrainingStretch stretch, PulseRows pulses)
    {
        using var corrector = new StretchCorrector(model, rowRatio: 1);
        PulseRows weighted = pulses with { Weights = TrainingSet.WeightsOf(stretch, pulses) };
        int First(int part) => pulses.Count * part / Parts;
        Corrected Part(int part) =>
            Correct(weighted.Slice(First(part), First(part + 1) - First(part)), set, stretch, corrector);

        Corrected whole = Correct(weighted, set, stretch, corrector);
        Corrected[] parts = [.. Enumerable.Range(0, whole.InverseRows > 0 ? Parts : 0).Select(Part)];
        if (parts.Length == 0 || parts.Any(part => part.InverseRows == 0))
        {
            return default;
        }

        double correction = parts.Sum(part => part.Correction) - whole.Correction;
        double inverseRows = parts.Sum(part => part.InverseRows) - whole.InverseRows;
        return new Corrected(correction, inverseRows);
    }

    /// <summary>Zeros for rows that would not be corrected.</summary>
    private static Corrected Correct(
        PulseRows pulses, TrainingSet set, TrainingStretch stretch, StretchCorrector corrector)
    {
        ProfileSum sum = pulses.Sum();
        TemplateFit fit = TemplateFit.Of(sum.Mean(), set.Template);
        bool isSeen = fit.SignalToNoise(sum.Noise) >= Stretches.LeastSignalToNoise;
        if (sum.PulseCount < StretchCorrector.LeastRowsForStates || !isSeen)
        {
            return default;
        }

        double signal = sum.Weight * fit.Scale * stretch.Scale;
        StretchCorrection? correction = corrector.Correct(pulses, new Placement(fit.Shift, 1 / fit.Scale));
        return correction is null ? default : new Corrected(signal * correction.Mean, signal / sum.PulseCount);
    }

    /// <summary>The correction, and one over the row count, each times the signal.</summary>
    private readonly record struct Corrected(double Correction, double InverseRows);
}
