using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Timing;

/// <summary>
/// The profile of every cluster of several clusterings, and the conventional sums, from one pass over a stack.
/// Each cluster of each labeling has a slot, and so have that labeling's noise points.
/// </summary>
internal sealed class ClusterSums
{
    private const int TaskSamples = 1 << 19;

    private readonly IPulseStack _stack;

    /// <summary>[labeling][pulse].</summary>
    private readonly int[][] _labelings;

    /// <summary>[labeling]: the slot of its noise points. The last entry is the number of slots.</summary>
    private readonly int[] _firstSlots;
    private readonly ProfileSum[] _slots;

    public ClusterSums(IPulseStack stack, int[][] labelings, RunContext context)
    {
        _stack = stack;
        _labelings = labelings;
        _firstSlots = new int[labelings.Length + 1];
        for (int labeling = 0; labeling < labelings.Length; labeling++)
        {
            _firstSlots[labeling + 1] = _firstSlots[labeling] + SlotCount(labelings[labeling]);
        }

        _slots = [.. Enumerable.Range(0, _firstSlots[^1]).Select(_ => new ProfileSum(stack.BinCount))];
        Conventional = new ConventionalSums(stack.PulseCount, stack.BinCount);
        SumStack(context);
    }

    public ConventionalSums Conventional { get; }

    /// <summary>One for each label from that of noise up to the highest.</summary>
    public static int SlotCount(int[] labels) =>
        Math.Max(PulseClustering.NoiseLabel, labels.Max()) - PulseClustering.NoiseLabel + 1;

    public bool Holds(int[] labels) => _labelings.Contains(labels);

    /// <summary>An empty sum for a label that no pulse has.</summary>
    public ProfileSum Of(int[] labels, int label)
    {
        int labeling = Array.IndexOf(_labelings, labels);
        int slot = Slot(labeling, label);
        return slot < _firstSlots[labeling + 1] ? _slots[slot] : new ProfileSum(_stack.BinCount);
    }

    private int Slot(int labeling, int label) => _firstSlots[labeling] + label - PulseClustering.NoiseLabel;

    /// <summary>Workers sum runs of pulses, which are then added in order.</summary>
    private void SumStack(RunContext context)
    {
        int runLength = Math.Clamp(TaskSamples / _stack.BinCount, 1, _stack.PulseCount);
        int taskCount = (_stack.PulseCount - 1) / runLength + 1;
        var runs = new Run?[Workers.Count];

        void Sum(int task, int place)
        {
            Run run = runs[place] ??= new Run(runLength, _slots.Length, _stack.BinCount);
            run.Read(_stack, task * runLength);
            AddToClusters(run);
        }

        void Take(int task, int place)
        {
            AddToTotals(runs[place]!);
            context.Progress("Summing clusters", (double)task / taskCount);
        }

        Workers.InOrder(taskCount, runs.Length, runs.Length, context, (task, _, place) => Sum(task, place), Take);
    }

    private void AddToClusters(Run run)
    {
        for (int pulse = run.FirstPulse; pulse < run.EndPulse; pulse++)
        {
            float weight = _stack.Weights[pulse];
            float variance = _stack.Variances[pulse];
            for (int labeling = 0; weight > 0 && labeling < _labelings.Length; labeling++)
            {
                int label = _labelings[labeling][pulse];
                if (label >= PulseClustering.NoiseLabel)
                {
                    run.Add(Slot(labeling, label), pulse, weight, variance);
                }
            }
        }
    }

    private void AddToTotals(Run run)
    {
        for (int pulse = run.FirstPulse; pulse < run.EndPulse; pulse++)
        {
            Conventional.Add(pulse, run.Pulse(pulse), _stack.Weights[pulse], _stack.Variances[pulse]);
        }

        for (int slot = 0; slot < _slots.Length; slot++)
        {
            run.MoveTo(_slots[slot], slot);
        }
    }

    /// <summary>Some consecutive pulses, and their share of each slot's <see cref="ProfileSum"/>.</summary>
    private sealed class Run(int length, int slotCount, int binCount)
    {
        /// <summary>[pulse, bin].</summary>
        private readonly ArraySegment<float> _pulses = SampleArray.OnCacheLine(length * binCount);

        /// <summary>[slot, bin]: Σ weight·pulse.</summary>
        private readonly ArraySegment<float> _sums = Cleared(slotCount * binCount);

        /// <summary>[slot]: Σ weight, and Σ weight²·variance.</summary>
        private readonly double[] _weights = new double[slotCount], _variances = new double[slotCount];
        private readonly int[] _counts = new int[slotCount];

        public int FirstPulse { get; private set; }

        public int EndPulse { get; private set; }

        public void Read(IPulseStack stack, int firstPulse)
        {
            int count = Math.Min(length, stack.PulseCount - firstPulse);
            FirstPulse = firstPulse;
            EndPulse = firstPulse + count;
            stack.Read(firstPulse, _pulses.AsSpan(0, count * binCount));
        }

        public ReadOnlySpan<float> Pulse(int pulse) => _pulses.AsSpan((pulse - FirstPulse) * binCount, binCount);

        public void Add(int slot, int pulse, float weight, float variance)
        {
            Rows.Add(_sums.AsSpan(slot * binCount), Pulse(pulse), weight);
            _weights[slot] += weight;
            _variances[slot] += (double)weight * weight * variance;
            _counts[slot]++;
        }

        /// <summary>Adds a slot to its total, and empties it for the next run.</summary>
        public void MoveTo(ProfileSum total, int slot)
        {
            if (_counts[slot] == 0)
            {
                return;
            }

            Span<float> sum = _sums.AsSpan(slot * binCount, binCount);
            Rows.Accumulate(total.Sum, sum, 1);
            total.Weight += _weights[slot];
            total.Variance += _variances[slot];
            total.PulseCount += _counts[slot];

            sum.Clear();
            _weights[slot] = 0;
            _variances[slot] = 0;
            _counts[slot] = 0;
        }

        private static ArraySegment<float> Cleared(int length)
        {
            ArraySegment<float> sums = SampleArray.OnCacheLine(length);
            sums.AsSpan().Clear();
            return sums;
        }
    }
}
