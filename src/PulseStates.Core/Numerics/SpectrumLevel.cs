using MathNet.Numerics.Distributions;

namespace PulseStates.Core.Numerics;

/// <summary>
/// The level of a spectrum at zero frequency, which is the variance of its series' sum. Modes and nulls can last for much of an
/// observation and leave too few flat waves to average. So the spectrum is taken as white noise plus a process with one time
/// scale, and the level is averaged over all such shapes by how well each fits (Whittle's likelihood).
/// </summary>
/// <param name="Waves">About how many of the slowest waves share that level.</param>
internal readonly record struct SpectrumLevel(double Variance, double Waves)
{
    /// <summary>Fewer waves than this cannot show that no shape fits.</summary>
    private const int LeastWaves = 16;

    /// <summary>The level at zero frequency over the white level.</summary>
    private static readonly double[] Contrasts = [0.5, 0.75, 1.5, 2, 3, 5, 8, 14, 25, 50, 100, 300, 1e3, 1e4];

    /// <summary>Where no shape fits, as with the line of drifting sub-pulses, the faster half of the waves is left out until one does.</summary>
    public static SpectrumLevel Of(double[] series)
    {
        double[] powers = new LongRunVariance(series).Powers(series.Length - 1);
        for (int waves = powers.Length; ; waves /= 2)
        {
            if (Fit(Bands(powers, waves, series.Length), waves) is { } level)
            {
                return level;
            }
        }
    }

    /// <summary>Bands that widen with frequency, which is counted in waves and bends over as a sampled process's does.</summary>
    private static List<Band> Bands(double[] powers, int waves, int length)
    {
        var bands = new List<Band>();
        for (int first = 0, count; first < waves; first += count)
        {
            count = Math.Min(waves - first, Math.Max(1, first / 6));
            bands.Add(new Band(2 * length / Math.PI * double.SinPi((first + (count + 1) / 2.0) / (2 * length)), count, powers.Skip(first).Take(count).Sum()));
        }

        return bands;
    }

    private static SpectrumLevel? Fit(List<Band> bands, int waves)
    {
        if (!(bands.Sum(band => band.Power) > 0))
        {
            return new SpectrumLevel(0, waves);
        }

        // A short series says little either way, and is mostly taken to be white.
        (double whiteChance, double slowest) = waves < 2 * LeastWaves ? (0.85, 2) : (0.8, 1.4);
        List<Shape> shapes = [new(waves, 1)];
        for (double corner = slowest; corner <= waves; corner *= Math.Sqrt(2))
        {
            shapes.AddRange(Contrasts.Select(contrast => new Shape(corner, contrast)));
        }

        double[] totals = new double[shapes.Count], scores = new double[shapes.Count];
        for (int i = 0; i < shapes.Count; i++)
        {
            foreach (Band band in bands)
            {
                double level = shapes[i].At(band.Frequency);
                (totals[i], scores[i]) = (totals[i] + band.Power / level, scores[i] - band.Count * Math.Log(level) / 2);
            }

            scores[i] += Math.Log(i == 0 ? whiteChance : (1 - whiteChance) / (shapes.Count - 1)) - waves * Math.Log(totals[i]) / 2;
        }

        // Dividing by two waves fewer gives the mean variance, so that a miss over its root has unit variance, as Student's t asks.
        int best = Array.IndexOf(scores, scores.Max());
        double[] chances = Array.ConvertAll(scores, score => Math.Exp(score - scores[best]));
        return waves < LeastWaves || Fits(bands, shapes[best], totals[best] / waves)
            ? new SpectrumLevel(chances.Zip(totals, (chance, total) => chance * total).Sum() / chances.Sum() / Math.Max(1, waves - 2), shapes[best].Corner)
            : null;
    }

    private static bool Fits(List<Band> bands, Shape shape, double level)
    {
        // The cube root of a mean of squares is nearly normal (Wilson and Hilferty).
        double[] misses = [.. bands.Select(band =>
            (Math.Cbrt(band.Power / band.Count / (level * shape.At(band.Frequency))) - 1 + 2.0 / 9 / band.Count) / Math.Sqrt(2.0 / 9 / band.Count))];
        return misses.Max() < 3.6 && ChiSquared.CDF(misses.Length, misses.Sum(miss => miss * miss)) < 0.999;
    }

    private readonly record struct Band(double Frequency, int Count, double Power);

    private readonly record struct Shape(double Corner, double Contrast)
    {
        public double At(double frequency) => (1 + (Contrast - 1) / (1 + frequency * frequency / (Corner * Corner))) / Contrast;
    }
}
