namespace PulseStates;

/// <summary>What is known of an observation without reading a sample.</summary>
internal sealed record ObservationHeader
{
    /// <summary>The pulsar's name; empty if the file has none.</summary>
    public string Source { get; init; } = "";

    /// <summary>J2000, as hh:mm:ss.s; empty if unknown.</summary>
    public string RightAscension { get; init; } = "";

    /// <summary>J2000, as ±dd:mm:ss.s; empty if unknown.</summary>
    public string Declination { get; init; } = "";

    /// <summary>The file format, in words.</summary>
    public string Format { get; init; } = "";

    public string Telescope { get; init; } = "";

    public string Frontend { get; init; } = "";

    public string Backend { get; init; } = "";

    /// <summary>Rows: single pulses or sub-integrations.</summary>
    public required int PulseCount { get; init; }

    public required int BinCount { get; init; }

    /// <summary>Channel centres of the first row in MHz, in the file's order; zeros if the file has none.</summary>
    public required double[] Frequencies { get; init; }

    public int ChannelCount => Frequencies.Length;

    /// <summary>The centre of the band in MHz; 0 if unknown.</summary>
    public double CentreFrequency => (Frequencies.Min() + Frequencies.Max()) / 2;

    /// <summary>The width of the whole band in MHz, positive; 0 if unknown.</summary>
    public double Bandwidth { get; init; }

    /// <summary>The frequency in MHz that channels are, or will be, aligned to; 0 if unknown.</summary>
    public double ReferenceFrequency { get; init; }

    /// <summary>In pc/cm³; null if unknown.</summary>
    public double? DispersionMeasure { get; init; }

    /// <summary>Whether the rows' channels are already aligned to the reference frequency.</summary>
    public bool IsDedispersed { get; init; }

    /// <summary>
    /// What the file's history says, until the import settles it. While Auto, rows are read as aligned.
    /// </summary>
    public RowLayout RowLayout { get; init; }

    /// <summary>Whether the source can give all four Stokes parameters.</summary>
    public bool HasPolarization { get; init; }

    /// <summary>In rad/m², as the file states it; 0 if it states none.</summary>
    public double RotationMeasure { get; init; }

    /// <summary>Whether the channels' position angles are already turned to those of the reference frequency.</summary>
    public bool IsFaradayCorrected { get; init; }

    /// <summary>The period at the site in seconds, at the first row; null if unknown.</summary>
    public double? Period { get; init; }

    /// <summary>The part of a turn that a row covers: less than 1 for gated data.</summary>
    public double TurnFraction { get; init; } = 1;

    /// <summary>Seconds of data in a typical row; 0 if unknown.</summary>
    public double RowDuration { get; init; }

    /// <summary>The epoch of the first row; null if the file has no date.</summary>
    public Epoch? Start { get; init; }

    /// <summary>Why the rows' epochs cannot give a site arrival time, as a clause; null if they can.</summary>
    public string? EpochProblem { get; init; }

    /// <summary>Seconds that are added to an arrival time.</summary>
    public double BackendDelay { get; init; }

    /// <summary>Whether a row is one rotation and not a sum of many. One of unknown length is taken to be.</summary>
    public bool IsSinglePulse => Period is not { } period || RowDuration < 1.5 * period;
}
