using MathNet.Numerics.Statistics;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>A bin and a smoothing scale at which pulses could be sampled.</summary>
/// <param name="Variance">From pulse to pulse, beyond what the noise explains.</param>
/// <param name="Thresholds">Those that enough pulses lie on each side of.</param>
internal sealed record Site(double Sigma, int Bin, double Variance, double[] Thresholds);

/// <summary>Looks at some of the training pulses at every site outside the off-pulse window.</summary>
internal sealed class SiteSurvey
{
    private const int MostRows = 16384;
    private const int MostValues = 1 << 21;

    /// <summary>A step on a sample must be open, and shut, in this many training pulses.</summary>
    private const double LeastOpenings = 40;

    /// <summary>The same for a step on the flux, of which there are few.</summary>
    private const double LeastFluxOpenings = 8;

    /// <summary>Of the mean pulse's peak: a site with this much emission is kept even if it hardly varies.</summary>
    private const double LeastEmission = 0.05;

    private readonly int _rowCount;

    public SiteSurvey(TrainingSet set, TrainingStretch[] stretches, TrainingNoise noise, RunContext context)
    {
        _rowCount = stretches.Sum(stretch => stretch.Sum.PulseCount);
        double[] fluxDirection = FluxDirection(set);
        SmoothingScale[] scales = Array.ConvertAll(set.Sigmas, sigma => AllSites(sigma, set.Windows));
        var everywhere = new DescriptorSet(scales, []) { Filters = [fluxDirection] };
        float[][] values = Describe(set, stretches, everywhere, context);

        var sites = new List<Site>();
        int first = DescriptorLayout.FirstSample;
        foreach (var (scale, noiseVariance) in everywhere.Scales.Zip(noise.Variances))
        {
            sites.AddRange(SitesOf(scale, values[first..(first + scale.Bins.Length)], noiseVariance));
            first += scale.Bins.Length;
        }

        Sites = [.. sites];
        HighestFlux = Extremes(values[^1], LeastFluxOpenings).High / Vectors.Dot(fluxDirection, set.Profile);
    }

    public Site[] Sites { get; }

    /// <summary>In units of the mean: the flux that just enough pulses pass.</summary>
    public double HighestFlux { get; }

    /// <summary>A unit vector, broad so that a pulse's flux hardly depends on where in the window it falls.</summary>
    public static double[] FluxDirection(TrainingSet set) =>
        Vectors.Unit(Vectors.Centred(GaussianSmoothing.Of(set.Profile, set.PulseWidth)));

    private static SmoothingScale AllSites(double sigma, PulseWindows windows)
    {
        int spacing = (int)Math.Round(1.4 * sigma);
        bool IsSite(int bin) => (bin - windows.BinCount / 2) % spacing == 0 && !windows.OffPulse.Contains(bin);
        return new SmoothingScale(sigma, 0, [.. Enumerable.Range(0, windows.BinCount).Where(IsSite)], [], []);
    }

    /// <summary>[descriptor][row], for stretches spread over the training set.</summary>
    private float[][] Describe(
        TrainingSet set, TrainingStretch[] stretches, DescriptorSet descriptors, RunContext context)
    {
        using PulseDescriber describer = PulseDescriber.Of(descriptors, set.Rows.BinCount);
        int every = 1 + _rowCount / Math.Clamp(MostValues / descriptors.Count(), 1, MostRows);
        TrainingStretch[] used = [.. stretches.Where((_, i) => i % every == 0)];
        int rowCount = used.Sum(stretch => stretch.Count);
        float[][] values = [.. Enumerable.Range(0, descriptors.Count()).Select(_ => new float[rowCount])];
        float[][] buffer = set.Rows.NewBuffer(PulseDescriber.Capacity, intensityOnly: true);
        int filled = 0;
        foreach (TrainingStretch stretch in used)
        {
            var filters = new DescriptorFilters(descriptors, set.Template, stretch.Shift);
            var reading = new PulseReading(filters, stretch.Scale, stretch.NoiseVariances, 1);
            for (int done = 0; done < stretch.Count; done += PulseDescriber.Capacity)
            {
                context.Token.ThrowIfCancellationRequested();
                int count = Math.Min(PulseDescriber.Capacity, stretch.Count - done);
                describer.Describe(set.Rows.Read(stretch.First + done, count, buffer), reading);
                for (int descriptor = 0; descriptor < values.Length; descriptor++)
                {
                    describer.Row(descriptor, count).CopyTo(values[descriptor].AsSpan(filled));
                }

                filled += count;
            }
        }

        return values;
    }

    /// <summary>
    /// The values that so many of all the training pulses are below, and above. The samples are reordered.
    /// </summary>
    private (double Low, double High) Extremes(float[] samples, double pulses)
    {
        int rank = Math.Min(samples.Length / 2, (int)Math.Max(4, pulses * samples.Length / _rowCount));
        double low = ArrayStatistics.OrderStatisticInplace(samples, rank + 1);
        double high = ArrayStatistics.OrderStatisticInplace(samples, samples.Length - rank);
        return (low, high);
    }

    private IEnumerable<Site> SitesOf(SmoothingScale scale, float[][] values, double noiseVariance)
    {
        // Thresholds stand an octave apart, from just above the noise.
        (double Low, double High)[] ranges = Array.ConvertAll(values, samples => Extremes(samples, LeastOpenings));
        double top = ranges.Select(range => range.High).DefaultIfEmpty().Max();
        double lowest = Math.Max(2.2 * Math.Sqrt(noiseVariance), top / 24);
        IEnumerable<double> octaves = Enumerable.Range(0, 5).Select(octave => lowest * (1 << octave));
        double[] thresholds = [.. octaves.Where(threshold => threshold > 0)];

        for (int site = 0; site < values.Length; site++)
        {
            var (mean, rms) = Robust.ClippedMoments(values[site], limit: double.PositiveInfinity, passes: 1);
            double excess = rms * rms - noiseVariance * (1.05 + 3 * Math.Sqrt(2.0 / values[site].Length));
            var (low, high) = ranges[site];
            if (excess > 0 || mean > LeastEmission)
            {
                double[] useful = excess > 0 ? Array.FindAll(thresholds, level => level > low && level < high) : [];
                yield return new Site(scale.Sigma, scale.Bins[site], excess, useful);
            }
        }
    }
}
