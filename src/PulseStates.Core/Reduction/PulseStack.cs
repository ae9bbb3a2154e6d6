using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>Stored pulses, each times a factor of its own if there are <paramref name="scales"/>.</summary>
internal sealed class PulseStack(
    RowStore store, int binCount, float[] weights, float[] variances, float[]? scales = null) : IPulseStack
{
    public int PulseCount => weights.Length;

    public int BinCount => binCount;

    public float[] Weights => weights;

    public float[] Variances => variances;

    public void Read(int firstPulse, Span<float> rows)
    {
        ReadOnlySpan<float> stored = store.View(firstPulse, rows.Length / binCount, rows);
        for (int at = 0; at < stored.Length; at += binCount)
        {
            Rows.Set(rows[at..], stored.Slice(at, binCount), scales?[firstPulse + at / binCount] ?? 1);
        }
    }
}
