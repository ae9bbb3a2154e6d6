using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training;

/// <summary>Measures the descriptors' mean, covariance and responses on the training pulses, fold by fold.</summary>
internal sealed class MomentMeter(TrainingSet set, FoldPlan plan, DescriptorBank bank, int seed)
{
    private const double FluxStep = 0.1;

    private readonly ConcurrentDictionary<double, Probe> _probes = new();
    private readonly int _size = bank.Count();

    /// <summary>Rows count by their signal, as they do in conventional timing.</summary>
    private readonly double _meanWeight = plan.Folds.SelectMany(fold => fold).Select(chunk => chunk.Stretch).Distinct().Sum(stretch => stretch.Sum.Weight / stretch.Scale) / plan.RowCount;

    /// <param name="level">The noise, over that of the training pulses.</param>
    public DescriptorMoments Measure(double level, RunContext context)
    {
        // Gates can follow a brighter pulse only as far as they have room for its noise.
        double[] fluxes = [1 - FluxStep, 1 + FluxStep, 0, 0.6, Math.Min(2, BankLayout.BlendTo * level)];
        var moments = new DescriptorMoments(plan, _size);
        double[][] totals = [.. plan.Folds.Select(_ => new double[(fluxes.Length + 1) * _size])];
        Workers.For(plan.Folds.Length, context, fold => MeasureMeans(fold, level, fluxes, moments, totals[fold], context));
        double[][] means = [.. Enumerable.Range(0, totals[0].Length).Select(i => totals.Sum(total => total[i]) / plan.RowCount).Chunk(_size)];
        means[^1].CopyTo(moments.Mean, 0);
        TensorPrimitives.Subtract(means[1], means[0], moments.FluxResponse);
        TensorPrimitives.Divide(moments.FluxResponse, 2 * FluxStep, moments.FluxResponse);
        moments.FluxCases.AddRange(means[2..^1].Select(mean => mean.Zip(moments.Mean, (other, own) => other - own).ToArray()));
        float[] centre = Array.ConvertAll(moments.Mean, value => (float)value);
        for (int atom = 0; atom < plan.AtomCount; atom++)
        {
            Rows.Add(moments.Observed.AsSpan(atom * _size), centre, (float)-moments.Weights[atom]);
        }

        Workers.For(plan.Folds.Length, context, fold => MeasureProducts(fold, level, moments, context));
        return moments;
    }

    private PulseReading Reading(TrainingStretch stretch, double level, double later = 0, double flux = 1) =>
        new(_probes.GetOrAdd(stretch.Shift - later, shift => new Probe(bank, set.Template, shift)), stretch.Scale * flux, stretch.NoiseVariances, level);

    private float[] WeightsOf(TrainingChunk chunk) =>
        Array.ConvertAll(set.Stack.Weights[chunk.First..(chunk.First + chunk.Count)], weight => (float)(weight / chunk.Stretch.Scale / _meanWeight));

    private void MeasureMeans(int fold, double level, double[] fluxes, DescriptorMoments moments, double[] totals, RunContext context)
    {
        using PulseDescriber describer = PulseDescriber.Of(bank, set.Stack.BinCount);
        float[] buffer = new float[PulseDescriber.Capacity * set.Stack.BinCount];
        double step = bank.Scales[0].Sigma / 8;
        foreach (TrainingChunk chunk in plan.Folds[fold])
        {
            context.Token.ThrowIfCancellationRequested();
            Span<float> rows = set.Read(chunk.First, chunk.Count, buffer);
            float[] weights = WeightsOf(chunk);
            for (int i = 0; i <= fluxes.Length; i++)
            {
                describer.Describe(rows, Reading(chunk.Stretch, level, flux: i < fluxes.Length ? fluxes[i] : 1));
                for (int descriptor = 0; descriptor < _size; descriptor++)
                {
                    totals[i * _size + descriptor] += Rows.Dot(weights, describer.Row(descriptor, chunk.Count));
                }
            }

            AddToAtoms(describer, chunk, weights, 1, moments.Observed);
            foreach (double later in (double[])[step, -step])
            {
                describer.Describe(rows, Reading(chunk.Stretch, level, later));
                AddToAtoms(describer, chunk, weights, (float)(0.5 / later), moments.Response);
            }

            for (int row = 0; row < chunk.Count; row++)
            {
                moments.Weights[(chunk.Position + row) / plan.AtomRows] += weights[row];
            }
        }
    }

    private void MeasureProducts(int fold, double level, DescriptorMoments moments, RunContext context)
    {
        int bins = set.Stack.BinCount;
        using PulseDescriber describer = PulseDescriber.Of(bank, bins);
        float[] buffer = new float[PulseDescriber.Capacity * bins];
        foreach (TrainingChunk chunk in plan.Folds[fold])
        {
            context.Token.ThrowIfCancellationRequested();
            Span<float> rows = set.Read(chunk.First, chunk.Count, buffer);
            double added = chunk.Stretch.BinVariance * (level * level - 1);
            var random = new SeededRandom(seed, chunk.First, -7);
            if (added > 0)
            {
                WhiteNoise.Add(rows, (float)Math.Sqrt(added), ref random);
            }

            PulseReading reading = Reading(chunk.Stretch, level);
            describer.Describe(rows, reading with
            {
                NoiseVariances = [.. reading.NoiseVariances.Zip(bank.Scales, (own, scale) => own + added * BankLayout.WhiteGain(scale.Sigma))],
            });
            float[] weights = WeightsOf(chunk);
            for (int descriptor = 0; descriptor < _size; descriptor++)
            {
                Span<float> values = describer.Row(descriptor, chunk.Count);
                Rows.Set(values, values, 1, (float)moments.Mean[descriptor]);
                TensorPrimitives.Multiply(values, weights, values);
            }

            Array.Fill(weights, 1);
            AddToAtoms(describer, chunk, weights, 1, moments.Noisy);
            AddProducts(describer, chunk.Count, moments.RowProducts[fold]);
        }

        foreach (int[][] blocks in Enumerable.Range(plan.FirstAtoms[fold], plan.FirstAtoms[fold + 1] - plan.FirstAtoms[fold]).Chunk(plan.BlockAtoms).Chunk(PulseDescriber.Capacity))
        {
            Array.Clear(describer.Values);
            for (int block = 0; block < blocks.Length; block++)
            {
                foreach (int atom in blocks[block])
                {
                    for (int descriptor = 0; descriptor < _size; descriptor++)
                    {
                        describer.Values[descriptor * PulseDescriber.Stride + block] += moments.Noisy[atom * _size + descriptor];
                    }
                }
            }

            AddProducts(describer, blocks.Length, moments.BlockProducts[fold]);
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
    private void AddToAtoms(PulseDescriber describer, TrainingChunk chunk, float[] weights, float scale, float[] atoms)
    {
        for (int row = 0; row < chunk.Count; row++)
        {
            Span<float> atom = atoms.AsSpan((chunk.Position + row) / plan.AtomRows * _size, _size);
            float[] values = describer.Values;
            float weight = weights[row] * scale;
            for (int descriptor = 0, at = row; descriptor < atom.Length; descriptor++, at += PulseDescriber.Stride)
            {
                atom[descriptor] += weight * values[at];
            }
        }
    }
}
