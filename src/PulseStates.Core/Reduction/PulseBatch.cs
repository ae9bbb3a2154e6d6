namespace PulseStates.Core.Reduction;

/// <summary>A reusable buffer of consecutive band-averaged pulses, turned and with their baselines removed.</summary>
internal sealed class PulseBatch : IDisposable
{
    public PulseBatch(int capacity, int binCount, bool normalized)
    {
        (Capacity, BinCount) = (capacity, binCount);
        Plain = SampleArray.Of(capacity * binCount);
        (Weights, PlainVariances, Scales) = (new float[capacity], new float[capacity], new float[capacity]);
        Array.Fill(Scales, 1);
        (Normalized, NormalizedVariances) = normalized ? (SampleArray.Of(Plain.Length), new float[capacity]) : (Plain, PlainVariances);
    }

    public int Capacity { get; }

    public int BinCount { get; }

    public int FirstPulse { get; set; }

    public int PulseCount { get; set; }

    /// <summary>[row, bin], as observed.</summary>
    public float[] Plain { get; }

    /// <summary>The same divided by the dynamic spectrum; the plain rows if there is no normalization.</summary>
    public float[] Normalized { get; }

    /// <summary>[row]: its weight in a mean profile; 0 if every channel is flagged, and then its samples are zeros.</summary>
    public float[] Weights { get; }

    /// <summary>[row]: its off-pulse variance.</summary>
    public float[] PlainVariances { get; }

    public float[] NormalizedVariances { get; }

    /// <summary>[row]: the factor from the plain row's signal to the normalized one's; with one sub-band, from row to row. 1 with no normalization.</summary>
    public float[] Scales { get; }

    /// <summary>Copies a row of another batch to the end of this one.</summary>
    public void Append(PulseBatch source, int row)
    {
        int at = PulseCount++;
        source.PlainRow(row).CopyTo(PlainRow(at));
        source.NormalizedRow(row).CopyTo(NormalizedRow(at));
        (Weights[at], Scales[at], PlainVariances[at], NormalizedVariances[at]) = (source.Weights[row], source.Scales[row], source.PlainVariances[row], source.NormalizedVariances[row]);
    }

    public void Dispose()
    {
        SampleArray.Return(Plain);
        if (Normalized != Plain)
        {
            SampleArray.Return(Normalized);
        }
    }

    public Span<float> PlainRow(int row) => Plain.AsSpan(row * BinCount, BinCount);

    public Span<float> NormalizedRow(int row) => Normalized.AsSpan(row * BinCount, BinCount);
}
