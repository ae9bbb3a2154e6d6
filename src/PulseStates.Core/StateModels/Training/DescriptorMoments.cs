namespace PulseStates.Core.StateModels.Training;

/// <summary>What the training pulses say of the descriptors at one noise level. Sums are weighted, and a row's mean weight is 1.</summary>
internal sealed class DescriptorMoments(FoldPlan plan, int size)
{
    public FoldPlan Plan => plan;

    public int Size => size;

    /// <summary>[descriptor].</summary>
    public double[] Mean { get; } = new double[size];

    /// <summary>[descriptor]: how the mean grows with the logarithm of the flux.</summary>
    public double[] FluxResponse { get; } = new double[size];

    /// <summary>[case][descriptor]: how the mean differs for nulls, and for much fainter and brighter pulses.</summary>
    public List<double[]> FluxCases { get; } = [];

    /// <summary>[atom]: Σ weight.</summary>
    public double[] Weights { get; } = new double[plan.AtomCount];

    /// <summary>[atom, descriptor], about the mean: as observed, and with noise added to reach the level.</summary>
    public float[] Observed { get; } = new float[plan.AtomCount * size];

    public float[] Noisy { get; } = new float[plan.AtomCount * size];

    /// <summary>[atom, descriptor]: the change when the pulses are one bin later.</summary>
    public float[] Response { get; } = new float[plan.AtomCount * size];

    /// <summary>[fold][descriptor, descriptor], lower triangle: sums of products of noisy rows, and of their blocks.</summary>
    public double[][] RowProducts { get; } = [.. plan.Folds.Select(_ => new double[size * size])];

    public double[][] BlockProducts { get; } = [.. plan.Folds.Select(_ => new double[size * size])];

    /// <summary>Each atom's part in a weighted sum of descriptors.</summary>
    public double[] Project(float[] atoms, double[] weights, Range? range = null)
    {
        float[] filter = Array.ConvertAll(weights, weight => (float)weight);
        var (first, count) = (range ?? Range.All).GetOffsetAndLength(plan.AtomCount);
        return [.. Enumerable.Range(first, count).Select(atom => (double)Numerics.Rows.Dot(filter, atoms.AsSpan(atom * size)))];
    }
}
