using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training;

/// <summary>One way to turn moments into weights.</summary>
/// <param name="Size">How many of the first descriptors are used.</param>
/// <param name="Ridge">How hard the weights are drawn towards conventional timing.</param>
/// <param name="BlockShare">The part of the covariance that comes from blocks of rows, which know of correlated pulses.</param>
internal readonly record struct WeightSetting(int Size, double Ridge, double BlockShare);

/// <summary>The weights of least variance that follow a shift one for one and ignore a change of flux.</summary>
internal sealed class WeightSolver
{
    /// <summary>A bias in nulls, or at another flux, costs as much as this many times its square in a row's variance.</summary>
    private const double FluxCaseCost = 10;

    private readonly DescriptorMoments _moments;
    private readonly double[] _rowProducts, _blockProducts, _penalties;

    /// <summary>[fold][descriptor].</summary>
    private readonly double[][] _responses;

    public WeightSolver(DescriptorMoments moments, DescriptorBank bank)
    {
        _moments = moments;
        (_rowProducts, _blockProducts) = (Total(moments.RowProducts), Total(moments.BlockProducts));
        _responses = [.. moments.Plan.Folds.Select((_, fold) =>
        {
            double[] sum = new double[moments.Size];
            for (int atom = moments.Plan.FirstAtoms[fold]; atom < moments.Plan.FirstAtoms[fold + 1]; atom++)
            {
                Rows.Accumulate(sum, moments.Response.AsSpan(atom * moments.Size, moments.Size), 1);
            }

            return sum;
        })];
        _penalties = Penalties(bank);
    }

    /// <summary>Null if the moments allow no solution.</summary>
    /// <param name="heldOut">The fold to leave out, if any.</param>
    public double[]? Solve(WeightSetting setting, int? heldOut = null)
    {
        int size = setting.Size, stride = _moments.Size;
        double[] matrix = new double[size * size], response = Total(_responses.Where((_, fold) => fold != heldOut))[..size];
        double rows = _moments.Plan.RowCount;
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.AsSpan(i * size, i + 1);
            void Add(double[] source, int at, double scale) =>
                TensorPrimitives.MultiplyAdd(source.AsSpan(at, i + 1), scale, matrix.AsSpan(i * size, i + 1), matrix.AsSpan(i * size, i + 1));
            Add(_rowProducts, i * stride, 1 - setting.BlockShare);
            Add(_blockProducts, i * stride, setting.BlockShare);
            if (heldOut is { } fold)
            {
                Add(_moments.RowProducts[fold], i * stride, setting.BlockShare - 1);
                Add(_moments.BlockProducts[fold], i * stride, -setting.BlockShare);
            }

            foreach (double[] difference in _moments.FluxCases)
            {
                Add(difference, 0, FluxCaseCost * rows * difference[i]);
            }

            // The mean flux of a stretch is 1 by its scaling, so a steady pulsar's flux may have next to no variance.
            row[i] += setting.Ridge * _penalties[i] + (i == BankLayout.Flux ? 1e-6 * rows : 0);
        }

        if (!Cholesky.TryFactor(matrix, size))
        {
            return null;
        }

        double[] flux = _moments.FluxResponse[..size], forShift = [.. response], forFlux = [.. flux];
        Cholesky.Solve(matrix, forShift);
        Cholesky.Solve(matrix, forFlux);
        TensorPrimitives.MultiplyAdd(forFlux, -TensorPrimitives.Dot<double>(flux, forShift) / TensorPrimitives.Dot<double>(flux, forFlux), forShift, forShift);
        double weight = _moments.Weights.Sum() - (heldOut is { } left ? _moments.Weights[_moments.Plan.FirstAtoms[left].._moments.Plan.FirstAtoms[left + 1]].Sum() : 0);
        TensorPrimitives.Multiply(forShift, weight / TensorPrimitives.Dot<double>(response, forShift), forShift);
        return forShift.All(double.IsFinite) ? forShift : null;
    }

    private static double[] Total(IEnumerable<double[]> parts)
    {
        double[]? total = null;
        foreach (double[] part in parts)
        {
            TensorPrimitives.Add(total ??= new double[part.Length], part, total);
        }

        return total!;
    }

    /// <summary>Conventional timing costs nothing. Samples pay for the noise that they let in, and gates pay alike, so that a rare one counts for little.</summary>
    private double[] Penalties(DescriptorBank bank)
    {
        double[] variances = [.. Enumerable.Range(0, _moments.Size).Select(i => _rowProducts[i * _moments.Size + i])];
        double[] gains = [.. bank.Scales.SelectMany(scale => scale.Bins.Select(_ => BankLayout.WhiteGain(scale.Sigma)))];
        double[] gates = variances[bank.LinearCount()..bank.FirstStateGate()];
        double perGain = gains.Select((gain, i) => variances[BankLayout.FirstSample + i] / gain).DefaultIfEmpty().Average(), perGate = gates.DefaultIfEmpty().Average();
        return [0, 0, .. gains.Select(gain => perGain * gain), .. gates.Select(_ => perGate), .. variances[bank.FirstStateGate()..].Select(variance => variance + 1e-6)];
    }
}
