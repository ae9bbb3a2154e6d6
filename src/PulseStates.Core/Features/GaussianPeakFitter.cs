using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Features;

/// <summary>The least-squares Gaussian of one window in each lane: the best of a bank of matched filters, refined by Levenberg-Marquardt.</summary>
internal sealed unsafe class GaussianPeakFitter<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>In bins. A narrower Gaussian is one sample, whatever its width.</summary>
    private const float LeastSigma = 0.5f;
    private const int Steps = 14;

    private readonly int _length;
    private readonly Filter[] _bank;

    public GaussianPeakFitter(int length)
    {
        _length = length;
        var bank = new List<Filter>();
        for (float sigma = 0.75f; sigma <= Math.Max(1, length / 4f); sigma *= 2)
        {
            for (float centre = 0; centre < length; centre += Math.Max(1, MathF.Floor(sigma / 1.5f)))
            {
                int first = Math.Max(0, (int)(centre - 3 * sigma)), end = Math.Min(length, (int)(centre + 3 * sigma) + 2);
                float[] shape = [.. Enumerable.Range(first, end - first).Select(bin => MathF.Exp(-0.5f * MathF.Pow((bin - centre) / sigma, 2)))];
                float norm = MathF.Sqrt(shape.Sum(value => value * value));
                bank.Add(new Filter(centre, sigma, norm, first, Array.ConvertAll(shape, value => value / norm)));
            }
        }

        _bank = [.. bank];
    }

    /// <summary>Centre and σ in bins from the window's start. They mean nothing in a lane whose Found is 0.</summary>
    /// <param name="window">Scaled to about 1, so that the fit's limits suit any units.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (T Centre, T Sigma, T Found) Fit(T* window)
    {
        T best = default, height = T.All(1), centre = default, sigma = T.All(1);
        foreach (Filter filter in _bank)
        {
            T match = default;
            T* samples = window + filter.First;
            foreach (float tap in filter.Taps)
            {
                match = T.MultiplyAdd(*samples++, T.All(tap), match);
            }

            height = T.IfLess(best, match, match * T.All(1 / filter.Norm), height);
            (centre, sigma) = (T.IfLess(best, match, T.All(filter.Centre), centre), T.IfLess(best, match, T.All(filter.Sigma), sigma));
            best = T.Max(best, match);
        }

        // Each step evaluates a trial. One that is no better is pulled halfway back, which takes the place of a second evaluation.
        T trialHeight = height, trialCentre = centre, trialSigma = sigma, least = T.All(float.MaxValue), half = T.All(0.5f), last = T.All(_length - 1);
        for (int step = 0; step < Steps; step++)
        {
            var (squares, up, along, wider) = Step(window, trialHeight, trialCentre, trialSigma);
            (height, centre, sigma) = (T.IfLess(squares, least, trialHeight, height), T.IfLess(squares, least, trialCentre, centre), T.IfLess(squares, least, trialSigma, sigma));
            trialHeight = T.IfLess(squares, least, T.Max(height + up, height * T.All(0.25f)), (height + trialHeight) * half);
            trialCentre = T.IfLess(squares, least, LaneMath.Clamp(centre + LaneMath.Clamp(along, default(T) - sigma, sigma), default, last), (centre + trialCentre) * half);
            T widened = LaneMath.Clamp(LaneMath.Clamp(sigma + wider, sigma * half, sigma + sigma), T.All(LeastSigma), last);
            trialSigma = T.IfLess(squares, least, widened, (sigma + trialSigma) * half);
            least = T.IfLess(squares, least, squares, least);
        }

        return (centre, sigma, T.IfLess(default, best, T.All(1), default));
    }

    /// <summary>The sum of squared residuals, and the damped Gauss-Newton step in height, centre and σ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T Squares, T Height, T Centre, T Sigma) Step(T* window, T height, T centre, T sigma)
    {
        // With g the Gaussian and z = (bin − centre)/σ, the Jacobian is g·(1, z, z²) up to factors, so five moments give JᵀJ.
        T stride = T.All(1) / sigma, z = (default(T) - centre) * stride;
        T m0 = default, m1 = default, m2 = default, m3 = default, m4 = default, r0 = default, r1 = default, r2 = default, squares = default;
        for (int bin = 0; bin < _length; bin++, z += stride)
        {
            T zz = z * z, g = LaneMath.Exp(zz * T.All(-0.5f)), gz = g * z, gzz = g * zz, residual = window[bin] - height * g;
            (m0, m1, m2) = (T.MultiplyAdd(g, g, m0), T.MultiplyAdd(g, gz, m1), T.MultiplyAdd(gz, gz, m2));
            (m3, m4) = (T.MultiplyAdd(gz, gzz, m3), T.MultiplyAdd(gzz, gzz, m4));
            (r0, r1, r2) = (T.MultiplyAdd(g, residual, r0), T.MultiplyAdd(gz, residual, r1), T.MultiplyAdd(gzz, residual, r2));
            squares = T.MultiplyAdd(residual, residual, squares);
        }

        T damping = T.All(1.01f), tiny = T.All(1e-6f), a = m0 * damping + tiny;
        T b = m2 * damping + tiny - m1 * m1 / a, cross = m3 - m1 * m2 / a, c = m4 * damping + tiny - m2 * m2 / a - cross * cross / b;
        T y1 = r1 - m1 * r0 / a, wider = (r2 - m2 * r0 / a - cross * y1 / b) / c;

        // At its least width a Gaussian that would narrow further moves in height and centre alone.
        wider = T.IfLess(T.All(LeastSigma), sigma, wider, T.Max(wider, default));
        T along = (y1 - cross * wider) / b, scale = sigma / height;
        return (squares, (r0 - m1 * along - m2 * wider) / a, along * scale, wider * scale);
    }

    private readonly record struct Filter(float Centre, float Sigma, float Norm, int First, float[] Taps);
}
