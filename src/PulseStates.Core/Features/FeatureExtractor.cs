using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Features;

/// <summary>From an observation to the features of all its pulses.</summary>
internal static class FeatureExtractor
{
    private const int TaskSamples = 1 << 17;

    public static PulseFeatureSet Extract(PulseObservation observation, RunContext context)
    {
        var set = new PulseFeatureSet(Reducer.Reduce(observation, context));
        IPulseStack stack = set.Reduced.Normalized;
        int length = Math.Clamp(TaskSamples / stack.BinCount, 1, stack.PulseCount), tasks = (stack.PulseCount - 1) / length + 1;
        var workers = new (FeatureMeter Meter, float[] Pulses, FeatureRow[] Rows)?[Workers.Count];
        Workers.For(tasks, workers.Length, context, (task, worker) =>
        {
            var (meter, pulses, rows) = workers[worker] ??= (FeatureMeter.Of(set.Windows), new float[length * stack.BinCount], new FeatureRow[length]);
            int first = task * length, count = Math.Min(length, stack.PulseCount - first);
            stack.Read(first, pulses.AsSpan(0, count * stack.BinCount));
            meter.Measure(pulses, rows.AsSpan(0, count));
            for (int pulse = first; pulse < first + count; pulse++)
            {
                bool live = stack.Weights[pulse] > 0;
                FeatureRow row = live ? rows[pulse - first] : new FeatureRow(float.NaN, float.NaN, float.NaN, float.NaN, false);
                (set.Amplitude[pulse], set.Width[pulse], set.Position[pulse], set.Energy[pulse]) = (row.Amplitude, row.Width, row.Position, row.Energy);
                set.Status[pulse] = !live ? PulseFitStatus.Flagged : row.IsFitted ? PulseFitStatus.Fitted : PulseFitStatus.NoPeak;
            }

            context.Progress("Measuring pulses", (double)task / tasks);
        });

        if (set.NoPeakCount is > 0 and var noPeak)
        {
            context.Warn(Invariant($"{observation.Label}: no Gaussian fits {noPeak} of {set.PulseCount} pulses, which take the template's width and position. Their Status is NoPeak."));
        }

        if (set.FlaggedCount is > 0 and var flagged)
        {
            context.Warn(Invariant($"{observation.Label}: {flagged} of {set.PulseCount} pulses are flagged in every channel and have no features. Their Status is Flagged."));
        }

        set.Warnings = [.. observation.Warnings.Union(context.Warnings)];
        return set;
    }
}
