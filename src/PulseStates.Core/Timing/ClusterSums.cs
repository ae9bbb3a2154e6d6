using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Timing;

/// <summary>The profile of every cluster of several clusterings, and the conventional sums, from one pass over a stack.</summary>
internal sealed class ClusterSums
{
    private const int TaskSamples = 1 << 19;

    private readonly int[][] _labelings;

    /// <summary>[labeling]: the slot of its noise points; its label i has the slot i + 1 further on.</summary>
    private readonly int[] _firstSlots;
    private readonly ProfileSum[] _slots;

    public ClusterSums(IPulseStack stack, int[][] labelings, RunContext context)
    {
        int bins = stack.BinCount, length = Math.Clamp(TaskSamples / bins, 1, stack.PulseCount), tasks = (stack.PulseCount - 1) / length + 1;
        (_labelings, _firstSlots, Conventional) = (labelings, new int[labelings.Length + 1], new ConventionalSums(stack.PulseCount, bins));
        for (int i = 0; i < labelings.Length; i++)
        {
            _firstSlots[i + 1] = _firstSlots[i] + Math.Max(PulseClustering.NoiseLabel, labelings[i].Max()) + 2;
        }

        _slots = [.. Enumerable.Range(0, _firstSlots[^1]).Select(_ => new ProfileSum(bins))];
        var parts = new Part?[Workers.Count];
        Workers.InOrder(
            tasks,
            parts.Length,
            context,
            (task, worker) => Sum(stack, task * length, parts[worker] ??= new Part(length, _slots.Length, bins)),
            (task, worker) =>
            {
                Take(stack, task * length, parts[worker]!);
                context.Progress("Summing clusters", (double)task / tasks);
            });
    }

    public ConventionalSums Conventional { get; }

    public bool Holds(int[] labels) => _labelings.Contains(labels);

    /// <summary>An empty sum for a label that no pulse has.</summary>
    public ProfileSum Of(int[] labels, int label)
    {
        int i = Array.IndexOf(_labelings, labels), slot = _firstSlots[i] + label + 1;
        return slot < _firstSlots[i + 1] ? _slots[slot] : new ProfileSum(Conventional.Total.Sum.Length);
    }

    private void Sum(IPulseStack stack, int first, Part part)
    {
        int bins = stack.BinCount, count = Math.Min(part.Pulses.Length / bins, stack.PulseCount - first);
        stack.Read(first, part.Pulses.AsSpan(0, count * bins));
        for (int pulse = first; pulse < first + count; pulse++)
        {
            float weight = stack.Weights[pulse];
            for (int i = 0; weight > 0 && i < _labelings.Length; i++)
            {
                if (_labelings[i][pulse] >= PulseClustering.NoiseLabel)
                {
                    int slot = _firstSlots[i] + _labelings[i][pulse] + 1;
                    Rows.Add(part.Sums.AsSpan(slot * bins), part.Pulses.AsSpan((pulse - first) * bins, bins), weight);
                    ref var tally = ref part.Tallies[slot];
                    tally = (tally.Weight + weight, tally.Variance + (double)weight * weight * stack.Variances[pulse], tally.Count + 1);
                }
            }
        }
    }

    private void Take(IPulseStack stack, int first, Part part)
    {
        int bins = stack.BinCount, count = Math.Min(part.Pulses.Length / bins, stack.PulseCount - first);
        for (int pulse = first; pulse < first + count; pulse++)
        {
            Conventional.Add(pulse, part.Pulses.AsSpan((pulse - first) * bins, bins), stack.Weights[pulse], stack.Variances[pulse]);
        }

        for (int slot = 0; slot < _slots.Length; slot++)
        {
            if (part.Tallies[slot] is { Count: > 0 } tally)
            {
                ProfileSum total = _slots[slot];
                Rows.Accumulate(total.Sum, part.Sums.AsSpan(slot * bins, bins), 1);
                (total.Weight, total.Variance, total.PulseCount) = (total.Weight + tally.Weight, total.Variance + tally.Variance, total.PulseCount + tally.Count);
                Array.Clear(part.Sums, slot * bins, bins);
                part.Tallies[slot] = default;
            }
        }
    }

    private sealed class Part(int length, int slots, int bins)
    {
        public float[] Pulses { get; } = new float[length * bins];

        public float[] Sums { get; } = new float[slots * bins];

        public (double Weight, double Variance, int Count)[] Tallies { get; } = new (double, double, int)[slots];
    }
}
