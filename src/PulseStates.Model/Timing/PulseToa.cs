namespace PulseStates;

/// <summary>A site arrival time of the template's bin 0.</summary>
public record PulseToa
{
    internal PulseToa()
    {
    }

    /// <summary>The pulsar's name.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>The observation's name: that of its first file.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The arrival time, UTC at the site; null if the data have no usable epoch.</summary>
    public decimal? Mjd { get; internal init; }

    /// <summary>Mjd with all its digits, for JSON readers, which take a number for a double.</summary>
    public string? MjdText => Mjd?.ToString(System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>
    /// The frequency of the arrival time in MHz; 0 if unknown. With a fitted DM, their errors are uncorrelated
    /// there.
    /// </summary>
    public double Frequency { get; internal init; }

    /// <summary>How much later than the template the dedispersed pulse is, in µs, within half a period.</summary>
    public double Offset { get; internal init; }

    /// <summary>The uncertainty in µs, measured from the data unless ErrorKind says otherwise.</summary>
    public double Error { get; internal init; }

    /// <summary>Whether Error is measured or only formal.</summary>
    public ToaErrorKind ErrorKind { get; internal init; }

    /// <summary>The template-fitting error from radiometer noise alone, in µs.</summary>
    public double FormalError { get; internal init; }

    /// <summary>
    /// The part of Error that radiometer noise does not explain, in µs; null if Error is only formal.
    /// </summary>
    public double? JitterError { get; internal init; }

    /// <summary>
    /// The fitted dispersion measure in pc/cm³, as at the barycentre; null unless a wideband fit gave one.
    /// </summary>
    public double? DispersionMeasure { get; internal init; }

    /// <summary>Its uncertainty in pc/cm³, found as Error is.</summary>
    public double? DispersionMeasureError { get; internal init; }

    /// <summary>The part of the observation's cells that was left out, from 0 to 1.</summary>
    public double FlaggedFraction { get; internal init; }

    /// <summary>
    /// About how many rows make a block that is independent of the next, as Error was measured; 0 if it is only
    /// formal.
    /// </summary>
    public int BlockLength { get; internal init; }

    /// <summary>The matched-filter signal-to-noise ratio of the mean profile.</summary>
    public double SignalToNoise { get; internal init; }

    /// <summary>The reduced χ² of the template fit.</summary>
    public double GoodnessOfFit { get; internal init; }

    /// <summary>The number of rows that were used.</summary>
    public int PulseCount { get; internal init; }

    /// <summary>Seconds of data that were used.</summary>
    public double Duration { get; internal init; }

    /// <summary>The period at the site in seconds.</summary>
    public double Period { get; internal init; }

    /// <summary>The width of the band in MHz; 0 if unknown.</summary>
    public double Bandwidth { get; internal init; }

    /// <summary>The telescope, as the file names it.</summary>
    public string Telescope { get; internal init; } = "";

    /// <summary>The template's name; null if it was made from the same data.</summary>
    public string? Template { get; internal init; }

    /// <summary>What was doubtful, from the import on.</summary>
    public ResultList<string> Warnings { get; internal init; } = [];

    /// <summary>The set-up that was timed, for the flags of a .tim line.</summary>
    internal ObservationHeader Header { get; init; } = new() { PulseCount = 0, BinCount = 0, Frequencies = [] };

    /// <summary>The observation that was timed; null for a merged result.</summary>
    internal PulseObservation? Observation { get; init; }

    /// <summary>The mean profile that was timed, and the turned template with its windows.</summary>
    internal PulseProfile? Profile { get; init; }

    internal PulseWindows? Windows { get; init; }

    /// <summary>The commands that make it again, joined with pipes.</summary>
    internal string[] Commands { get; init; } = [];

    /// <summary>
    /// The same for all the running results of one observation, each of which replaces the one before; otherwise
    /// null.
    /// </summary>
    internal object? RunningId { get; init; }

    /// <inheritdoc/>
    public sealed override string ToString() => Invariant($"{Source} {Offset:0.###} ± {Error:0.###} µs");
}
