using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>
/// Chooses the descriptors: samples where there is emission, and soft steps where pulses differ. It never looks at
/// arrival times.
/// </summary>
internal static class DescriptorDesigner
{
    /// <summary>Fewer rows cannot calibrate steps on samples.</summary>
    public const int LeastRowsForSteps = 1000;

    private const int LeastRowsForFluxSteps = 400;
    private const int MostSamples = 160;
    private const int MostPolarizedSamples = 24;
    private const int MostSteps = 420;
    private const int RowsPerStep = 20;
    private const int MostStateSteps = 12;

    /// <summary>
    /// A smaller state's template remembers the noise of its own pulses, which cross-validation would take for a gain.
    /// </summary>
    private const double LeastStateRows = 1000;

    /// <summary>The smoothing of each broad filter, in pulse widths.</summary>
    private static readonly double[] BroadSmoothings = [0.5, 1, 2];

    /// <summary>In units of the mean flux.</summary>
    private static readonly double[] FluxThresholds = [0.75, 1.5, 3, 6, 12, 24];

    /// <param name="stretches">Those that the first level serves.</param>
    /// <param name="stokes">
    /// [Stokes][bin]: the portrait's reference profile in the model's units; null for total intensity.
    /// </param>
    public static DescriptorSet Design(
        TrainingSet set,
        TrainingStretch[] stretches,
        TrainingNoise noise,
        PulseState[] states,
        double[][]? stokes,
        RunContext context)
    {
        int rows = stretches.Sum(stretch => stretch.Sum.PulseCount);
        var survey = new SiteSurvey(set, stretches, noise, context);
        SmoothingScale[] scales = IntensityScales(survey.Sites, set.Sigmas, noise, rows);
        ProjectionStep[] fluxSteps = rows < LeastRowsForFluxSteps ? [] : FluxSteps(set, survey.HighestFlux);
        ProjectionStep[] stateSteps = rows < LeastRowsForSteps ? [] : StateSteps(states, rows);
        IEnumerable<SmoothingScale> polarized = stokes is null ? [] : PolarizedScales(scales);
        return new DescriptorSet([.. scales, .. polarized], [.. stateSteps, .. fluxSteps])
        {
            Filters = BroadFilters(set),
            PolarizedSlope = stokes is null ? null : MatrixTemplateFilter(stokes),
        };
    }

    /// <summary>Where there is not room for all, the sites at which pulses vary most come first.</summary>
    private static SmoothingScale[] IntensityScales(Site[] sites, double[] sigmas, TrainingNoise noise, int rows)
    {
        Site[] kept = [.. sites.OrderByDescending(site => site.Variance * Math.Sqrt(site.Sigma)).Take(MostSamples)];
        int room = rows < LeastRowsForSteps ? 0 : Math.Min(MostSteps, rows / RowsPerStep);
        for (int i = 0; i < kept.Length; i++)
        {
            room -= kept[i].Thresholds.Length;
            kept[i] = room >= 0 ? kept[i] : kept[i] with { Thresholds = [] };
        }

        SmoothingScale ScaleOf(double sigma, double noiseVariance)
        {
            Site[] own = [.. kept.Where(site => site.Sigma == sigma).OrderBy(site => site.Bin)];
            int[] stepSamples = [.. own.SelectMany((site, sample) => site.Thresholds.Select(_ => sample))];
            double[] thresholds = [.. own.SelectMany(site => site.Thresholds)];
            int[] bins = Array.ConvertAll(own, site => site.Bin);
            return new SmoothingScale(sigma, noiseVariance, bins, stepSamples, thresholds);
        }

        return [.. sigmas.Zip(noise.Variances, ScaleOf)];
    }

    /// <summary>
    /// Q, U and V are sampled where total intensity is, at the finest scale that needs few enough samples.
    /// </summary>
    private static IEnumerable<SmoothingScale> PolarizedScales(SmoothingScale[] intensity)
    {
        static bool HasFew(SmoothingScale scale) => scale.Bins.Length is > 0 and <= 2 * MostPolarizedSamples;
        SmoothingScale like = intensity.FirstOrDefault(HasFew) ?? intensity[^1];
        SmoothingScale linear = like with { StepSamples = [], StepThresholds = [] };
        return Enumerable.Range(1, 3).Select(stokes => linear with { Stokes = stokes });
    }

    /// <summary>
    /// The template's slope in four Stokes parameters, less what a change of the receiver could mimic; 1 for a shift of
    /// a bin.
    /// </summary>
    private static double[][] MatrixTemplateFilter(double[][] stokes)
    {
        int bins = stokes[0].Length;
        double[][] centred = Array.ConvertAll(stokes, Vectors.Centred);
        double[] Through(Mueller change) =>
        [
            .. from row in Enumerable.Range(0, 4)
               from bin in Enumerable.Range(0, bins)
               select Enumerable.Range(0, 4).Sum(column => change[row, column] * centred[column][bin]),
        ];

        double[] slope = [.. stokes.SelectMany(Fourier.Derivative)];
        double[] filter = Vectors.Without(slope, Array.ConvertAll(Mueller.Generators, Through));
        return [.. Vectors.Scaled(filter, -1 / Vectors.Dot(filter, slope)).Chunk(bins)];
    }

    /// <summary>
    /// The template's well-measured slope; then the mean pulse and its slope, smoothed, less the template's.
    /// </summary>
    private static double[][] BroadFilters(TrainingSet set)
    {
        double[] measured = set.Harmonics.Of(set.Template);
        double[][] conventional = [Fourier.Derivative(measured), Vectors.Centred(measured)];
        List<double[]> filters = [Vectors.Unit(conventional[0])];
        foreach (double widths in BroadSmoothings)
        {
            double[] smooth = Vectors.Centred(GaussianSmoothing.Of(set.Profile, widths * set.PulseWidth));
            filters.Add(Vectors.Unit(Vectors.Without(Fourier.Derivative(smooth), conventional)));
            filters.Add(Vectors.Unit(Vectors.Without(smooth, conventional)));
        }

        return [.. filters];
    }

    /// <summary>
    /// With these a pulse's weight can depend on its flux, so that a giant pulse need not carry a piece.
    /// </summary>
    private static ProjectionStep[] FluxSteps(TrainingSet set, double highestFlux)
    {
        double[] direction = SiteSurvey.FluxDirection(set);
        double[] slope = Vectors.Unit(Vectors.Without(Fourier.Derivative(set.Profile), direction));
        double meanFlux = Vectors.Dot(direction, set.Profile);
        ProjectionStep StepAt(double flux) =>
            new(direction, flux * meanFlux, DescriptorLayout.StepSoftness * flux * meanFlux, slope) { IsOnFlux = true };

        return [.. FluxThresholds.Where(flux => meanFlux > 0 && flux < highestFlux).Select(StepAt)];
    }

    /// <summary>A state's step opens halfway from the mean pulse to the state's template.</summary>
    private static ProjectionStep[] StateSteps(PulseState[] states, int rows)
    {
        IEnumerable<double[]> parts = states.Select(state => Vectors.Scaled(state.Template, state.Fraction));
        double[] mean = parts.Aggregate((a, b) => Vectors.Plus(a, b));
        IEnumerable<PulseState> large = states.Where(state => state.Fraction * rows >= LeastStateRows);
        var steps = new List<ProjectionStep>();
        foreach (PulseState state in large.OrderByDescending(state => state.Fraction).Take(MostStateSteps))
        {
            double[] difference = Vectors.Centred(Vectors.Plus(state.Template, mean, -1));
            double distance = Vectors.Length(difference);
            if (distance > 1e-3)
            {
                double[] direction = Vectors.Unit(difference);
                double[] shape = state.Template.Any(value => value != 0) ? state.Template : mean;
                double[] slope = Vectors.Unit(Vectors.Without(Fourier.Derivative(shape), direction));
                double halfway = Vectors.Dot(direction, mean) + distance / 2;
                steps.Add(new ProjectionStep(direction, halfway, distance / 4, slope));
            }
        }

        return [.. steps];
    }
}
