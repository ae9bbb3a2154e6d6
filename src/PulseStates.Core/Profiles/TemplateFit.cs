using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>
/// Taylor's (1992) least-squares match of a template to a profile, on all harmonics but DC and Nyquist.
/// </summary>
/// <param name="Shift">Bins by which the profile is later than the template, within half a turn.</param>
/// <param name="Scale">The factor from the template to the profile.</param>
/// <param name="Norm">The root of the template's sum of squares about its mean.</param>
/// <param name="SlopeNorm">The same of its slope per bin.</param>
/// <param name="ResidualVariance">The variance per bin of what the template does not explain.</param>
internal readonly record struct TemplateFit(
    double Shift, double Scale, double Norm, double SlopeNorm, double ResidualVariance)
{
    private const int LagsPerBin = 4;
    private const int MostNewtonSteps = 30;

    /// <summary>A lag whose log-likelihood is this far below the best one's has no chance.</summary>
    private const double Hopeless = 30;

    /// <summary>
    /// The match over the rms of the residual's matches at all shifts: the S/N, if the noise need not be white.
    /// </summary>
    public double Prominence { get; init; }

    /// <summary>In bins: the σ of a Gaussian as sharp as the template.</summary>
    public double PulseWidth => Norm / SlopeNorm / Math.Sqrt(2);

    /// <summary>[lag]: the scale that the template would have at each shift.</summary>
    private double[] Scales { get; init; } = [];

    /// <summary>In bins: how far the correlation's main peak reaches to each side.</summary>
    private double MainLobe => 2 * Norm / SlopeNorm;

    /// <param name="near">
    /// A shift known to a quarter of a turn, so that an interpulse cannot pass for the pulse.
    /// </param>
    public static TemplateFit Of(double[] profile, double[] template, double? near = null)
    {
        int bins = profile.Length;
        int lastHarmonic = (bins - 1) / 2;
        Complex[] data = Fourier.Forward(profile);
        Complex[] model = Fourier.Forward(template);
        var cross = new Complex[lastHarmonic + 1];
        double power = 0;
        double slopePower = 0;
        for (int k = 1; k <= lastHarmonic; k++)
        {
            cross[k] = data[k] * Complex.Conjugate(model[k]);
            power += Power(model[k]);
            slopePower += Power(model[k]) * k * k;
        }

        // The correlation at quarter bins finds the right peak, however narrow or double the template.
        double[] correlation = Fourier.Inverse(cross, LagsPerBin * bins);
        double radiansPerLag = 2 * Math.PI / correlation.Length;
        double angle = Refine(cross, radiansPerLag * BestLag(correlation, near), radiansPerLag);
        double scale = power > 0 ? CorrelationAt(cross, angle).Value / power : 0;

        double residualPower = 0;
        double strayPower = 0;
        for (int k = 1; k <= lastHarmonic; k++)
        {
            Complex residual = data[k] - model[k] * Complex.FromPolarCoordinates(scale, -k * angle);
            residualPower += Power(residual);
            strayPower += Power(residual) * Power(model[k]);
        }

        DoubleRows.Scale(correlation, 2 * bins / power);
        return new TemplateFit(
            Shift: Circular.Nearest(angle * bins / (2 * Math.PI), bins),
            Scale: scale,
            Norm: Math.Sqrt(2 * power / bins),
            SlopeNorm: Math.Sqrt(2 * slopePower / bins) * 2 * Math.PI / bins,
            ResidualVariance: residualPower / (bins * Math.Max(1.0, lastHarmonic - 1)))
        {
            Prominence = scale * power / Math.Sqrt(strayPower / 2),
            Scales = correlation,
        };
    }

    /// <summary>The error of the shift in bins, from white noise of this rms.</summary>
    public double ShiftError(double noise) => noise / (Scale * SlopeNorm);

    public double SignalToNoise(double noise) => Scale > 0 ? Scale * Norm / noise : 0;

    /// <summary>
    /// In bins: the rms distance to other peaks of the correlation, by how likely white noise makes each. It is nothing
    /// for a clear pulse, and a good part of a turn for noise or for two components that could be taken for each other.
    /// </summary>
    public double Ambiguity(double noise)
    {
        double best = SignalToNoise(noise);
        double totalChance = 0;
        double squares = 0;
        for (int lag = 0; lag < Scales.Length; lag++)
        {
            double strength = Math.Max(0, Scales[lag]) * Norm / noise;
            double deficit = (best * best - strength * strength) / 2;
            if (deficit < Hopeless)
            {
                double chance = Math.Exp(-deficit);
                double distance = DistanceTo(lag);
                totalChance += chance;
                squares += distance > MainLobe ? chance * distance * distance : 0;
            }
        }

        return squares > 0 ? Math.Sqrt(squares / Math.Max(1, totalChance)) : 0;
    }

    /// <summary>
    /// The best other peak of the correlation: its height over this one's, and its distance in bins; or zeros.
    /// </summary>
    public (double Match, double Distance) Rival()
    {
        (double Match, double Distance) best = default;
        int count = Scales.Length;
        for (int lag = 0; lag < count; lag++)
        {
            bool isPeak = Scales[lag] >= Math.Max(Scales[(lag + 1) % count], Scales[(lag + count - 1) % count]);
            if (isPeak && Scales[lag] > best.Match * Scale && DistanceTo(lag) > MainLobe)
            {
                best = (Scales[lag] / Scale, DistanceTo(lag));
            }
        }

        return best;
    }

    private static double Power(Complex harmonic) =>
        harmonic.Real * harmonic.Real + harmonic.Imaginary * harmonic.Imaginary;

    private static int BestLag(double[] correlation, double? near)
    {
        if (near is not { } known)
        {
            return Extremes.IndexOfMax(correlation);
        }

        int quarterTurn = correlation.Length / 4;
        int knownLag = (int)Math.Round(LagsPerBin * known);
        IEnumerable<int> lags = Enumerable.Range(knownLag - quarterTurn, 2 * quarterTurn + 1);
        return lags.MaxBy(lag => correlation[Circular.Index(lag, correlation.Length)]);
    }

    /// <summary>Newton's method on the correlation, in radians of a turn.</summary>
    private static double Refine(Complex[] cross, double angle, double longestStep)
    {
        for (int iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            var (_, slope, curvature) = CorrelationAt(cross, angle);
            double step = curvature < 0 ? Math.Clamp(-slope / curvature, -longestStep, longestStep) : 0;
            angle += step;
            if (Math.Abs(step) < 1e-9 * longestStep)
            {
                break;
            }
        }

        return angle;
    }

    /// <summary>Re Σ cross[k]·exp(ik·angle), and its first two derivatives.</summary>
    private static (double Value, double Slope, double Curvature) CorrelationAt(Complex[] cross, double angle)
    {
        Complex step = Complex.FromPolarCoordinates(1, angle);
        Complex phasor = step;
        double value = 0;
        double slope = 0;
        double curvature = 0;
        for (int k = 1; k < cross.Length; k++)
        {
            Complex term = cross[k] * phasor;
            value += term.Real;
            slope -= k * term.Imaginary;
            curvature -= (double)k * k * term.Real;
            phasor *= step;
        }

        return (value, slope, curvature);
    }

    private double DistanceTo(int lag) =>
        Math.Abs(Circular.Nearest((double)lag / LagsPerBin - Shift, Scales.Length / LagsPerBin));
}
