using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Features;

/// <summary>From an observation to the features of all its pulses.</summary>
internal static class FeatureExtractor
{
    /// <summary>Samples that a worker measures at a time.</summary>
    private const int TaskSamples = 1 << 17;

    /// <summary>
    /// What stays in memory for each pulse: four features, a status, and a weight and variance in two stacks.
    /// </summary>
    private const int BytesPerPulse = 4 * sizeof(double) + 1 + 4 * sizeof(float);

    private static readonly FeatureRow NoFeatures = new(float.NaN, float.NaN, float.NaN, float.NaN, IsFitted: false);

    public static PulseFeatureSet Extract(PulseObservation observation, RunContext context)
    {
        MemoryLimit.Require(
            (double)BytesPerPulse * observation.PulseCount,
            Invariant($"the features of {observation.PulseCount} pulses"),
            observation.Label,
            "Cut it up with Split-PulseObservation.");

        var set = new PulseFeatureSet(Reducer.Reduce(observation, context));
        MeasureAll(set, context);
        WarnOfMissingFeatures(set, context);
        set.Warnings = [.. observation.Warnings.Union(context.Warnings)];
        return set;
    }

    private static void MeasureAll(PulseFeatureSet set, RunContext context)
    {
        int taskPulses = Math.Clamp(TaskSamples / set.Windows.BinCount, 1, set.PulseCount);
        int taskCount = (set.PulseCount - 1) / taskPulses + 1;
        var workers = new Worker?[Workers.Count];
        Workers.For(taskCount, workers.Length, context, (task, worker) =>
        {
            int first = task * taskPulses;
            workers[worker] ??= new Worker(set, taskPulses);
            workers[worker]!.Measure(first, Math.Min(taskPulses, set.PulseCount - first));
            context.Progress("Measuring pulses", (double)task / taskCount);
        });
    }

    private static void WarnOfMissingFeatures(PulseFeatureSet set, RunContext context)
    {
        string label = set.Observation.Label;
        if (set.NoPeakCount > 0)
        {
            string pulses = Invariant($"{set.NoPeakCount} of {set.PulseCount} pulses");
            string fault = $"no Gaussian fits {pulses}, which take the template's width and position";
            context.Warn($"{label}: {fault}. Their Status is NoPeak.");
        }

        // Streamed rows always leave a few rotations incomplete at their ends, which is no cause for doubt.
        int flagged = set.FlaggedCount - set.Reduced.Mask.IncompleteRotationCount;
        if (flagged > 0)
        {
            string pulses = Invariant($"{flagged} of {set.PulseCount} pulses");
            string fault = $"{pulses} are flagged in every channel and have no features";
            context.Warn($"{label}: {fault}. Their Status is Flagged.");
        }
    }

    /// <summary>One thread's meter and buffers.</summary>
    private sealed class Worker(PulseFeatureSet set, int capacity)
    {
        private readonly IPulseStack _stack = set.Reduced.Normalized;
        private readonly FeatureMeter _meter = FeatureMeter.Of(set.Windows);
        private readonly FeatureRow[] _rows = new FeatureRow[capacity];

        /// <summary>[pulse, bin].</summary>
        private readonly float[] _pulses = new float[capacity * set.Windows.BinCount];

        public void Measure(int first, int count)
        {
            _stack.Read(first, _pulses.AsSpan(0, count * _stack.BinCount));
            _meter.Measure(_pulses, _rows.AsSpan(0, count));
            for (int i = 0; i < count; i++)
            {
                if (_stack.Weights[first + i] > 0)
                {
                    Store(first + i, _rows[i], _rows[i].IsFitted ? PulseFitStatus.Fitted : PulseFitStatus.NoPeak);
                }
                else
                {
                    Store(first + i, NoFeatures, PulseFitStatus.Flagged);
                }
            }
        }

        private void Store(int pulse, FeatureRow row, PulseFitStatus status)
        {
            set.Amplitude[pulse] = row.Amplitude;
            set.Width[pulse] = row.Width;
            set.Position[pulse] = row.Position;
            set.Energy[pulse] = row.Energy;
            set.Status[pulse] = status;
        }
    }
}
