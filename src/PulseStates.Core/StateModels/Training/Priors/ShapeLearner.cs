using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.Priors;

/// <summary>
/// Finds the ways in which a change of the profile would stand out best from jitter and noise. A change is expected to
/// make some part of the pulse brighter or fainter, so the modes solve P·v = λ·C·v, where P is the covariance of such
/// changes and C that of the rows. Everything is worked in an orthonormal basis of smooth bumps across the pulse.
/// </summary>
internal sealed class ShapeLearner
{
    private const int MostBumps = 40;
    private const int RowsPerBump = 8;
    private const int MostModes = 8;
    private const int MostBlocks = 2048;

    /// <summary>Of the peak: emission that could appear where the profile has none.</summary>
    private const double NewEmission = 0.05;

    /// <summary>The λ that the strongest mode is given: that of a change which can just be seen.</summary>
    private const double JustSeen = 8;

    private readonly TrainingSet _set;
    private readonly TrainingStretch[] _stretches;

    /// <summary>[bump][bin], at right angles to each other and to a change of flux, phase or baseline.</summary>
    private readonly double[][] _basis;

    /// <summary>[block][bump]: Σ weight·projection, with each block's day and weight.</summary>
    private readonly List<Block> _blocks = [];

    private readonly Matrix<double> _rowProducts;
    private double _squaredWeights;

    /// <summary>Σ weight²·(white-noise variance of a bin).</summary>
    private double _noise;

    private ShapeLearner(TrainingSet set, TrainingStretch[] stretches, double[][] basis)
    {
        _set = set;
        _stretches = stretches;
        _basis = basis;
        _rowProducts = Matrix<double>.Build.Dense(basis.Length, basis.Length);
    }

    /// <summary>Null if the rows are too few.</summary>
    /// <param name="profile">The mean training pulse, in the model's units.</param>
    public static ShapeMode[]? Learn(TrainingSet set, TrainingStretch[] stretches, double[] profile, RunContext context)
    {
        int rows = stretches.Sum(stretch => stretch.Sum.PulseCount);
        double[][] basis = Basis(set, profile, Math.Min(MostBumps, rows / RowsPerBump));
        if (basis.Length < 2)
        {
            return null;
        }

        var learner = new ShapeLearner(set, stretches, basis);
        learner.MeasureRows(blockRows: (rows - 1) / MostBlocks + 1, context);

        // Modes that were chosen for their small variance on these rows have more on others.
        double overfit = Math.Pow(1 - (double)basis.Length / rows, -2);
        return learner.Modes(overfit);
    }

    private static double[][] Basis(TrainingSet set, double[] profile, int most)
    {
        int bins = profile.Length;
        int[] onPulse = [.. Enumerable.Range(0, bins).Where(bin => !set.Windows.OffPulse.Contains(bin))];
        int spacing = (int)Math.Ceiling(Math.Max(set.PulseWidth, (double)onPulse.Length / Math.Max(1, most)));
        IEnumerable<int> centres = onPulse.Where((_, i) => most > 0 && i % spacing == spacing / 2);
        double[][] bumps = [.. centres.Select(centre => Bump(centre, 0.6 * spacing, bins))];
        double[] baseline = [.. Enumerable.Repeat(1.0, bins)];

        // Only what bumps can make of the profile is taken out of them. The rest is mostly the training pulses' noise,
        // and a mode that matched that would find every other day changed.
        double[] InBumps(double[] shape) => Vectors.Plus(shape, Vectors.Without(shape, [baseline, .. bumps]), -1);
        List<double[]> known = [InBumps(profile), InBumps(Fourier.Derivative(set.Profile)), baseline];
        int nuisances = known.Count;
        foreach (double[] bump in bumps)
        {
            double[] rest = Vectors.Without(bump, [.. known]);
            if (Vectors.Length(rest) > 0.05 * Vectors.Length(bump))
            {
                known.Add(Vectors.Unit(rest));
            }
        }

        return [.. known.Skip(nuisances)];
    }

    private static double[] Bump(int centre, double sigma, int bins)
    {
        double Gaussian(int bin) => Math.Exp(-0.5 * Math.Pow(Circular.Nearest(bin - centre, bins) / sigma, 2));
        return [.. Enumerable.Range(0, bins).Select(Gaussian)];
    }

    private void MeasureRows(int blockRows, RunContext context)
    {
        var descriptors = new DescriptorSet([], []) { Filters = _basis };
        using PulseDescriber describer = PulseDescriber.Of(descriptors, _set.Rows.BinCount);
        float[][] buffer = _set.Rows.NewBuffer(PulseDescriber.Capacity, intensityOnly: true);
        foreach (TrainingStretch stretch in _stretches)
        {
            var filters = new DescriptorFilters(descriptors, _set.Template, stretch.Shift);
            var reading = new PulseReading(filters, stretch.Scale, [], 1);
            for (int done = 0; done < stretch.Count; done += PulseDescriber.Capacity)
            {
                context.Token.ThrowIfCancellationRequested();
                int count = Math.Min(PulseDescriber.Capacity, stretch.Count - done);
                PulseRows pulses = _set.Rows.Read(stretch.First + done, count, buffer);
                describer.Describe(pulses, reading);
                Add(describer, stretch, pulses, blockRows);
            }
        }
    }

    private void Add(PulseDescriber describer, TrainingStretch stretch, PulseRows pulses, int blockRows)
    {
        float[] weights = TrainingSet.WeightsOf(stretch, pulses);
        Span<float> Projections(int bump) => describer.Row(DescriptorLayout.FirstSample + bump, pulses.Count);
        for (int i = 0; i < _basis.Length; i++)
        {
            TensorPrimitives.Multiply(Projections(i), weights, Projections(i));
            for (int j = 0; j <= i; j++)
            {
                _rowProducts[i, j] += Rows.Dot(Projections(i), Projections(j));
                _rowProducts[j, i] = _rowProducts[i, j];
            }
        }

        for (int row = 0; row < pulses.Count; row++)
        {
            if (_blocks.Count == 0 || _blocks[^1].Day != stretch.Day || _blocks[^1].Rows == blockRows)
            {
                _blocks.Add(new Block(stretch.Day, new double[_basis.Length]));
            }

            Block block = _blocks[^1];
            block.Rows++;
            block.Weight += weights[row];
            for (int bump = 0; bump < _basis.Length; bump++)
            {
                block.Sums[bump] += Projections(bump)[row];
            }

            _squaredWeights += weights[row] * weights[row];
            _noise += weights[row] * weights[row] * pulses.Variances.Span[row] * stretch.Scale * stretch.Scale;
        }
    }

    /// <summary>P: parts of the pulse, about as wide as a component, each brighter or fainter by itself.</summary>
    private Matrix<double> CovarianceOfChanges()
    {
        int bins = _set.Rows.BinCount;
        double sigma = 2 * _set.PulseWidth;
        double floor = NewEmission * _set.Profile.Max();
        Matrix<double> covariance = Matrix<double>.Build.Dense(_basis.Length, _basis.Length);
        for (double centre = 0; centre < bins; centre += sigma)
        {
            double[] part = Bump((int)centre, sigma, bins);
            double[] change = [.. part.Zip(_set.Profile, (bump, height) => bump * (height + floor))];
            var inBasis = Vector<double>.Build.Dense(Array.ConvertAll(_basis, bump => Vectors.Dot(bump, change)));
            covariance += inBasis.OuterProduct(inBasis);
        }

        return covariance;
    }

    private ShapeMode[]? Modes(double overfit)
    {
        // With C = L·Lᵀ, the modes are L⁻ᵀ times the eigenvectors of L⁻¹·P·L⁻ᵀ.
        Matrix<double> rows = _rowProducts / _squaredWeights;
        if (!(rows.Trace() > 0))
        {
            return null;
        }

        Matrix<double> ridge = Matrix<double>.Build.DenseIdentity(_basis.Length) * 1e-4 * rows.Diagonal().Average();
        Matrix<double> whitening = (rows + ridge).Cholesky().Factor.Inverse();
        Matrix<double> whitenedChanges = (whitening * CovarianceOfChanges()).TransposeAndMultiply(whitening);
        Evd<double> eigen = whitenedChanges.Evd(Symmetricity.Symmetric);

        int[] strongest = [.. Enumerable.Range(0, _basis.Length).Reverse().Take(MostModes)];
        double largest = eigen.D[strongest[0], strongest[0]];
        double[] contrasts = Array.ConvertAll(strongest, mode => JustSeen * Math.Max(0, eigen.D[mode, mode]) / largest);
        double[] weights = Array.ConvertAll(contrasts, contrast => contrast / (1 + contrast));
        ShapeMode ModeOf(int mode, double weight)
        {
            Vector<double> unwhitened = whitening.TransposeThisAndMultiply(eigen.EigenVectors.Column(mode));
            double[] direction = Vectors.Unit(unwhitened.ToArray());
            return Describe(direction, weight / weights.Sum(), overfit);
        }

        return weights.All(double.IsFinite) ? [.. strongest.Zip(weights, ModeOf)] : null;
    }

    /// <param name="direction">[bump], of unit length.</param>
    private ShapeMode Describe(double[] direction, double weight, double overfit)
    {
        IEnumerable<Block> live = _blocks.Where(block => block.Weight > 0);
        Block[][] days = [.. live.GroupBy(block => block.Day).Select(day => day.ToArray())];
        double SumOf(Block[] day) => day.Sum(block => Vectors.Dot(block.Sums, direction));
        double WeightOf(Block[] day) => day.Sum(block => block.Weight);

        // Each day about its own mean, end to end.
        IEnumerable<double> AboutMean(Block[] day)
        {
            double mean = SumOf(day) / WeightOf(day);
            return day.Select(block => Vectors.Dot(block.Sums, direction) - mean * block.Weight);
        }

        double[] within = [.. days.SelectMany(AboutMean)];
        double freedomLeft = 1 - (double)days.Length / within.Length;
        double longRun = freedomLeft > 0 ? SpectrumLevel.Of(within).Variance / freedomLeft : 0;
        double rowVariance = overfit * longRun / _squaredWeights;
        double noiseVariance = _noise / _squaredWeights;

        // Medians, so that a day whose profile did change does not make that ordinary.
        const double MedianOfChiSquared = 0.455;
        double medianSquare = Robust.Median(days.Select(day => Math.Pow(SumOf(day) / WeightOf(day), 2)));
        double between = medianSquare / MedianOfChiSquared;
        double dayRows = Robust.Median(days.Select(day => (double)day.Sum(block => block.Rows)));
        double expected = Math.Max(rowVariance, noiseVariance) / dayRows;
        double betweenError = 2.3 * expected / Math.Sqrt(days.Length);
        double excess = days.Length > 2 ? Shrinkage.Garrote(between - expected, betweenError, threshold: 2) : 0;

        double[] filter = _basis.Zip(direction, Vectors.Scaled).Aggregate((a, b) => Vectors.Plus(a, b));
        return new ShapeMode(filter, Math.Max(0, rowVariance - noiseVariance), Math.Max(0, excess), weight);
    }

    private sealed record Block(int Day, double[] Sums)
    {
        public int Rows { get; set; }

        public double Weight { get; set; }
    }
}
