using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// Sums of profiles that are each turned by any number of bins, with one sum in each lane. They are made in the Fourier
/// domain: one transform for each profile, and one back for the sum. An instance serves one thread.
/// </summary>
internal abstract unsafe class PhaseRampSum
{
    public abstract int LaneCount { get; }

    public static PhaseRampSum Of(int binCount) =>
        WideLanes.IsSupported ? new InLanes<WideLanes>(binCount) : new InLanes<PortableLanes>(binCount);

    /// <inheritdoc cref="LaneAligner{T}.Add"/>
    public abstract void Add(
        in StoredProfiles profiles,
        in Splice splice,
        ReadOnlySpan<double> lags,
        ReadOnlySpan<float> weights,
        in Lookahead upcoming);

    /// <summary>Writes the sums end to end, with a mean of 0, and starts new ones.</summary>
    public abstract void Take(Span<float> sums, int count, in Lookahead upcoming);

    private sealed class InLanes<T> : PhaseRampSum
        where T : unmanaged, ILanes<T>
    {
        private readonly int _binCount;
        private readonly LaneAligner<T> _aligner;
        private readonly LaneBuffer<T> _spectrum;

        public InLanes(int binCount)
        {
            _binCount = binCount;
            _aligner = new LaneAligner<T>(binCount);
            _spectrum = new LaneBuffer<T>(_aligner.SpectrumLength);
        }

        public override int LaneCount => T.Count;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Add(
            in StoredProfiles profiles,
            in Splice splice,
            ReadOnlySpan<double> lags,
            ReadOnlySpan<float> weights,
            in Lookahead upcoming) =>
            _aligner.Add(profiles, splice, lags, weights, _spectrum.Vectors, upcoming);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Take(Span<float> sums, int count, in Lookahead upcoming)
        {
            _aligner.Fft.Inverse(_spectrum.Vectors, upcoming);
            _spectrum.Clear();
            fixed (float* target = sums[..(count * _binCount)])
            {
                _aligner.Fft.Profiles.Scatter(target, count, _binCount, _binCount);
            }
        }
    }
}
