using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// Sums of profiles that are each made earlier by a part of a bin, as a Fourier phase ramp would make them, with one
/// sum in each lane. No profile is transformed: this is gridding, as in aperture synthesis. Each sample is spread with
/// a short kernel onto a grid twice as fine as the bins. Only a sum's grid is transformed, divided by the kernel's
/// transform Φ, and transformed back. An instance serves one thread.
/// </summary>
internal abstract unsafe class GriddedSum
{
    /// <summary>A profile is staged with its last bin before its first, and its first two after its last.</summary>
    public const int BinsBefore = 1, BinsAfter = 2;

    /// <summary>The part of a bin lies from this to 1 more, where the taps are centred on the kernel.</summary>
    public const double LeastFraction = -0.25;

    /// <summary>The most profiles that are staged at once, to be spread in one visit to the grid.</summary>
    public const int BatchSize = 8;

    public abstract int LaneCount { get; }

    public static GriddedSum Of(int binCount) =>
        WideLanes.IsSupported ? new InLanes<WideLanes>(binCount) : new InLanes<PortableLanes>(binCount);

    /// <summary>
    /// Gives the place for the next profile, which the caller fills. It has
    /// <see cref="StoredProfiles.Slack"/> floats to spare.
    /// </summary>
    /// <param name="fraction">The part of a bin by which to make it earlier.</param>
    public abstract float* Stage(float fraction, float weight);

    /// <summary>Adds the staged profiles to a lane's sum.</summary>
    public abstract void Add(int lane, Lookahead upcoming);

    /// <summary>Writes the sums end to end, with a mean of 0, and starts new ones.</summary>
    public abstract void Take(Span<float> sums, int count, in Lookahead upcoming);

    private sealed class InLanes<T> : GriddedSum
        where T : unmanaged, ILanes<T>
    {
        /// <summary>An even point of the grid takes from four bins, and so does an odd one.</summary>
        private const int TapCount = 8;

        private const int VectorsAtOnce = 4;

        private readonly int _binCount;

        /// <summary>Vectors from one staged profile, or one half of a grid, to the next.</summary>
        private readonly int _stride;

        /// <summary>[profile, bin]; [lane, even or odd points, bin].</summary>
        private readonly LaneBuffer<T> _staged, _grids;

        /// <summary>[profile, shift, parity] as floats: z, which the taps then replace; and the weight.</summary>
        private readonly LaneBuffer<T> _taps = new(BatchSize * TapCount / T.Count);
        private readonly LaneBuffer<T> _weights = new(BatchSize * TapCount / T.Count);

        /// <summary>
        /// [harmonic]: 1/Φ, but 0 at DC; and that times the odd points' delay of half a bin, as real and imaginary.
        /// </summary>
        private readonly float[] _evenFactors, _oddFactors;
        private readonly LaneFft<T> _fft;
        private int _stagedCount;

        public InLanes(int binCount)
        {
            _binCount = binCount;
            _fft = new LaneFft<T>(binCount);

            // Spread runs on past the last bin to the end of its vectors. An odd stride suits the cache.
            int stagedLength = BinsBefore + binCount + BinsAfter + StoredProfiles.Slack;
            _stride = (stagedLength / T.Count + VectorsAtOnce + 1) | 1;
            _staged = new LaneBuffer<T>(BatchSize * _stride);
            _grids = new LaneBuffer<T>(T.Count * 2 * _stride);
            _evenFactors = new float[_fft.HarmonicCount];
            _oddFactors = new float[2 * _fft.HarmonicCount];
            for (int harmonic = 1; harmonic < _fft.HarmonicCount; harmonic++)
            {
                double frequency = harmonic / (2.0 * binCount), factor = 1 / KaiserBessel.Transform(frequency);
                _evenFactors[harmonic] = (float)factor;
                _oddFactors[2 * harmonic] = (float)(factor * Math.Cos(2 * Math.PI * frequency));
                _oddFactors[2 * harmonic + 1] = (float)(-factor * Math.Sin(2 * Math.PI * frequency));
            }
        }

        public override int LaneCount => T.Count;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override float* Stage(float fraction, float weight)
        {
            // Bin b is moved to point 2·(b − fraction). Point 2i + parity takes bins i − 1 + shift, for shifts 0 to 3,
            // and lies beyond each by z = 2 − 2·shift + parity + 2·fraction.
            int first = _stagedCount * TapCount;
            Vector128<float> offset = Vector128.Create(2 * fraction);
            (Vector128.Create(2f, 3, 0, 1) + offset).Store(_taps.Floats + first);
            (Vector128.Create(-2f, -1, -4, -3) + offset).Store(_taps.Floats + first + 4);
            Vector128.Create(weight).Store(_weights.Floats + first);
            Vector128.Create(weight).Store(_weights.Floats + first + 4);
            return (float*)(_staged.Vectors + _stagedCount++ * _stride);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Add(int lane, Lookahead upcoming)
        {
            int tapCount = _stagedCount * TapCount;
            for (int i = 0; i * T.Count < tapCount; i++)
            {
                _taps.Vectors[i] = KaiserBessel.At(_taps.Vectors[i]) * _weights.Vectors[i];
            }

            T* grid = _grids.Vectors + 2 * lane * _stride;
            int stepCount = tapCount > 0 ? (_binCount - 1) / (VectorsAtOnce * T.Count) + 1 : 0;
            for (int step = 0, at = 0; step < stepCount; step++, at += VectorsAtOnce)
            {
                upcoming.Fetch(partsLeft: stepCount - step);
                Spread(_staged.Vectors + at, _stride, _taps.Floats, tapCount, grid + at);
            }

            upcoming.Fetch(partsLeft: 1);
            _stagedCount = 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Take(Span<float> sums, int count, in Lookahead upcoming)
        {
            // Harmonic k is (E + exp(−iπk/N)·O) / Φ(k/2N), with E and O those of the N even and the N odd points.
            T* spectrum = _fft.Spectrum.Vectors;
            fixed (float* even = _evenFactors, odd = _oddFactors, target = sums[..(count * _binCount)])
            {
                GatherPoints(parity: 0, count);
                _fft.Forward(new EvenSink(spectrum, even), default);
                GatherPoints(parity: 1, count);
                _fft.Forward(new OddSink(spectrum, odd), default);
                _fft.Inverse(spectrum, upcoming);
                _fft.Profiles.Scatter(target, count, _binCount, _binCount);
            }

            new Span<float>(_grids.Floats, count * 2 * _stride * T.Count).Clear();
        }

        /// <summary>Adds Σ tap·(its profile, shifted) to four vectors of even points, and four of odd.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void Spread(T* profile, nint stride, float* tap, nint tapCount, T* even)
        {
            T* odd = even + stride;
            T even0 = even[0], even1 = even[1], even2 = even[2], even3 = even[3];
            T odd0 = odd[0], odd1 = odd[1], odd2 = odd[2], odd3 = odd[3];
            for (float* end = tap + tapCount; tap < end; profile += stride)
            {
                for (float* bins = (float*)profile, stop = bins + TapCount / 2; bins < stop; bins++, tap += 2)
                {
                    T toEven = T.All(tap[0]), toOdd = T.All(tap[1]);
                    AddToBoth(T.Load(bins), toEven, toOdd, ref even0, ref odd0);
                    AddToBoth(T.Load(bins + T.Count), toEven, toOdd, ref even1, ref odd1);
                    AddToBoth(T.Load(bins + 2 * T.Count), toEven, toOdd, ref even2, ref odd2);
                    AddToBoth(T.Load(bins + 3 * T.Count), toEven, toOdd, ref even3, ref odd3);
                }
            }

            (even[0], even[1], even[2], even[3]) = (even0, even1, even2, even3);
            (odd[0], odd[1], odd[2], odd[3]) = (odd0, odd1, odd2, odd3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void AddToBoth(T samples, T toEven, T toOdd, ref T even, ref T odd)
        {
            even = T.MultiplyAdd(samples, toEven, even);
            odd = T.MultiplyAdd(samples, toOdd, odd);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void GatherPoints(int parity, int count)
        {
            int halfBytes = _stride * sizeof(T);
            var bytes = new ReadOnlySpan<byte>(_grids.Vectors + parity * _stride, (2 * count - 1) * halfBytes);
            var points = new StoredProfiles(bytes, count, _binCount, 2 * halfBytes, channelStride: 0);
            LaneGather<T>.Run(points, 0, _binCount, _fft.Profiles.Vectors);
        }

        /// <summary>Sets each harmonic, times a real factor.</summary>
        private readonly struct EvenSink(T* spectrum, float* factors) : IHarmonicSink<T>
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public void TakeLow(nint harmonic, T re, T im)
            {
                T factor = T.All(factors[harmonic]);
                spectrum[2 * harmonic] = re * factor;
                spectrum[2 * harmonic + 1] = im * factor;
            }

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public void TakeHigh(nint harmonic, T re, T im) => TakeLow(harmonic, re, im);
        }

        /// <summary>Adds each harmonic, times a complex factor.</summary>
        private readonly struct OddSink(T* spectrum, float* factors) : IHarmonicSink<T>
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public void TakeLow(nint harmonic, T re, T im)
            {
                T factorRe = T.All(factors[2 * harmonic]), factorIm = T.All(factors[2 * harmonic + 1]);
                T* target = spectrum + 2 * harmonic;
                target[0] = T.MultiplySubtract(im, factorIm, T.MultiplyAdd(re, factorRe, target[0]));
                target[1] = T.MultiplyAdd(re, factorIm, T.MultiplyAdd(im, factorRe, target[1]));
            }

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public void TakeHigh(nint harmonic, T re, T im) => TakeLow(harmonic, re, im);
        }
    }
}
