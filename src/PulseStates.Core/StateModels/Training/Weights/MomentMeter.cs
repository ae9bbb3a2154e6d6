using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>Measures the descriptors' mean, covariance and responses on the training pulses, fold by fold.</summary>
internal sealed class MomentMeter(
    TrainingSet set, FoldPlan plan, DescriptorSet descriptors, TrainingNoise noise, int seed)
{
    // The changes by which responses are measured: of phase, in the finest smoothing's σ, of flux and of calibration.
    private const double ShiftStep = 0.125;
    private const double FluxStep = 0.1;
    private const double CalibrationStep = 0.03;

    private readonly int _size = descriptors.Count();
    private readonly double _stepScale = StepScale(plan, descriptors);

    /// <summary>
    /// The ways that a receiver's response can be wrong, other than by its gain; none for total intensity.
    /// </summary>
    private readonly Mueller[] _miscalibrations = descriptors.PolarizedSlope is null ? [] : Mueller.Generators[1..];

    /// <param name="level">The noise, over that of the training pulses.</param>
    /// <param name="spent">Another level's moments, whose memory may be used again.</param>
    public DescriptorMoments Measure(double level, RunContext context, DescriptorMoments? spent = null)
    {
        spent?.Clear();
        DescriptorMoments moments = spent ?? new DescriptorMoments(plan, _size);
        int fluxCount = NuisanceFluxes(level).Length;
        Means[] folds = Array.ConvertAll(plan.Folds, _ => new Means(_size, fluxCount, _miscalibrations.Length));
        Workers.For(folds.Length, context, fold => MeasureMeans(fold, level, moments, folds[fold], context));
        SetMeans(moments, folds);
        Workers.For(folds.Length, context, fold => MeasureProducts(fold, level, moments, context));
        return moments;
    }

    /// <summary>Nulls, fainter pulses, and brighter ones as far as the steps have room for their noise.</summary>
    private static double[] NuisanceFluxes(double level) => [0, 0.6, Math.Min(2, DescriptorLayout.BlendTo * level)];

    /// <summary>
    /// Sub-integrations vary little, so their soft steps are narrow. A change that leapt over those would measure a
    /// response that no real shift meets, and weights that ignore the pulse would pass for a gain.
    /// </summary>
    private static double StepScale(FoldPlan plan, DescriptorSet descriptors)
    {
        const double Least = 0.01;
        IEnumerable<TrainingChunk> chunks = plan.Chunks.SelectMany(fold => fold);
        double rowScatter = Math.Sqrt(Robust.Median(chunks.Select(chunk => chunk.Stretch.OffsetVariance)));
        return Math.Clamp(rowScatter / descriptors.Scales[0].Sigma, Least, 1);
    }

    private static void Miscalibrate(PulseRows pulses, in Mueller error, PulseRows target)
    {
        Mueller response = Mueller.Identity + CalibrationStep * error;
        for (int stokes = 0; stokes < pulses.Planes.Length; stokes++)
        {
            target.Planes[stokes].Span.Clear();
            for (int source = 0; source < pulses.Planes.Length; source++)
            {
                Rows.Add(target.Planes[stokes].Span, pulses.Planes[source].Span, (float)response[stokes, source]);
            }
        }
    }

    private IEnumerable<TrainingChunk> ChunksOf(int fold, double level) =>
        plan.Chunks[fold].Where(chunk => noise.IsServed(chunk.Stretch, level));

    private void MeasureMeans(int fold, double level, DescriptorMoments moments, Means means, RunContext context)
    {
        using PulseDescriber describer = PulseDescriber.Of(descriptors, set.Rows.BinCount);
        float[][] buffer = set.Rows.NewBuffer(PulseDescriber.Capacity);
        float[][] scratch = set.Rows.NewBuffer(_miscalibrations.Length > 0 ? PulseDescriber.Capacity : 0);
        var readings = new Readings(descriptors, set.Template, level);
        double shiftStep = _stepScale * ShiftStep * descriptors.Scales[0].Sigma;
        double[] fluxes = NuisanceFluxes(level);
        foreach (TrainingChunk chunk in ChunksOf(fold, level))
        {
            context.Token.ThrowIfCancellationRequested();
            PulseRows pulses = set.Rows.Read(chunk.First, chunk.Count, buffer);
            float[] weights = TrainingSet.WeightsOf(chunk.Stretch, pulses);
            void AddTo(double[] total, PulseRows rows, double flux = 1)
            {
                describer.Describe(rows, readings.Of(chunk.Stretch, flux: flux));
                for (int descriptor = 0; descriptor < _size; descriptor++)
                {
                    total[descriptor] += Rows.Dot(weights, describer.Row(descriptor, chunk.Count));
                }
            }

            AddTo(means.Usual, pulses);
            AddToBlocks(describer, chunk, weights, 1, moments.Observed);
            AddTo(means.Fainter, pulses, 1 - _stepScale * FluxStep);
            AddTo(means.Brighter, pulses, 1 + _stepScale * FluxStep);
            for (int i = 0; i < fluxes.Length; i++)
            {
                AddTo(means.AtFluxes[i], pulses, fluxes[i]);
            }

            for (int i = 0; i < _miscalibrations.Length; i++)
            {
                Memory<float>[] planes = Array.ConvertAll(scratch, plane => plane.AsMemory(0, pulses.Intensity.Length));
                PulseRows changed = pulses with { Planes = planes };
                Miscalibrate(pulses, _miscalibrations[i], changed);
                AddTo(means.Miscalibrated[i], changed);
            }

            foreach (double later in (double[])[shiftStep, -shiftStep])
            {
                describer.Describe(pulses, readings.Of(chunk.Stretch, later));
                AddToBlocks(describer, chunk, weights, (float)(0.5 / later), moments.Response);
            }

            for (int row = 0; row < chunk.Count; row++)
            {
                moments.Weights[(chunk.Position + row) / plan.BlockRows] += weights[row];
            }
        }
    }

    private void SetMeans(DescriptorMoments moments, Means[] folds)
    {
        double weight = moments.Weights.Sum();
        double[] Mean(Func<Means, double[]> total) =>
            Vectors.Scaled(folds.Select(total).Aggregate((a, b) => Vectors.Plus(a, b)), 1 / weight);
        double[] Change(Func<Means, double[]> total) => Vectors.Plus(Mean(total), moments.Mean, -1);

        moments.Mean = Mean(fold => fold.Usual);
        double[] fluxChange = Vectors.Plus(Mean(fold => fold.Brighter), Mean(fold => fold.Fainter), -1);
        moments.FluxResponse = Vectors.Scaled(fluxChange, 1 / (2 * _stepScale * FluxStep));
        moments.Nuisances =
        [
            .. folds[0].AtFluxes.Select((_, i) => Change(fold => fold.AtFluxes[i])),
            .. _miscalibrations.Select(
                (_, i) => Vectors.Scaled(Change(fold => fold.Miscalibrated[i]), 1 / CalibrationStep)),
        ];

        float[] centre = Vectors.ToSingle(moments.Mean);
        for (int block = 0; block < plan.BlockCount; block++)
        {
            Rows.Add(moments.Observed.AsSpan(block * _size), centre, (float)-moments.Weights[block]);
        }
    }

    private void MeasureProducts(int fold, double level, DescriptorMoments moments, RunContext context)
    {
        using PulseDescriber describer = PulseDescriber.Of(descriptors, set.Rows.BinCount);
        float[][] buffer = set.Rows.NewBuffer(PulseDescriber.Capacity);
        var readings = new Readings(descriptors, set.Template, level);
        float[] ones = [.. Enumerable.Repeat(1f, PulseDescriber.Capacity)];
        foreach (TrainingChunk chunk in ChunksOf(fold, level))
        {
            context.Token.ThrowIfCancellationRequested();
            PulseRows pulses = set.Rows.Read(chunk.First, chunk.Count, buffer);
            double[] noiseVariances = AddNoise(pulses, chunk, level);
            describer.Describe(pulses, readings.Of(chunk.Stretch) with { NoiseVariances = noiseVariances });

            // Each row becomes weight·(φ − μ).
            float[] weights = TrainingSet.WeightsOf(chunk.Stretch, pulses);
            for (int descriptor = 0; descriptor < _size; descriptor++)
            {
                Span<float> values = describer.Row(descriptor, chunk.Count);
                Rows.Set(values, values, 1, (float)moments.Mean[descriptor]);
                TensorPrimitives.Multiply(values, weights, values);
            }

            AddToBlocks(describer, chunk, ones, 1, moments.Noisy);
            AddProducts(describer, chunk.Count, moments.RowProducts[fold]);
        }

        IEnumerable<Range> inFold = plan.Days.Select(day => Overlap(day, plan.Folds[fold]));
        Range[] days = [.. inFold.Where(day => day.End.Value > day.Start.Value)];
        AddProductsOfSums(days.SelectMany(Runs), moments, describer, moments.RunProducts[fold]);
        AddProductsOfSums(plan.Days.Length > 1 ? days : [], moments, describer, moments.DayProducts[fold]);
    }

    private static Range Overlap(Range a, Range b) =>
        Math.Max(a.Start.Value, b.Start.Value)..Math.Min(a.End.Value, b.End.Value);

    private IEnumerable<Range> Runs(Range blocks)
    {
        for (int first = blocks.Start.Value; first < blocks.End.Value; first += plan.RunBlocks)
        {
            yield return first..Math.Min(first + plan.RunBlocks, blocks.End.Value);
        }
    }

    /// <summary>Brings the pulses up to the level, and gives their noise variance at each scale.</summary>
    private double[] AddNoise(PulseRows pulses, TrainingChunk chunk, double level)
    {
        double added = noise.Lacking(chunk.Stretch, level);
        var random = new SeededRandom(seed, chunk.First, -7);
        for (int stokes = 0; added > 0 && stokes < pulses.Planes.Length; stokes++)
        {
            WhiteNoise.Add(pulses.Planes[stokes].Span, (float)Math.Sqrt(added), ref random);
        }

        double Raised(double own, double sigma) => own + added * GaussianSmoothing.WhiteGain(sigma);
        return [.. chunk.Stretch.NoiseVariances.Zip(set.Sigmas, Raised)];
    }

    /// <summary>The describer serves as scratch space.</summary>
    private void AddProductsOfSums(
        IEnumerable<Range> spans, DescriptorMoments moments, PulseDescriber describer, double[] products)
    {
        foreach (Range[] some in spans.Chunk(PulseDescriber.Capacity))
        {
            for (int column = 0; column < some.Length; column++)
            {
                double[] sum = moments.Sum(moments.Noisy, some[column]);
                for (int descriptor = 0; descriptor < _size; descriptor++)
                {
                    describer.Values[descriptor * PulseDescriber.Stride + column] = (float)sum[descriptor];
                }
            }

            AddProducts(describer, some.Length, products);
        }
    }

    private void AddProducts(PulseDescriber describer, int count, double[] products)
    {
        for (int descriptor = 0; descriptor < _size; descriptor++)
        {
            describer.Row(descriptor, count + LaneGram.ColumnStep)[count..].Clear();
        }

        LaneGram.Add(describer.Values, _size, PulseDescriber.Stride, count, products);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToBlocks(
        PulseDescriber describer, TrainingChunk chunk, float[] weights, float scale, float[] blocks)
    {
        float[] values = describer.Values;
        for (int row = 0; row < chunk.Count; row++)
        {
            Span<float> block = blocks.AsSpan((chunk.Position + row) / plan.BlockRows * _size, _size);
            float weight = weights[row] * scale;
            for (int descriptor = 0; descriptor < block.Length; descriptor++)
            {
                block[descriptor] += weight * values[descriptor * PulseDescriber.Stride + row];
            }
        }
    }

    /// <summary>Σ weight·φ over one fold, for the pulses as they are and as they might be.</summary>
    private sealed class Means(int size, int fluxCount, int miscalibrationCount)
    {
        public double[] Usual { get; } = new double[size];

        public double[] Fainter { get; } = new double[size];

        public double[] Brighter { get; } = new double[size];

        public double[][] AtFluxes { get; } = [.. Enumerable.Range(0, fluxCount).Select(_ => new double[size])];

        public double[][] Miscalibrated { get; } =
            [.. Enumerable.Range(0, miscalibrationCount).Select(_ => new double[size])];
    }

    /// <summary>Keeps the filters of the last few shifts, since a day's stretches share theirs.</summary>
    private sealed class Readings(DescriptorSet descriptors, double[] template, double level)
    {
        private const int MostKept = 6;

        private readonly Dictionary<double, DescriptorFilters> _filters = [];

        /// <summary>How to read a stretch as if its pulses were some bins later, or some times as bright.</summary>
        public PulseReading Of(TrainingStretch stretch, double later = 0, double flux = 1)
        {
            double shift = stretch.Shift - later;
            if (!_filters.TryGetValue(shift, out DescriptorFilters? filters))
            {
                if (_filters.Count == MostKept)
                {
                    _filters.Clear();
                }

                filters = new DescriptorFilters(descriptors, template, shift);
                _filters[shift] = filters;
            }

            return new PulseReading(filters, stretch.Scale * flux, stretch.NoiseVariances, level);
        }
    }
}
