using MathNet.Numerics.Distributions;

namespace PulseStates.Core.Numerics;

/// <summary>
/// The level of a spectrum at zero frequency, which is the variance of its series' sum. Modes and nulls can last for
/// much of an observation and leave too few flat waves to average. So the spectrum is taken as white noise plus a
/// process with one time scale, and the level is averaged over all such shapes by how well each fits (Whittle's
/// likelihood).
/// </summary>
/// <param name="Waves">About how many of the slowest waves share that level.</param>
internal readonly record struct SpectrumLevel(double Variance, double Waves)
{
    /// <summary>Fewer waves than this cannot show that no shape fits.</summary>
    private const int LeastWaves = 16;

    /// <summary>The level at zero frequency over the white level.</summary>
    private static readonly double[] Contrasts = [0.5, 0.75, 1.5, 2, 3, 5, 8, 14, 25, 50, 100, 300, 1e3, 1e4];

    /// <summary>
    /// Where no shape fits, as with the line of drifting sub-pulses, the faster half of the waves is left out until one
    /// does.
    /// </summary>
    public static SpectrumLevel Of(double[] series)
    {
        double[] powers = LongRunVariance.WavePowers(series);
        for (int waves = powers.Length; ; waves /= 2)
        {
            if (Fit(Bands(powers, waves, series.Length), waves) is { } level)
            {
                return level;
            }
        }
    }

    /// <summary>
    /// Bands that widen with frequency, which is counted in waves and bends over as a sampled process's does.
    /// </summary>
    private static List<Band> Bands(double[] powers, int waves, int length)
    {
        var bands = new List<Band>();
        for (int first = 0; first < waves; first += bands[^1].Count)
        {
            int count = Math.Min(waves - first, Math.Max(1, first / 6));
            double middle = first + (count + 1) / 2.0;
            double frequency = 2 * length / Math.PI * double.SinPi(middle / (2 * length));
            bands.Add(new Band(frequency, count, powers[first..(first + count)].Sum()));
        }

        return bands;
    }

    private static SpectrumLevel? Fit(List<Band> bands, int waves)
    {
        if (!(bands.Sum(band => band.Power) > 0))
        {
            return new SpectrumLevel(0, waves);
        }

        Candidate[] candidates = Array.ConvertAll(Shapes(waves), shape => Weigh(shape, bands, waves));
        Candidate best = candidates.MaxBy(candidate => candidate.LogChance);
        if (waves >= LeastWaves && !Fits(bands, best.Shape, best.Power / waves))
        {
            return null;
        }

        double Chance(Candidate candidate) => Math.Exp(candidate.LogChance - best.LogChance);
        double power = candidates.Sum(candidate => Chance(candidate) * candidate.Power) / candidates.Sum(Chance);

        // Two waves fewer give the mean variance, so that a miss over its root has unit variance (Student's t).
        return new SpectrumLevel(power / Math.Max(1, waves - 2), best.Shape.Corner);
    }

    /// <summary>White noise first, then each corner with each contrast.</summary>
    private static Shape[] Shapes(int waves)
    {
        // A short series says little either way, and is mostly taken to be white.
        bool isShort = waves < 2 * LeastWaves;
        double whitePrior = isShort ? 0.85 : 0.8;
        var corners = new List<double>();
        for (double corner = isShort ? 2 : 1.4; corner <= waves; corner *= Math.Sqrt(2))
        {
            corners.Add(corner);
        }

        double prior = (1 - whitePrior) / (corners.Count * Contrasts.Length);
        IEnumerable<Shape> ShapesAt(double corner) => Contrasts.Select(contrast => new Shape(corner, contrast, prior));
        return [new Shape(waves, 1, whitePrior), .. corners.SelectMany(ShapesAt)];
    }

    /// <summary>Whittle's likelihood with the level profiled out, times the prior.</summary>
    private static Candidate Weigh(Shape shape, List<Band> bands, int waves)
    {
        double power = 0;
        double logDeterminant = 0;
        foreach (Band band in bands)
        {
            double level = shape.At(band.Frequency);
            power += band.Power / level;
            logDeterminant += band.Count * Math.Log(level);
        }

        return new Candidate(shape, power, Math.Log(shape.Prior) - (logDeterminant + waves * Math.Log(power)) / 2);
    }

    private static bool Fits(List<Band> bands, Shape shape, double level)
    {
        double[] misses = [.. bands.Select(band => NormalScore(band, level * shape.At(band.Frequency)))];
        return misses.Max() < 3.6 && ChiSquared.CDF(misses.Length, misses.Sum(miss => miss * miss)) < 0.999;
    }

    /// <summary>The cube root of a mean of squares is nearly normal (Wilson and Hilferty).</summary>
    private static double NormalScore(Band band, double expected)
    {
        double variance = 2.0 / 9 / band.Count;
        return (Math.Cbrt(band.Power / band.Count / expected) - 1 + variance) / Math.Sqrt(variance);
    }

    private readonly record struct Band(double Frequency, int Count, double Power);

    /// <param name="Power">Of all the waves, each scaled to zero frequency by the shape.</param>
    private readonly record struct Candidate(Shape Shape, double Power, double LogChance);

    /// <summary>White noise plus a Lorentzian, 1 at zero frequency.</summary>
    private readonly record struct Shape(double Corner, double Contrast, double Prior)
    {
        public double At(double frequency)
        {
            double rollOff = 1 + frequency * frequency / (Corner * Corner);
            return (1 + (Contrast - 1) / rollOff) / Contrast;
        }
    }
}
