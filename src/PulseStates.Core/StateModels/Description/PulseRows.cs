using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Description;

/// <summary>
/// Consecutive pulses, each one profile for the whole band. It shares its arrays with whatever made it.
/// </summary>
/// <param name="Planes">[Stokes][row, bin]: total intensity alone, or I, Q, U and V.</param>
/// <param name="Weights">[row]: its weight in the mean profile; 0 if it has no data.</param>
/// <param name="Variances">[row]: its off-pulse variance.</param>
internal sealed record PulseRows(Memory<float>[] Planes, Memory<float> Weights, Memory<float> Variances, int BinCount)
{
    public int Count => Weights.Length;

    /// <summary>[row, bin].</summary>
    public Span<float> Intensity => Planes[0].Span;

    public Span<float> Pulse(int row, int stokes = 0) => Planes[stokes].Span.Slice(row * BinCount, BinCount);

    public PulseRows Slice(int first, int count) => new(
        Array.ConvertAll(Planes, plane => plane.Slice(first * BinCount, count * BinCount)),
        Weights.Slice(first, count),
        Variances.Slice(first, count),
        BinCount);

    /// <summary>Of total intensity.</summary>
    public ProfileSum Sum()
    {
        var sum = new ProfileSum(BinCount);
        for (int row = 0; row < Count; row++)
        {
            sum.Add(Pulse(row), Weights.Span[row], Variances.Span[row]);
        }

        return sum;
    }

    /// <summary>[row]: the weights over their sum, which must not be 0.</summary>
    public float[] Shares()
    {
        double total = 0;
        foreach (float weight in Weights.Span)
        {
            total += weight;
        }

        return Array.ConvertAll(Weights.ToArray(), weight => weight / (float)total);
    }

    /// <summary>The weighted mean of the rows' off-pulse variances.</summary>
    public double BinVariance() => Rows.Dot(Shares(), Variances.Span);
}
