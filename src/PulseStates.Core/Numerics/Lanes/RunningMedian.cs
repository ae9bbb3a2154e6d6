using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>Takes a running median off one series in each lane. An instance serves one thread.</summary>
internal abstract unsafe class RunningMedian
{
    public abstract int LaneCount { get; }

    /// <summary>[value, lane]: the series, which may differ in length. Entries after a series' end are +∞.</summary>
    public abstract Span<float> Series { get; }

    /// <summary>[value, lane]: each value less the median of the window about it, which the ends cut short.</summary>
    public abstract ReadOnlySpan<float> Gaps { get; }

    /// <param name="width">Odd.</param>
    public static RunningMedian Of(int length, int width) =>
        WideLanes.IsSupported ? new InLanes<WideLanes>(length, width) : new InLanes<PortableLanes>(length, width);

    /// <summary>Sets the gaps.</summary>
    public abstract void Subtract();

    private sealed class InLanes<T>(int length, int width) : RunningMedian
        where T : unmanaged, ILanes<T>
    {
        private readonly LaneBuffer<T> _series = new(length), _gaps = new(length);

        /// <summary>The values in the window, sorted, and one more entry that is always +∞.</summary>
        private readonly LaneBuffer<T> _sorted = new(width + 1);

        public override int LaneCount => T.Count;

        public override Span<float> Series => new(_series.Floats, length * T.Count);

        public override ReadOnlySpan<float> Gaps => new(_gaps.Floats, length * T.Count);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Subtract()
        {
            T* series = _series.Vectors, sorted = _sorted.Vectors;
            T absent = T.All(float.PositiveInfinity), one = T.All(1), count = default;
            for (int i = 0; i <= width; i++)
            {
                sorted[i] = absent;
            }

            for (int newest = 0; newest < length + width / 2; newest++)
            {
                T entering = newest < length ? series[newest] : absent;
                T leaving = newest >= width ? series[newest - width] : absent;
                count += T.IfLess(entering, absent, one, default) - T.IfLess(leaving, absent, one, default);
                Replace(sorted, leaving, entering);
                int centre = newest - width / 2;
                if (centre >= 0)
                {
                    _gaps.Vectors[centre] = series[centre] - Median(sorted, count);
                }
            }
        }

        /// <summary>Takes one value out of the sorted window and puts another in, in one sweep.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Replace(T* sorted, T leaving, T entering)
        {
            T previous = T.All(float.NegativeInfinity);
            for (int i = 0; i < width; i++)
            {
                T remaining = T.IfLess(sorted[i], leaving, sorted[i], sorted[i + 1]);
                sorted[i] = T.Min(remaining, T.Max(previous, entering));
                previous = remaining;
            }
        }

        /// <summary>The mean of entries ⌊(count − 1)/2⌋ and ⌊count/2⌋.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T Median(T* sorted, T count)
        {
            T below = sorted[0], above = sorted[0];
            for (int i = 1; i <= width / 2; i++)
            {
                below = T.IfLess(T.All(2 * i), count, sorted[i], below);
                above = T.IfLess(T.All(2 * i - 1), count, sorted[i], above);
            }

            return (below + above) * T.All(0.5f);
        }
    }
}
