namespace PulseStates;

/// <summary>One pulse in one channel, as the script block of Remove-Rfi sees it.</summary>
public sealed class RfiCell
{
    internal RfiCell(float[] intensity) => Intensity = intensity;

    /// <summary>The row of the observation, from 0.</summary>
    public int Pulse { get; internal init; }

    /// <summary>The channel, from 0 in the file's order.</summary>
    public int Channel { get; internal init; }

    /// <summary>The channel's centre in MHz; 0 if unknown.</summary>
    public double Frequency { get; internal init; }

    /// <summary>The off-pulse mean.</summary>
    public double Baseline { get; internal init; }

    /// <summary>The off-pulse rms.</summary>
    public double Noise { get; internal init; }

    /// <summary>A copy of the samples as stored: not dedispersed, not turned, with their baseline.</summary>
    public float[] Intensity { get; }
}
