using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>
/// What the training pulses say of the descriptors φ at one noise level. Sums are weighted, and a row's weight is about
/// 1. Blocks that are too noisy for the level have none.
/// </summary>
internal sealed class DescriptorMoments(FoldPlan plan, int size)
{
    public FoldPlan Plan => plan;

    public int Size => size;

    /// <summary>[descriptor]: μ.</summary>
    public double[] Mean { get; set; } = [];

    /// <summary>[descriptor]: f, how the mean grows with the logarithm of the flux.</summary>
    public double[] FluxResponse { get; set; } = [];

    /// <summary>
    /// [case][descriptor]: how the mean differs for nulls, fainter and brighter pulses, and errors of calibration.
    /// </summary>
    public double[][] Nuisances { get; set; } = [];

    /// <summary>[block]: Σ weight.</summary>
    public double[] Weights { get; } = new double[plan.BlockCount];

    /// <summary>[block, descriptor]: Σ weight·(φ − μ) of the pulses as observed.</summary>
    public float[] Observed { get; } = new float[plan.BlockCount * size];

    /// <summary>The same with noise added to reach the level.</summary>
    public float[] Noisy { get; } = new float[plan.BlockCount * size];

    /// <summary>[block, descriptor]: Σ weight·g, where g is the change in φ when the pulse is one bin later.</summary>
    public float[] Response { get; } = new float[plan.BlockCount * size];

    /// <summary>[fold][descriptor, descriptor], lower triangle: sums of products of the noisy rows.</summary>
    public double[][] RowProducts { get; } = Array.ConvertAll(plan.Folds, _ => new double[size * size]);

    /// <summary>The same of runs of rows, which know of correlated pulses.</summary>
    public double[][] RunProducts { get; } = Array.ConvertAll(plan.Folds, _ => new double[size * size]);

    /// <summary>The same of whole days, which know of changes of shape between days; none for a single day.</summary>
    public double[][] DayProducts { get; } =
        Array.ConvertAll(plan.Folds, _ => new double[plan.Days.Length > 1 ? size * size : 0]);

    public void Clear()
    {
        Array[] sums = [Weights, Observed, Noisy, Response, .. RowProducts, .. RunProducts, .. DayProducts];
        Array.ForEach(sums, Array.Clear);
    }

    /// <summary>[block]: its part in a weighted sum of descriptors.</summary>
    public double[] Project(float[] blocks, double[] weights, Range? range = null)
    {
        float[] filter = Vectors.ToSingle(weights);
        var (first, count) = (range ?? Range.All).GetOffsetAndLength(plan.BlockCount);
        double Part(int block) => Rows.Dot(filter, blocks.AsSpan(block * size));
        return [.. Enumerable.Range(first, count).Select(Part)];
    }

    /// <summary>[descriptor]: the sum over some blocks.</summary>
    public double[] Sum(float[] blocks, Range range)
    {
        double[] sum = new double[size];
        for (int block = range.Start.Value; block < range.End.Value; block++)
        {
            Rows.Accumulate(sum, blocks.AsSpan(block * size, size), 1);
        }

        return sum;
    }
}
