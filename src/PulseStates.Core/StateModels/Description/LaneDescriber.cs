using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.StateModels.Description;

/// <summary>Describes pulses with one in each lane.</summary>
internal sealed unsafe class LaneDescriber<T>(DescriptorBank bank, int binCount) : PulseDescriber(bank)
    where T : unmanaged, ILanes<T>
{
    /// <summary>[bin], and the first bins again, so that no smoothing needs to wrap.</summary>
    private readonly LaneBuffer<T> _pulse = new(binCount + bank.Scales.Select(scale => Probe.TapCount(scale.Sigma)).DefaultIfEmpty().Max());

    public override void Describe(ReadOnlySpan<float> pulses, PulseReading reading)
    {
        int count = pulses.Length / binCount;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Capacity);
        fixed (float* samples = pulses, values = Values, sharpness = Sharpness(reading))
        {
            for (int first = 0; first < count; first += T.Count)
            {
                _pulse.Gather(samples + first * binCount, Math.Min(T.Count, count - first), binCount, 0, binCount);
                DescribeLanes(reading.Probe, T.All((float)reading.Scale), sharpness, values + first);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Project(T* pulse, float[] filter)
    {
        T a = default, b = default, c = default, d = default;
        fixed (float* taps = filter)
        {
            int i = 0;
            for (; i + 4 <= filter.Length; i += 4)
            {
                (a, b) = (T.MultiplyAdd(pulse[i], T.All(taps[i]), a), T.MultiplyAdd(pulse[i + 1], T.All(taps[i + 1]), b));
                (c, d) = (T.MultiplyAdd(pulse[i + 2], T.All(taps[i + 2]), c), T.MultiplyAdd(pulse[i + 3], T.All(taps[i + 3]), d));
            }

            for (; i < filter.Length; i++)
            {
                a = T.MultiplyAdd(pulse[i], T.All(taps[i]), a);
            }
        }

        return a + b + (c + d);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DescribeLanes(Probe probe, T scale, float* sharpness, float* values)
    {
        T* pulse = _pulse.Vectors;
        for (int bin = binCount; bin < _pulse.Length; bin++)
        {
            pulse[bin] = pulse[bin - binCount];
        }

        T.Store(scale * Project(pulse, probe.Projections[BankLayout.Slope]), values + BankLayout.Slope * Stride);
        T.Store(scale * Project(pulse, probe.Projections[BankLayout.Flux]), values + BankLayout.Flux * Stride);
        float* samples = values + BankLayout.FirstSample * Stride, next = samples;
        SmoothingScale[] scales = probe.Bank.Scales;
        for (int i = 0; i < scales.Length; i++)
        {
            int first = Circular.Index(probe.Smoothers[i].First, binCount);
            foreach (int bin in scales[i].Bins)
            {
                T.Store(scale * Project(pulse + (bin + first < binCount ? bin + first : bin + first - binCount), probe.Smoothers[i].Taps), next);
                next += Stride;
            }
        }

        foreach (SmoothingScale smoothing in scales)
        {
            for (int gate = 0; gate < smoothing.GateSamples.Length; gate++, next += Stride)
            {
                T excess = T.Load(samples + smoothing.GateSamples[gate] * Stride) - T.All((float)smoothing.GateThresholds[gate]);
                T.Store(LaneMath.NormalDistribution(excess * T.All(*sharpness++)), next);
            }

            samples += smoothing.Bins.Length * Stride;
        }

        for (int i = 0; i < probe.Bank.StateGates.Length; i++, next += 2 * Stride)
        {
            T excess = scale * Project(pulse, probe.Projections[2 + 2 * i]) - T.All((float)probe.Bank.StateGates[i].Threshold);
            T gate = LaneMath.NormalDistribution(excess * T.All(*sharpness++));
            T.Store(gate, next);
            T.Store(gate * scale * Project(pulse, probe.Projections[3 + 2 * i]), next + Stride);
        }
    }
}
