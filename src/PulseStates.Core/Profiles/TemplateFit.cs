using System.Numerics;
using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>Taylor's (1992) least-squares match of a template to a profile, on all harmonics but DC and Nyquist.</summary>
/// <param name="Shift">Bins by which the profile is later than the template, within half a turn.</param>
/// <param name="Scale">The factor from the template to the profile.</param>
/// <param name="Norm">The root of the template's sum of squares about its mean.</param>
/// <param name="SlopeNorm">The same of its slope per bin.</param>
/// <param name="ResidualVariance">The variance per bin of what the template does not explain.</param>
internal readonly record struct TemplateFit(double Shift, double Scale, double Norm, double SlopeNorm, double ResidualVariance)
{
    /// <summary>The match over the rms of the residual's matches at all shifts: the signal-to-noise ratio, if the noise need not be white.</summary>
    public double Prominence { get; init; }

    /// <summary>[quarter bin]: the scale that the template would have at each shift.</summary>
    private double[] Scales { get; init; } = [];

    /// <summary>
    /// In bins: the rms distance to other peaks of the correlation, by how likely each is. It is nothing for a clear pulse, and
    /// a good part of a turn for noise or for two components that could be taken for each other.
    /// </summary>
    public double Ambiguity(double noise)
    {
        double best = SignalToNoise(noise), lobe = 2 * Norm / SlopeNorm, total = 0, squares = 0;
        for (int i = 0; i < Scales.Length; i++)
        {
            double strength = Math.Max(0, Scales[i]) * Norm / noise, deficit = (best * best - strength * strength) / 2;
            if (deficit < 30)
            {
                double chance = Math.Exp(-deficit), distance = Circular.Nearest(i / 4.0 - Shift, Scales.Length / 4);
                (total, squares) = (total + chance, squares + (Math.Abs(distance) > lobe ? chance * distance * distance : 0));
            }
        }

        return squares > 0 ? Math.Sqrt(squares / Math.Max(1, total)) : 0;
    }

    /// <summary>The best other peak of the correlation: its height over this one's, and how many bins away it is. Zeros if there is none.</summary>
    public (double Match, double Distance) Rival()
    {
        (double Match, double Distance) best = default;
        for (int i = 0, count = Scales.Length; i < count; i++)
        {
            double distance = Math.Abs(Circular.Nearest(i / 4.0 - Shift, count / 4));
            if (distance > 2 * Norm / SlopeNorm && Scales[i] > best.Match * Scale && Scales[i] >= Math.Max(Scales[(i + 1) % count], Scales[(i + count - 1) % count]))
            {
                best = (Scales[i] / Scale, distance);
            }
        }

        return best;
    }

    /// <summary>The error of the shift in bins, from white noise of this rms.</summary>
    public double ShiftError(double noise) => noise / (Scale * SlopeNorm);

    public double SignalToNoise(double noise) => Scale > 0 ? Scale * Norm / noise : 0;

    /// <param name="near">A shift that is known to within a quarter of a turn, so that an interpulse cannot pass for the pulse.</param>
    public static TemplateFit Of(double[] profile, double[] template, double? near = null)
    {
        int bins = profile.Length, last = (bins - 1) / 2;
        Complex[] data = Fourier.Forward(profile), model = Fourier.Forward(template);
        var cross = new Complex[last + 1];
        double power = 0, slopePower = 0;
        for (int k = 1; k <= last; k++)
        {
            cross[k] = data[k] * Complex.Conjugate(model[k]);
            double square = model[k].Real * model[k].Real + model[k].Imaginary * model[k].Imaginary;
            power += square;
            slopePower += square * k * k;
        }

        // The correlation at quarter bins finds the right peak, however narrow or double the template; Newton refines it.
        double step = 2 * Math.PI / (4 * bins);
        double[] scales = Fourier.Inverse(cross, 4 * bins);
        double angle = step * (near is { } known
            ? Enumerable.Range((int)Math.Round(4 * known) - bins, 2 * bins + 1).MaxBy(i => scales[Circular.Index(i, scales.Length)])
            : TensorPrimitives.IndexOfMax<double>(scales));
        TensorPrimitives.Multiply(scales, 2 * bins / power, scales);
        for (int iteration = 0; iteration < 30; iteration++)
        {
            var (_, slope, curvature) = Correlation(cross, angle);
            double move = curvature < 0 ? Math.Clamp(-slope / curvature, -step, step) : 0;
            angle += move;
            if (Math.Abs(move) < 1e-9 * step)
            {
                break;
            }
        }

        double scale = power > 0 ? Correlation(cross, angle).Value / power : 0, residual = 0, stray = 0;
        for (int k = 1; k <= last; k++)
        {
            Complex gap = data[k] - model[k] * Complex.FromPolarCoordinates(scale, -k * angle);
            double square = gap.Real * gap.Real + gap.Imaginary * gap.Imaginary;
            (residual, stray) = (residual + square, stray + square * (model[k].Real * model[k].Real + model[k].Imaginary * model[k].Imaginary));
        }

        return new TemplateFit(
            Circular.Nearest(angle * bins / (2 * Math.PI), bins),
            scale,
            Math.Sqrt(2 * power / bins),
            Math.Sqrt(2 * slopePower / bins) * 2 * Math.PI / bins,
            residual / (bins * Math.Max(1.0, last - 1)))
        { Prominence = scale * power / Math.Sqrt(stray / 2), Scales = scales };
    }

    private static (double Value, double Slope, double Curvature) Correlation(Complex[] cross, double angle)
    {
        Complex step = Complex.FromPolarCoordinates(1, angle), turn = step;
        double value = 0, slope = 0, curvature = 0;
        for (int k = 1; k < cross.Length; k++, turn *= step)
        {
            Complex term = cross[k] * turn;
            (value, slope, curvature) = (value + term.Real, slope - k * term.Imaginary, curvature - (double)k * k * term.Real);
        }

        return (value, slope, curvature);
    }
}
