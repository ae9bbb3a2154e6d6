using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Input;

/// <summary>Where the pulses of a two-dimensional array are.</summary>
internal enum Orientation
{
    Lines,
    Columns,

    /// <summary>Read as lines, though the columns look more like pulses.</summary>
    Doubtful,
}

/// <summary>
/// Tells which way round a bare stack of pulses is, since tables and arrays come both ways. Averaged over its pulses a
/// stack gives a profile, which is smooth and has a peak. Averaged over its bins it gives the pulses' energies, which
/// are rougher, and whose peaks a median removes, since most bins are off the pulse.
/// </summary>
internal static class StackOrientation
{
    // Stacks with other shapes are taken as they are.
    private const int FewestPulses = 4;
    private const int FewestBins = 16;
    private const int MostBins = 1 << 14;
    private const int MostValues = 1 << 24;

    /// <summary>In standard deviations of the profile: a peak that noise does not make.</summary>
    private const double Prominent = 6;

    /// <summary>
    /// Neighboring bins of a smooth profile correlate by so much, and by so many times what chance gives.
    /// </summary>
    private const double LeastCorrelation = 0.4;
    private const double LeastSignificance = 2.5;

    /// <summary>A profile is plainly the smoother if it has under this part of the other's roughness.</summary>
    private const double Smoother = 0.6;

    public static bool CanTell(long lines, long columns) =>
        lines is >= FewestBins and <= MostBins && columns >= FewestPulses && lines * columns <= MostValues;

    /// <param name="cells">[line, column].</param>
    public static Orientation Of(ReadOnlyMemory<float> cells, int columns)
    {
        int lines = cells.Length / columns;
        if (!CanTell(lines, columns))
        {
            return Orientation.Lines;
        }

        var asLines = new Reading(cells, columns);
        var asColumns = new Reading(Transposed.Of(cells.Span, columns), lines);
        if (asLines.IsSmooth && !asColumns.IsSmooth)
        {
            return Orientation.Lines;
        }

        return Judge(asLines, asColumns);
    }

    public static string[] Warnings(Orientation orientation, int lines, int columns) => orientation switch
    {
        Orientation.Columns =>
            [Invariant($"has a pulse in each column, to judge by its values: {columns} pulses of {lines} bins.")],
        Orientation.Doubtful =>
        [
            Invariant($"is read as {lines} pulses of {columns} bins, but its columns look more like pulses. ")
            + "If each column is one, transpose it.",
        ],
        _ => [],
    };

    private static Orientation Judge(Reading asLines, Reading asColumns)
    {
        double linesPeak = asLines.MedianPeak();
        double columnsPeak = asColumns.MedianPeak();
        bool columnsAreSmoother = asColumns.IsSmooth && asColumns.Roughness < Smoother * asLines.Roughness;

        // A pulse that most lines have at one phase is not overruled: bursts and drifting baselines do not fake one.
        if (linesPeak >= Prominent)
        {
            return columnsAreSmoother && columnsPeak > linesPeak ? Orientation.Doubtful : Orientation.Lines;
        }

        bool looksLikeProfile = columnsAreSmoother || (asColumns.IsSmooth && !asLines.IsSmooth);
        if (looksLikeProfile && Math.Max(columnsPeak, asColumns.MeanPeak) >= Prominent)
        {
            return Orientation.Columns;
        }

        bool hasBetterPeak = columnsPeak >= Math.Max(Prominent, asLines.MeanPeak);
        bool mayBeWideProfile = looksLikeProfile && asLines.MeanPeak < Prominent;
        return hasBetterPeak || mayBeWideProfile ? Orientation.Doubtful : Orientation.Lines;
    }

    /// <summary>
    /// The height of the best running sum above the median, in robust standard deviations of such sums.
    /// </summary>
    /// <param name="leastNoise">Of one bin. Medians of whole numbers can agree so well that they show none.</param>
    private static double Peak(double[] profile, double leastNoise = 0)
    {
        double noise = Math.Max(Spread(profile), leastNoise);
        double best = 0;
        for (int width = 1; width <= Math.Max(1, profile.Length / 8); width *= 2)
        {
            double[] sums = Circular.RunningSums(profile, width);
            double height = sums.Max() - Robust.Median(sums);
            double spread = Math.Max(Spread(sums), noise * Math.Sqrt(width));
            best = Math.Max(best, height > 0 ? height / spread : 0);
        }

        return best;
    }

    private static double[] Doubles(ReadOnlyMemory<float> values) =>
        Array.ConvertAll(values.ToArray(), value => (double)value);

    private static double Spread(double[] values)
    {
        double median = Robust.Median(values);
        return Robust.SigmaPerMad * Robust.Median(values.Select(value => Math.Abs(value - median)));
    }

    /// <summary>The stack taken one way round.</summary>
    private sealed class Reading
    {
        private readonly ReadOnlyMemory<float>[] _pulses;
        private readonly double[] _mean;

        /// <param name="cells">[pulse, bin]. Pulses that are not finite throughout are left out.</param>
        public Reading(ReadOnlyMemory<float> cells, int bins)
        {
            IEnumerable<ReadOnlyMemory<float>> all =
                Enumerable.Range(0, cells.Length / bins).Select(pulse => cells.Slice(pulse * bins, bins));
            _pulses = [.. all.Where(pulse => TensorPrimitives.IsFiniteAll(pulse.Span))];
            _mean = new double[bins];
            foreach (ReadOnlyMemory<float> pulse in _pulses)
            {
                Rows.Accumulate(_mean, pulse.Span, 1.0 / _pulses.Length);
            }

            TensorPrimitives.Subtract(_mean, _mean.Average(), _mean);
            double covariance = TensorPrimitives.Dot<double>(_mean.AsSpan(1), _mean.AsSpan(..^1));
            double correlation = covariance / TensorPrimitives.SumOfSquares<double>(_mean);
            Roughness = 1 - correlation;
            IsSmooth = correlation >= Math.Max(LeastCorrelation, LeastSignificance / Math.Sqrt(bins));
        }

        /// <summary>0 if neighboring bins of the mean profile are alike, and 1 if they are independent.</summary>
        public double Roughness { get; }

        public bool IsSmooth { get; }

        public double MeanPeak => Peak(_mean);

        /// <summary>The peak of each bin's median over the pulses, after each pulse has lost its own median.</summary>
        public double MedianPeak()
        {
            if (_pulses.Length == 0)
            {
                return 0;
            }

            double[] baselines = Array.ConvertAll(_pulses, pulse => Robust.Median(Doubles(pulse)));
            var profile = new double[_mean.Length];
            for (int bin = 0; bin < profile.Length; bin++)
            {
                profile[bin] = Robust.Median(_pulses.Select((pulse, index) => pulse.Span[bin] - baselines[index]));
            }

            double noiseOfMean = Spread(Doubles(_pulses[_pulses.Length / 2])) / Math.Sqrt(_pulses.Length);
            return Peak(profile, noiseOfMean);
        }
    }
}
