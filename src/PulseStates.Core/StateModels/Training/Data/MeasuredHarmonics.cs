using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Training.Data;

/// <summary>
/// The harmonics in which the training pulses' mean stands well above its own noise and jitter. In the rest, a template
/// that was made from those pulses matches their noise. It then seems to follow a shift, even in held-out folds, and
/// does not.
/// </summary>
internal sealed class MeasuredHarmonics
{
    /// <summary>
    /// The mean's power over that of its error, so a response is overrated by at most one part in this many.
    /// </summary>
    private const double LeastPowerRatio = 10;

    /// <summary>In radians per bin.</summary>
    private readonly double _cutoff;

    /// <param name="mean">[bin].</param>
    /// <param name="error">[bin]: the same mean with random signs, which is a draw of its error.</param>
    public MeasuredHarmonics(double[] mean, double[] error)
    {
        double[] signal = Powers(mean);
        double[] noise = Powers(error);
        int harmonic = 2;
        while (harmonic < signal.Length && Near(signal, harmonic) > LeastPowerRatio * Near(noise, harmonic))
        {
            harmonic++;
        }

        _cutoff = 2 * Math.PI * harmonic / mean.Length;
    }

    /// <summary>A profile without the other harmonics. The filter is Butterworth's, which rings little.</summary>
    public double[] Of(double[] profile) =>
        Fourier.Filter(profile, frequency => 1 / (1 + Math.Pow(frequency / _cutoff, 12)));

    private static double[] Powers(double[] profile) =>
        Array.ConvertAll(Fourier.Forward(profile), value => Math.Pow(Complex.Abs(value), 2));

    /// <summary>The mean about a harmonic, wide enough to bridge the gaps in the spectrum of a double pulse.</summary>
    private static double Near(double[] powers, int harmonic)
    {
        int reach = Math.Max(3, harmonic / 4);
        return powers[Math.Max(1, harmonic - reach)..Math.Min(powers.Length, harmonic + reach + 1)].Average();
    }
}
