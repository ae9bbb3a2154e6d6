using System.Buffers;
using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>One way to turn moments into weights.</summary>
/// <param name="UsesSteps">False for weights that are linear in the pulse.</param>
/// <param name="UsesPolarization">Whether samples of Q, U and V get weights.</param>
/// <param name="Ridge">
/// How hard the weights are drawn towards conventional timing; if infinite, only the broad descriptors are left.
/// </param>
/// <param name="RunShare">The part of the covariance that comes from runs of rows.</param>
/// <param name="DayShare">How many times the covariance of whole days is added.</param>
internal readonly record struct WeightSetting(
    bool UsesSteps, bool UsesPolarization, double Ridge, double RunShare, double DayShare);

/// <summary>
/// The weights w of least wᵀCw that follow a shift one for one (w·g = 1) and ignore a change of flux (w·f = 0). C is
/// the descriptors' covariance, plus the cost of a bias in each nuisance case, plus the ridge penalty.
/// </summary>
internal sealed class WeightSolver
{
    /// <summary>A bias in a nuisance case costs as much as this many times its square in a row's variance.</summary>
    private const double NuisanceCost = 10;

    /// <summary>The broad descriptors are few and likely to pay, so their ridge stops here.</summary>
    private const double BroadRidge = 0.02;

    private readonly DescriptorMoments _moments;
    private readonly DescriptorSet _descriptors;
    private readonly double[] _rowProducts;
    private readonly double[] _runProducts;
    private readonly double[] _dayProducts;

    /// <summary>[descriptor].</summary>
    private readonly Penalty[] _penalties;

    /// <summary>[fold][descriptor]: Σ weight·g.</summary>
    private readonly double[][] _responses;

    public WeightSolver(DescriptorMoments moments, DescriptorSet descriptors)
    {
        _moments = moments;
        _descriptors = descriptors;
        _rowProducts = Total(moments.RowProducts);
        _runProducts = Total(moments.RunProducts);
        _dayProducts = Total(moments.DayProducts);
        _responses = Array.ConvertAll(moments.Plan.Folds, fold => moments.Sum(moments.Response, fold));
        _penalties = Penalties();
    }

    /// <summary>
    /// The template's slope keeps its conventional weight, and its well-measured part is free instead: see
    /// <see cref="Data.MeasuredHarmonics"/>. The polarized slope has no such stand-in.
    /// </summary>
    private bool PinsSlope => _descriptors.PolarizedSlope is null;

    /// <summary>
    /// [descriptor], up to the last that the setting could use; null if the moments allow no solution.
    /// </summary>
    /// <param name="heldOut">The fold to leave out, if any.</param>
    public double[]? Solve(WeightSetting setting, int? heldOut = null)
    {
        int count = setting.UsesSteps ? _descriptors.Count() : _descriptors.LinearCount();
        int[] free = [.. Enumerable.Range(0, count).Where(descriptor => IsFree(descriptor, setting))];
        using IMemoryOwner<double> matrix = MemoryPool<double>.Shared.Rent(free.Length * free.Length);
        double[] withSlope = SetCovariance(matrix.Memory.Span, setting, free, heldOut);
        if (!Cholesky.TryFactor(matrix.Memory.Span, free.Length))
        {
            return null;
        }

        double[] Inverse(double[] vector)
        {
            double[] solved = [.. vector];
            Cholesky.Solve(matrix.Memory.Span, solved);
            return solved;
        }

        // Start from the weights that cancel most of the pinned slope's variance.
        double[] response = MeanResponse(heldOut);
        double pinned = PinsSlope ? 1 / response[DescriptorLayout.Slope] : 0;
        double[] solution = Vectors.Scaled(Inverse(withSlope), -pinned);

        // Meet w·f = 0 and then w·g = 1, each along the direction that costs least.
        double[] g = Pick(response, free);
        double[] f = Pick(_moments.FluxResponse, free);
        double[] alongFlux = Inverse(f);
        alongFlux = Vectors.Scaled(alongFlux, 1 / Vectors.Dot(f, alongFlux));
        double[] alongShift = Inverse(g);
        alongShift = Vectors.Plus(alongShift, alongFlux, -Vectors.Dot(f, alongShift));
        double followedFlux = pinned * _moments.FluxResponse[DescriptorLayout.Slope] + Vectors.Dot(f, solution);
        solution = Vectors.Plus(solution, alongFlux, -followedFlux);
        double followedShift = pinned * response[DescriptorLayout.Slope] + Vectors.Dot(g, solution);
        solution = Vectors.Plus(solution, alongShift, (1 - followedShift) / Vectors.Dot(g, alongShift));

        double[] weights = new double[count];
        weights[DescriptorLayout.Slope] = pinned;
        for (int i = 0; i < free.Length; i++)
        {
            weights[free[i]] = solution[i];
        }

        return weights.All(double.IsFinite) ? weights : null;
    }

    private static double[] Pick(double[] values, int[] indices) => Array.ConvertAll(indices, index => values[index]);

    private static double[] Total(IEnumerable<double[]> parts)
    {
        double[] total = new double[parts.First().Length];
        foreach (double[] part in parts)
        {
            TensorPrimitives.Add(total, part, total);
        }

        return total;
    }

    private bool IsFree(int descriptor, WeightSetting setting) =>
        descriptor == DescriptorLayout.Slope ? !PinsSlope : _penalties[descriptor].IsUsed(setting);

    /// <summary>g.</summary>
    private double[] MeanResponse(int? heldOut)
    {
        double heldOutWeight = heldOut is { } left ? _moments.Weights[_moments.Plan.Folds[left]].Sum() : 0;
        double[] sum = Total(_responses.Where((_, fold) => fold != heldOut).DefaultIfEmpty(new double[_moments.Size]));
        return Vectors.Scaled(sum, 1 / (_moments.Weights.Sum() - heldOutWeight));
    }

    /// <summary>Sets the lower triangle of C, times the rows' weight, and gives its column for the slope.</summary>
    /// <param name="matrix">[used, used].</param>
    private double[] SetCovariance(Span<double> matrix, WeightSetting setting, int[] used, int? heldOut)
    {
        double[] withSlope = new double[used.Length];
        double rows = _moments.Weights.Sum();
        double[] line = new double[_moments.Size];
        for (int i = 0; i < used.Length; i++)
        {
            int descriptor = used[i];
            void Add(double[] source, int start, double factor)
            {
                Span<double> target = line.AsSpan(0, descriptor + 1);
                TensorPrimitives.MultiplyAdd(source.AsSpan(start, descriptor + 1), factor, target, target);
            }

            void AddProducts(double[] total, double[][] folds, double share)
            {
                if (share > 0)
                {
                    Add(total, descriptor * _moments.Size, share);
                    Add(folds[heldOut ?? 0], descriptor * _moments.Size, heldOut is null ? 0 : -share);
                }
            }

            Array.Clear(line);
            AddProducts(_rowProducts, _moments.RowProducts, 1 - setting.RunShare);
            AddProducts(_runProducts, _moments.RunProducts, setting.RunShare);
            AddProducts(_dayProducts, _moments.DayProducts, setting.DayShare);
            Array.ForEach(_moments.Nuisances, change => Add(change, 0, NuisanceCost * rows * change[descriptor]));
            line[descriptor] += _penalties[descriptor].At(setting.Ridge);

            // The mean flux of a stretch is 1 by its scaling, so a steady pulsar's flux may have next to no variance.
            line[descriptor] += descriptor == DescriptorLayout.Flux ? 1e-6 * rows : 0;
            withSlope[i] = line[DescriptorLayout.Slope];
            for (int j = 0; j <= i; j++)
            {
                matrix[i * used.Length + j] = line[used[j]];
            }
        }

        return withSlope;
    }

    /// <summary>
    /// Conventional timing costs nothing. Samples pay for the noise that they let in. The samples' steps pay alike, so
    /// that a rare one counts for little. The rest pay by their own variance.
    /// </summary>
    private Penalty[] Penalties()
    {
        double Variance(int descriptor) => _rowProducts[descriptor * _moments.Size + descriptor];
        IEnumerable<int> Between(int first, int end) => Enumerable.Range(first, end - first);

        SmoothingScale[] samples = [.. _descriptors.Scales.SelectMany(scale => scale.Bins.Select(_ => scale))];
        double[] gains = Array.ConvertAll(samples, scale => GaussianSmoothing.WhiteGain(scale.Sigma));
        double perGain = Between(0, samples.Length)
            .Where(i => samples[i].Stokes == 0)
            .Select(i => Variance(DescriptorLayout.FirstSample + i) / gains[i])
            .DefaultIfEmpty()
            .Average();
        int firstFilter = _descriptors.FirstFilter();
        int firstStep = _descriptors.LinearCount();
        int firstProjection = _descriptors.FirstProjectionStep();
        double perStep = Between(firstStep, firstProjection).Select(Variance).DefaultIfEmpty().Average();
        Penalty Broad(int descriptor) => new(Variance(descriptor) + 1e-6, IsBroad: true);
        bool IsOnFlux(int descriptor) => _descriptors.ProjectionSteps[(descriptor - firstProjection) / 2].IsOnFlux;
        return
        [
            new(0, IsBroad: true),
            new(0, IsBroad: true),
            .. samples.Select((scale, i) => new Penalty(perGain * gains[i], IsPolarized: scale.Stokes > 0)),
            PinsSlope ? new(0, IsBroad: true) : Broad(firstFilter),
            .. Between(firstFilter + 1, firstStep).Select(Broad),
            .. Between(firstStep, firstProjection).Select(_ => new Penalty(perStep)),
            .. Between(firstProjection, _moments.Size).Select(step => Broad(step) with { IsBroad = IsOnFlux(step) }),
        ];
    }

    private readonly record struct Penalty(double Cost, bool IsBroad = false, bool IsPolarized = false)
    {
        public bool IsUsed(WeightSetting setting) =>
            IsBroad || (double.IsFinite(setting.Ridge) && (setting.UsesPolarization || !IsPolarized));

        public double At(double ridge) => Cost * (IsBroad ? Math.Min(ridge, BroadRidge) : ridge);
    }
}
