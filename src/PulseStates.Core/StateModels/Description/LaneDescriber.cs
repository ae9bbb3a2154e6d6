using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.StateModels.Description;

/// <summary>
/// Describes pulses with one in each lane. A descriptor's values for the lanes are Stride floats from the next one's.
/// </summary>
internal sealed unsafe class LaneDescriber<T>(DescriptorSet set, int binCount) : PulseDescriber(set)
    where T : unmanaged, ILanes<T>
{
    /// <summary>[bin], and the first bins again, so that no smoothing needs to wrap.</summary>
    private readonly LaneBuffer<T> _pulse =
        new(binCount + set.Scales.Select(scale => Smoother.TapCount(scale.Sigma)).DefaultIfEmpty().Max());

    private readonly int _firstFilter = set.FirstFilter();
    private readonly int _firstStep = set.LinearCount();

    public override void Describe(PulseRows pulses, PulseReading reading)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(pulses.Count, Capacity);
        DescriptorFilters filters = reading.Filters;
        T scale = T.All((float)reading.Scale);
        fixed (float* values = Values, sharpness = Sharpness(reading))
        {
            for (int first = 0; first < pulses.Count; first += T.Count)
            {
                // Total intensity comes last, so that it is still at hand for the rest.
                T slope = default;
                for (int stokes = filters.Slope.Length - 1; stokes >= 0; stokes--)
                {
                    Load(pulses, stokes, first);
                    slope += scale * Project(_pulse.Vectors, filters.Slope[stokes]);
                    StoreSamples(filters, stokes, scale, values + first);
                }

                T.Store(slope, values + first + DescriptorLayout.Slope * Stride);
                StoreProjections(filters, scale, values + first);
                StoreSteps(filters, scale, sharpness, values + first);
            }
        }
    }

    /// <summary>Σ filter[i]·pulse[i], in four running sums so that the additions overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Project(T* pulse, float[] filter)
    {
        T a = default, b = default, c = default, d = default;
        fixed (float* taps = filter)
        {
            int i = 0;
            for (; i + 4 <= filter.Length; i += 4)
            {
                a = T.MultiplyAdd(pulse[i], T.All(taps[i]), a);
                b = T.MultiplyAdd(pulse[i + 1], T.All(taps[i + 1]), b);
                c = T.MultiplyAdd(pulse[i + 2], T.All(taps[i + 2]), c);
                d = T.MultiplyAdd(pulse[i + 3], T.All(taps[i + 3]), d);
            }

            for (; i < filter.Length; i++)
            {
                a = T.MultiplyAdd(pulse[i], T.All(taps[i]), a);
            }
        }

        return a + b + (c + d);
    }

    /// <summary>Φ((value − threshold)·sharpness).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T SoftStep(T value, double threshold, float sharpness) =>
        LaneMath.NormalDistribution((value - T.All((float)threshold)) * T.All(sharpness));

    private void Load(PulseRows pulses, int stokes, int first)
    {
        fixed (float* samples = pulses.Planes[stokes].Span)
        {
            _pulse.Gather(samples + first * binCount, Math.Min(T.Count, pulses.Count - first), binCount, 0, binCount);
        }

        T* pulse = _pulse.Vectors;
        for (int bin = binCount; bin < _pulse.Length; bin++)
        {
            pulse[bin] = pulse[bin - binCount];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreSamples(DescriptorFilters filters, int stokes, T scale, float* values)
    {
        float* samples = values + DescriptorLayout.FirstSample * Stride;
        SmoothingScale[] scales = filters.Set.Scales;
        for (int i = 0; i < scales.Length; i++)
        {
            int[] bins = scales[i].Bins;
            Smoother smoother = filters.Smoothers[i];
            int lead = Circular.Index(smoother.First, binCount);
            for (int sample = 0; scales[i].Stokes == stokes && sample < bins.Length; sample++)
            {
                int start = bins[sample] + lead;
                start -= start < binCount ? 0 : binCount;
                T.Store(scale * Project(_pulse.Vectors + start, smoother.Taps), samples + sample * Stride);
            }

            samples += bins.Length * Stride;
        }
    }

    private void StoreProjections(DescriptorFilters filters, T scale, float* values)
    {
        T.Store(scale * Project(_pulse.Vectors, filters.Flux), values + DescriptorLayout.Flux * Stride);
        for (int i = 0; i < filters.Broad.Length; i++)
        {
            T.Store(scale * Project(_pulse.Vectors, filters.Broad[i]), values + (_firstFilter + i) * Stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreSteps(DescriptorFilters filters, T scale, float* sharpness, float* values)
    {
        float* samples = values + DescriptorLayout.FirstSample * Stride;
        float* next = values + _firstStep * Stride;
        int step = 0;
        foreach (SmoothingScale smoothing in filters.Set.Scales)
        {
            for (int i = 0; i < smoothing.StepSamples.Length; i++, step++)
            {
                T sample = T.Load(samples + smoothing.StepSamples[i] * Stride);
                T.Store(SoftStep(sample, smoothing.StepThresholds[i], sharpness[step]), next);
                next += Stride;
            }

            samples += smoothing.Bins.Length * Stride;
        }

        ProjectionStep[] projections = filters.Set.ProjectionSteps;
        for (int i = 0; i < projections.Length; i++, step++)
        {
            T likeness = scale * Project(_pulse.Vectors, filters.StepDirections[i]);
            T opening = SoftStep(likeness, projections[i].Threshold, sharpness[step]);
            T.Store(opening, next);
            T.Store(opening * scale * Project(_pulse.Vectors, filters.StepSlopes[i]), next + Stride);
            next += 2 * Stride;
        }
    }
}
