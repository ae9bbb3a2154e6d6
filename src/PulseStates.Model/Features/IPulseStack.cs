namespace PulseStates;

/// <summary>Band-averaged pulses, turned and with their baselines removed, in memory or in a temporary file.</summary>
internal interface IPulseStack
{
    int PulseCount { get; }

    int BinCount { get; }

    /// <summary>
    /// [pulse]: its weight in a mean profile; 0 if every channel is flagged, and then its samples are zeros.
    /// </summary>
    float[] Weights { get; }

    /// <summary>[pulse]: its off-pulse variance.</summary>
    float[] Variances { get; }

    /// <summary>Copies as many whole pulses as fill <paramref name="rows"/>. Safe from any thread.</summary>
    void Read(int firstPulse, Span<float> rows);
}
