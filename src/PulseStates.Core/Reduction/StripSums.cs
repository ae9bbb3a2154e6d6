using System.Runtime.InteropServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>
/// A reusable buffer of consecutive pulses, each dedispersed, turned and summed into strips of the band.
/// </summary>
internal sealed class StripSums(int capacity, BandStrips strips, int binCount) : IDisposable
{
    public int FirstPulse { get; private set; }

    public int PulseCount { get; private set; }

    public RowRange Pulses => new(FirstPulse, FirstPulse + PulseCount);

    public BandStrips Strips => strips;

    /// <summary>Samples in a pulse.</summary>
    public int RowLength { get; } = strips.Count * strips.StokesCount * binCount;

    /// <summary>[row, strip, Stokes, bin]: Σ weight·samples, with the baseline removed.</summary>
    public float[] Sums { get; } = SampleArray.Of(checked(capacity * strips.Count * strips.StokesCount * binCount));

    /// <summary>[row, strip]: Σ weight.</summary>
    public float[] Weights { get; } = new float[capacity * strips.Count];

    /// <summary>[row, strip]: Σ weight²·variance, on a scale of the row's own.</summary>
    public float[] Variances { get; } = new float[capacity * strips.Count];

    /// <summary>
    /// [row]: the sum of the file's weights over its live channels, which is its weight in a mean profile.
    /// </summary>
    public float[] RowWeights { get; } = new float[capacity];

    public Span<float> Sum(int row, int strip, int stokes = 0) =>
        Sums.AsSpan(row * RowLength + (strip * strips.StokesCount + stokes) * binCount, binCount);

    /// <summary>The sums of some pulses in one strip.</summary>
    public StoredProfiles Stored(RowRange pulses, int strip, int stokes) => new(
        MemoryMarshal.AsBytes(Sum(pulses.First - FirstPulse, strip, stokes)),
        pulses.Count,
        binCount,
        RowLength * sizeof(float),
        channelStride: 0);

    public StripRow Row(int row) => new(
        Sums.AsSpan(row * RowLength, RowLength),
        Weights.AsSpan(row * strips.Count, strips.Count),
        Variances.AsSpan(row * strips.Count, strips.Count),
        RowWeights[row]);

    /// <summary>Makes it the empty sums of some pulses.</summary>
    public void Reset(RowRange pulses)
    {
        FirstPulse = pulses.First;
        PulseCount = pulses.Count;
        Clear(0, PulseCount);
    }

    public void Clear(int firstRow, int count)
    {
        Array.Clear(Sums, firstRow * RowLength, count * RowLength);
        Array.Clear(Weights, firstRow * strips.Count, count * strips.Count);
        Array.Clear(Variances, firstRow * strips.Count, count * strips.Count);
        Array.Clear(RowWeights, firstRow, count);
    }

    /// <summary>Adds other sums to those of the same pulses, where it has them.</summary>
    public void Add(StripSums other)
    {
        RowRange shared = Pulses.Within(other.Pulses);
        void AddRows(float[] target, float[] source, int rowLength) => Rows.Add(
            target.AsSpan((shared.First - FirstPulse) * rowLength),
            source.AsSpan((shared.First - other.FirstPulse) * rowLength, shared.Count * rowLength),
            1);

        if (shared.Count > 0)
        {
            AddRows(Sums, other.Sums, RowLength);
            AddRows(Weights, other.Weights, strips.Count);
            AddRows(Variances, other.Variances, strips.Count);
            AddRows(RowWeights, other.RowWeights, 1);
        }
    }

    /// <summary>Becomes a copy of the pulses of other sums from one pulse on.</summary>
    public void CopyFrom(StripSums other, int firstPulse)
    {
        int row = firstPulse - other.FirstPulse;
        FirstPulse = firstPulse;
        PulseCount = other.PulseCount - row;
        Array.Copy(other.Sums, row * RowLength, Sums, 0, PulseCount * RowLength);
        Array.Copy(other.Weights, row * strips.Count, Weights, 0, PulseCount * strips.Count);
        Array.Copy(other.Variances, row * strips.Count, Variances, 0, PulseCount * strips.Count);
        Array.Copy(other.RowWeights, row, RowWeights, 0, PulseCount);
    }

    public void Dispose() => SampleArray.Return(Sums);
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
