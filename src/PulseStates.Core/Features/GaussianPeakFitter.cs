using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Features;

/// <summary>
/// A Gaussian in each lane, or a step in its parameters. Centre and σ are in bins from the window's start.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct LaneGaussian<T>(T height, T centre, T sigma)
    where T : unmanaged, ILanes<T>
{
    public readonly T Height = height;
    public readonly T Centre = centre;
    public readonly T Sigma = sigma;

    /// <summary>In each lane, a &lt; b ? yes : no.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneGaussian<T> IfLess(T a, T b, in LaneGaussian<T> yes, in LaneGaussian<T> no) => new(
        T.IfLess(a, b, yes.Height, no.Height),
        T.IfLess(a, b, yes.Centre, no.Centre),
        T.IfLess(a, b, yes.Sigma, no.Sigma));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneGaussian<T> HalfwayTo(in LaneGaussian<T> other) => new(
        (Height + other.Height) * T.All(0.5f),
        (Centre + other.Centre) * T.All(0.5f),
        (Sigma + other.Sigma) * T.All(0.5f));
}

/// <summary>
/// The least-squares Gaussian of a window in each lane: the best matched filter, refined by Levenberg-Marquardt.
/// </summary>
internal sealed unsafe class GaussianPeakFitter<T>(int length)
    where T : unmanaged, ILanes<T>
{
    /// <summary>In bins. A narrower Gaussian is one sample, whatever its width.</summary>
    private const float LeastSigma = 0.5f;

    private const int Steps = 14;

    private readonly MatchedFilter[] _filters = MatchedFilter.Bank(length);

    /// <param name="window">[bin], scaled to about 1, so that the fit's limits suit any units.</param>
    /// <param name="found">
    /// 1 in the lanes where a Gaussian of positive height fits. Elsewhere the fit means nothing.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneGaussian<T> Fit(T* window, out T found)
    {
        LaneGaussian<T> best = BestMatch(window, out found);
        LaneGaussian<T> trial = best;
        T leastSquares = T.All(float.MaxValue);
        for (int iteration = 0; iteration < Steps; iteration++)
        {
            // A trial that is no better is pulled halfway back, which takes the place of a second evaluation.
            LaneGaussian<T> step = GaussNewtonStep(window, trial, out T squares);
            best = LaneGaussian<T>.IfLess(squares, leastSquares, trial, best);
            trial = LaneGaussian<T>.IfLess(squares, leastSquares, TakeBoundedStep(best, step), best.HalfwayTo(trial));
            leastSquares = T.IfLess(squares, leastSquares, squares, leastSquares);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LaneGaussian<T> BestMatch(T* window, out T found)
    {
        T bestMatch = default;
        var best = new LaneGaussian<T>(T.All(1), default, T.All(1));
        foreach (MatchedFilter filter in _filters)
        {
            T match = default;
            T* samples = window + filter.First;
            float[] taps = filter.Taps;
            for (int tap = 0; tap < taps.Length; tap++)
            {
                match = T.MultiplyAdd(samples[tap], T.All(taps[tap]), match);
            }

            T height = match * T.All(1 / filter.Norm);
            var gaussian = new LaneGaussian<T>(height, T.All(filter.Centre), T.All(filter.Sigma));
            best = LaneGaussian<T>.IfLess(bestMatch, match, gaussian, best);
            bestMatch = T.Max(bestMatch, match);
        }

        found = T.IfLess(default, bestMatch, T.All(1), default);
        return best;
    }

    /// <summary>
    /// A step may quarter the height, move the centre by σ, and halve or double σ; all inside the window.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LaneGaussian<T> TakeBoundedStep(in LaneGaussian<T> from, in LaneGaussian<T> step)
    {
        T lastBin = T.All(length - 1);
        T height = T.Max(from.Height + step.Height, from.Height * T.All(0.25f));
        T centre = from.Centre + LaneMath.Clamp(step.Centre, default(T) - from.Sigma, from.Sigma);
        T sigma = LaneMath.Clamp(from.Sigma + step.Sigma, from.Sigma * T.All(0.5f), from.Sigma + from.Sigma);
        return new LaneGaussian<T>(
            height, LaneMath.Clamp(centre, default, lastBin), LaneMath.Clamp(sigma, T.All(LeastSigma), lastBin));
    }

    /// <summary>The damped Gauss-Newton step from a Gaussian, and that Gaussian's sum of squared residuals.</summary>
    /// <remarks>
    /// With z = (bin − centre)/σ and g = exp(−z²/2), the Jacobian's columns are g, g·z and g·z², the last two times
    /// height/σ. So JᵀJ is made of the moments mₙ = Σ g²zⁿ, and Jᵀr of rₙ = Σ g·zⁿ·residual.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LaneGaussian<T> GaussNewtonStep(T* window, in LaneGaussian<T> from, out T residualSquares)
    {
        T m0 = default, m1 = default, m2 = default, m3 = default, m4 = default;
        T r0 = default, r1 = default, r2 = default;
        T squares = default;
        T height = from.Height;
        T stride = T.All(1) / from.Sigma;
        T z = (default(T) - from.Centre) * stride;
        for (int bin = 0; bin < length; bin++)
        {
            T zz = z * z;
            T g = LaneMath.Exp(zz * T.All(-0.5f));
            T gz = g * z;
            T gzz = g * zz;
            T residual = window[bin] - height * g;
            m0 = T.MultiplyAdd(g, g, m0);
            m1 = T.MultiplyAdd(g, gz, m1);
            m2 = T.MultiplyAdd(gz, gz, m2);
            m3 = T.MultiplyAdd(gz, gzz, m3);
            m4 = T.MultiplyAdd(gzz, gzz, m4);
            r0 = T.MultiplyAdd(g, residual, r0);
            r1 = T.MultiplyAdd(gz, residual, r1);
            r2 = T.MultiplyAdd(gzz, residual, r2);
            squares = T.MultiplyAdd(residual, residual, squares);
            z += stride;
        }

        residualSquares = squares;

        // Gaussian elimination of [m0 m1 m2; m1 m2 m3; m2 m3 m4], with its diagonal damped.
        T damping = T.All(1.01f);
        T tiny = T.All(1e-6f);
        T heightPivot = m0 * damping + tiny;
        T centrePivot = m2 * damping + tiny - m1 * m1 / heightPivot;
        T coupling = m3 - m1 * m2 / heightPivot;
        T sigmaPivot = m4 * damping + tiny - m2 * m2 / heightPivot - coupling * coupling / centrePivot;
        T centreRight = r1 - m1 * r0 / heightPivot;
        T sigmaRight = r2 - m2 * r0 / heightPivot - coupling * centreRight / centrePivot;

        // Back substitution. At its least width, a Gaussian that would narrow further moves in height and centre alone.
        T freeWidening = sigmaRight / sigmaPivot;
        T widening = T.IfLess(T.All(LeastSigma), from.Sigma, freeWidening, T.Max(freeWidening, default));
        T delay = (centreRight - coupling * widening) / centrePivot;
        T rise = (r0 - m1 * delay - m2 * widening) / heightPivot;
        T toBins = from.Sigma / height;
        return new LaneGaussian<T>(rise, delay * toBins, widening * toBins);
    }
}
