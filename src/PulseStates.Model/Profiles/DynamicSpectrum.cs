namespace PulseStates;

/// <summary>The pulsar's brightness in cells of time and frequency.</summary>
public sealed record DynamicSpectrum
{
    internal DynamicSpectrum(double[,] scale, double[] frequency, double[] time, int[] firstPulse)
    {
        Scale = scale;
        Frequency = frequency;
        Time = time;
        FirstPulse = firstPulse;
    }

    /// <summary>The pulsar's name.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>
    /// [time, subband]: the factor that scales the template to the cell's mean pulse; NaN where a cell has no data.
    /// </summary>
    public double[,] Scale { get; }

    /// <summary>The centre of each sub-band in MHz, in the file's order.</summary>
    public double[] Frequency { get; }

    /// <summary>The middle of each time cell, in seconds from the first row; zeros if the period is unknown.</summary>
    public double[] Time { get; }

    /// <summary>The first row of each time cell.</summary>
    public int[] FirstPulse { get; }

    /// <summary>The number of time cells.</summary>
    public int TimeCellCount => Time.Length;

    /// <summary>The number of sub-bands.</summary>
    public int SubbandCount => Frequency.Length;
}
