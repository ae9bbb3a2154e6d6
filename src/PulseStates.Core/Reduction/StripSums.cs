namespace PulseStates.Core.Reduction;

/// <summary>A reusable buffer of consecutive rows, each dedispersed, turned and summed into strips of the band.</summary>
internal sealed class StripSums(int capacity, BandStrips strips, int binCount)
{
    public int FirstPulse { get; set; }

    public int PulseCount { get; set; }

    public BandStrips Strips => strips;

    /// <summary>Samples in a row.</summary>
    public int RowLength { get; } = strips.Count * strips.StokesCount * binCount;

    /// <summary>[row, strip, Stokes, bin]: Σ weight·samples, with the baseline removed.</summary>
    public float[] Sums { get; } = SampleArray.Of(checked(capacity * strips.Count * strips.StokesCount * binCount));

    /// <summary>[row, strip]: Σ weight.</summary>
    public float[] Weights { get; } = new float[capacity * strips.Count];

    /// <summary>[row, strip]: Σ weight²·variance, on a scale of the row's own.</summary>
    public float[] Variances { get; } = new float[capacity * strips.Count];

    /// <summary>[row]: the sum of the file's weights over its live channels, which is its weight in a mean profile.</summary>
    public float[] RowWeights { get; } = new float[capacity];

    /// <summary>[channel]: the same over its live rows.</summary>
    public double[] ChannelWeights { get; } = new double[strips.ChannelCount];

    /// <summary>[row, channel] of <see cref="CellFlag"/>.</summary>
    public byte[] Flags { get; } = new byte[capacity * strips.ChannelCount];

    public RowTiming[] Timing { get; } = new RowTiming[capacity];

    public Span<float> Sum(int row, int strip, int stokes = 0) =>
        Sums.AsSpan(row * RowLength + (strip * strips.StokesCount + stokes) * binCount, binCount);

    public StripRow Row(int row) => new(
        Sums.AsSpan(row * RowLength, RowLength),
        Weights.AsSpan(row * strips.Count, strips.Count),
        Variances.AsSpan(row * strips.Count, strips.Count),
        RowWeights[row]);
}

/// <summary>One pulse of <see cref="StripSums"/>.</summary>
internal readonly ref struct StripRow(
    ReadOnlySpan<float> sums, ReadOnlySpan<float> weights, ReadOnlySpan<float> variances, float rowWeight)
{
    /// <summary>[strip, Stokes, bin].</summary>
    public ReadOnlySpan<float> Sums { get; } = sums;

    /// <summary>[strip].</summary>
    public ReadOnlySpan<float> Weights { get; } = weights;

    /// <summary>[strip].</summary>
    public ReadOnlySpan<float> Variances { get; } = variances;

    public float RowWeight { get; } = rowWeight;
}
