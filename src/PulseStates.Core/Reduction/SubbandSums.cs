namespace PulseStates.Core.Reduction;

/// <summary>A reusable buffer of consecutive rows, each dedispersed, turned and summed into sub-bands.</summary>
internal sealed class SubbandSums(int capacity, int channelCount, int subbandCount, int binCount)
{
    public int FirstPulse { get; set; }

    public int PulseCount { get; set; }

    public int SubbandCount => subbandCount;

    public int BinCount => binCount;

    /// <summary>[row, subband, bin]: Σ weight·samples, with the baseline removed.</summary>
    public float[] Sums { get; } = SampleArray.Of(checked(capacity * subbandCount * binCount));

    /// <summary>[row, subband]: Σ weight.</summary>
    public float[] Weights { get; } = new float[capacity * subbandCount];

    /// <summary>[row, subband]: Σ weight²·variance, on a scale of the row's own.</summary>
    public float[] Variances { get; } = new float[capacity * subbandCount];

    /// <summary>[row]: the sum of the file's weights over its live channels, which is its weight in a mean profile.</summary>
    public float[] RowWeights { get; } = new float[capacity];

    /// <summary>[channel]: the same over its live rows.</summary>
    public double[] ChannelWeights { get; } = new double[channelCount];

    /// <summary>[row, channel] of <see cref="CellFlag"/>.</summary>
    public byte[] Flags { get; } = new byte[capacity * channelCount];

    public RowTiming[] Timing { get; } = new RowTiming[capacity];

    /// <summary>Where part i of a range starts when it is divided as evenly as it can be.</summary>
    public static int Boundary(int part, int parts, int length) => (int)((long)part * length / parts);

    public Span<float> Sum(int row, int subband) => Sums.AsSpan((row * subbandCount + subband) * binCount, binCount);
}
