using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Timing;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>From sums to an arrival time.</summary>
internal static class StateToa
{
    /// <summary>No weighting brings the scatter further below the conventional formal error than this.</summary>
    private const double LeastOfFormal = 0.3;

    /// <param name="label">How messages name the data; by default the sums' name.</param>
    public static ClusterToa Build(PulseStateModel model, StateSums sums, RunContext context, string? label = null)
    {
        label ??= sums.Name;
        var builder = new ToaBuilder(sums.Header, model.Windows with { Source = sums.Header.Source, Turn = sums.Turn }, sums.Frame);
        ProfileSum total = sums.Total();
        TemplateFit fit = FitDoubts.Fit(total, builder.Windows, label, context);
        Doubt(model, sums, total, label, context);
        double signal = sums.Blocks.Sum(block => block.Signal), formal = fit.ShiftError(total.Noise);
        OffsetEstimate Estimate(double shift, Func<BlockSum, double> correction, double least)
        {
            // A block's part is counted about the result, which matters where blocks differ in signal.
            double mean = sums.Blocks.Sum(correction) / signal;
            return OffsetEstimate.Measure(shift, formal, [.. sums.Blocks.Select(block => (block.Pull + correction(block) - mean * block.Signal) / signal)], total.PulseCount, least);
        }

        OffsetEstimate conventional = Estimate(fit.Shift, _ => 0, 1), estimate = conventional;
        ClusterTiming[] clusters = [.. model.States.Zip(sums.States, (state, sum) => Time(state, sum, builder, fit.Shift))];
        ClusterToa paper = ClusterFit.Combine(new PulseToa(), clusters);
        double paperShift = fit.Shift + paper.WeightedOffset / builder.MicrosecondsPerBin;
        if (sums.Weighting == StateWeighting.Paper && double.IsFinite(paperShift))
        {
            estimate = Estimate(paperShift, block => block.Paper, LeastOfFormal);
        }
        else if (sums.Weighting == StateWeighting.Calibrated && model.Kind != StateModelKind.Conventional)
        {
            estimate = Estimate(fit.Shift + sums.Blocks.Sum(block => block.Calibrated) / signal, block => block.Calibrated, LeastOfFormal);
            estimate = estimate with { Error = double.Hypot(estimate.Error, sums.Tally.Signal > 0 ? sums.Tally.CalibrationError / sums.Tally.Signal : 0) };
        }

        double offset = builder.Offset(fit.Shift);
        PulseToa toa = builder.Build(estimate with { FormalError = double.IsFinite(paper.FormalError) ? paper.FormalError / builder.MicrosecondsPerBin : formal }, fit, total);
        return new ClusterToa(toa)
        {
            Name = sums.Name,
            Template = model.TemplateName ?? $"model_{model.Id}",
            Algorithm = model.Algorithm,
            ClusterCount = model.States.Count(state => state.Label != PulseClustering.NoiseLabel),
            Clusters = [.. paper.Clusters.Select(cluster => cluster with { Offset = cluster.Offset + offset })],
            WeightedOffset = paper.WeightedOffset + offset,
            Shift = paper.Shift,
            UnclusteredFormalError = formal * builder.MicrosecondsPerBin,
            ConventionalOffset = offset,
            ConventionalError = double.Hypot(conventional.Error, fit.Ambiguity(total.Noise)) * builder.MicrosecondsPerBin,
            Weighting = sums.Weighting,
            Warnings = [.. sums.Warnings.Union(context.Warnings)],
            Model = model,
            Sums = sums,
        };
    }

    /// <summary>The state's Offset is counted from the conventional one.</summary>
    private static ClusterTiming Time(PulseState state, ProfileSum sum, ToaBuilder builder, double shift)
    {
        double[] template = Fourier.Delay(state.Template, shift);
        TemplateFit fit = TemplateFit.Of(sum.Mean(), template, near: 0);
        bool seen = sum.PulseCount > 0 && fit.SignalToNoise(sum.Noise) >= ClusterFit.Detected;
        return ClusterFit.Time(state.Label, sum, new GaussianComponents(Array.ConvertAll(template, value => seen ? value * fit.Scale : 0), seen ? state.ComponentCount : 0), builder, shift);
    }

    private static void Doubt(PulseStateModel model, StateSums sums, ProfileSum total, string label, RunContext context)
    {
        if (ModelMatch.Differences(model, sums, total).ToArray() is { Length: > 0 } differences)
        {
            context.Warn($"{label}: is unlike the model's training data: {string.Join("; ", differences)}. Its arrival time may be biased; compare it with ConventionalOffset.");
        }

        if (sums.Weighting == StateWeighting.Calibrated && sums.Tally.UncorrectedRows > total.PulseCount / 10)
        {
            context.Warn(Invariant(
                $"{label}: {sums.Tally.UncorrectedRows} of {total.PulseCount} rows are too faint for the model, too unlike its training data or in too short a piece, and are timed conventionally."));
        }
    }
}
