namespace PulseStates;

/// <summary>
/// One observation of one pulsar: where its rows come from, and the steps asked for so far. It holds no samples.
/// </summary>
public sealed record PulseObservation
{
    internal PulseObservation(IPulseSource pulses) => Pulses = pulses;

    /// <summary>The pulsar's name.</summary>
    public string Source => Header.Source;

    /// <summary>The name that arrival times carry: the first file's, or the source's.</summary>
    public string Name => Files.Length > 0 ? Path.GetFileName(Files[0]) : Source;

    /// <summary>The telescope, as the file names it.</summary>
    public string Telescope => Header.Telescope;

    /// <summary>The file format, in words.</summary>
    public string Format => Header.Format;

    /// <summary>The number of rows: single pulses or sub-integrations.</summary>
    public int PulseCount => Header.PulseCount;

    /// <summary>The number of frequency channels.</summary>
    public int ChannelCount => Header.ChannelCount;

    /// <summary>The number of phase bins in a row.</summary>
    public int BinCount => Header.BinCount;

    /// <summary>The period at the site in seconds, if known.</summary>
    public double? Period => Header.Period;

    /// <summary>The dispersion measure in pc/cm³, if known.</summary>
    public double? DispersionMeasure => Header.DispersionMeasure;

    /// <summary>The centre of the band in MHz; 0 if unknown.</summary>
    public double Frequency => Header.CentreFrequency;

    /// <summary>The width of the band in MHz; 0 if unknown.</summary>
    public double Bandwidth => Header.Bandwidth;

    /// <summary>The epoch of the first row, if the file has a date.</summary>
    public decimal? StartMjd => Header.Start?.Mjd;

    /// <summary>Seconds of data; 0 if unknown.</summary>
    public double Duration => Header.RowDuration * PulseCount;

    /// <summary>Whether a row is one rotation and not a sum of many.</summary>
    public bool IsSinglePulse => Header.IsSinglePulse;

    /// <summary>Streamed if each rotation is gathered from the rows that hold it; else Aligned.</summary>
    public RowLayout RowLayout => Header.RowLayout == RowLayout.Streamed ? RowLayout.Streamed : RowLayout.Aligned;

    /// <summary>The template's name, or null if one will be made from the data.</summary>
    public string? Template => GivenTemplate?.Name;

    /// <summary>The files that it reads, in time order.</summary>
    public string[] Files { get; internal init; } = [];

    /// <summary>Files of the same import that were left out, each with its reason.</summary>
    public string[] SkippedFiles { get; internal init; } = [];

    /// <summary>The commands that made it; joined with pipes they make it again.</summary>
    public string[] Commands { get; internal init; } = [];

    /// <summary>What was doubtful when it was made.</summary>
    public ResultList<string> Warnings { get; internal init; } = [];

    /// <summary>For a simulation, its true offset and dispersion measure; otherwise null.</summary>
    public SimulatedTruth? Truth { get; internal init; }

    internal IPulseSource Pulses { get; init; }

    internal ObservationHeader Header => Pulses.Header;

    internal TemplateSource? GivenTemplate { get; init; }

    internal ObservationSteps Steps { get; init; } = new();

    internal ObservationPiece? Piece { get; init; }

    /// <summary>The observation that it was cut from, through any number of cuts; itself if it is no piece.</summary>
    internal PulseObservation Root => Piece?.Whole.Root ?? this;

    internal int FirstPulseInRoot => Piece is null ? 0 : Piece.FirstPulse + Piece.Whole.FirstPulseInRoot;

    /// <summary>Whether it is a segment of an observation that is still being written.</summary>
    internal bool IsLive { get; init; }

    /// <summary>How messages name it.</summary>
    internal string Label => Files.Length > 0 ? Files[0] : Source;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Source} ({PulseCount} x {ChannelCount} x {BinCount})");
}
