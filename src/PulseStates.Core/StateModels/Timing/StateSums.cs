using System.Text.Json.Serialization;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Timing;

// These records are stored in checkpoints: renaming a stored name changes that format.

/// <summary>
/// A block of rows in time. The figures after Signal are shifts in bins, times the signal of all the blocks.
/// </summary>
/// <param name="Signal">Its part in Σ weight·flux, by the fit's curvature; noise can make it negative.</param>
/// <param name="Pull">What it adds to the conventional shift; the pulls sum to 0.</param>
/// <param name="Calibrated">What it adds to the model's correction.</param>
/// <param name="Paper">The same with the paper's weights, to first order.</param>
internal readonly record struct BlockSum(int Rows, double Signal, double Pull, double Calibrated, double Paper)
{
    /// <summary>What it adds to a fitted DM, in pc/cm³ times the same signal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double DispersionPull { get; init; }

    public static BlockSum operator +(BlockSum a, BlockSum b) =>
        new(a.Rows + b.Rows, a.Signal + b.Signal, a.Pull + b.Pull, a.Calibrated + b.Calibrated, a.Paper + b.Paper)
        {
            DispersionPull = a.DispersionPull + b.DispersionPull,
        };
}

/// <summary>
/// Sums over stretches that say how well the model suited them. Those that are not counts are weighted by Signal.
/// </summary>
/// <param name="ZeroPointError">In bins.</param>
/// <param name="Noise">Over the training noise.</param>
/// <param name="FluxDeviation">As measured.</param>
/// <param name="ExpectedDeviation">As the training pulses would have it at this noise.</param>
/// <param name="UncorrectedRows">Rows that were too faint, or too unlike the training pulses, to be corrected.</param>
internal readonly record struct StretchDiagnostics(
    double Signal,
    [property: JsonPropertyName("calibrationError")] double ZeroPointError,
    double Noise,
    double FluxDeviation,
    double ExpectedDeviation,
    int UncorrectedRows)
{
    public static StretchDiagnostics operator +(StretchDiagnostics a, StretchDiagnostics b) => new(
        a.Signal + b.Signal,
        a.ZeroPointError + b.ZeroPointError,
        a.Noise + b.Noise,
        a.FluxDeviation + b.FluxDeviation,
        a.ExpectedDeviation + b.ExpectedDeviation,
        a.UncorrectedRows + b.UncorrectedRows);
}

/// <summary>The time of one row, counted from the first of the sums.</summary>
internal readonly record struct RowAnchor(int Row, RowTiming Timing);

/// <summary>The rows' sum in each sub-band and Stokes parameter, dedispersed by the header's DM.</summary>
internal sealed record SubbandSums(PortraitSum Sum, Subband[] Subbands);

/// <summary>
/// All that remains of pulses that a model has timed. The sums of pieces add up to the whole's, and their size has a
/// bound.
/// </summary>
/// <param name="Origin">Names the observation that pieces were split from.</param>
/// <param name="FirstRow">Of that observation.</param>
/// <param name="Turn">Bins by which the profiles were turned later.</param>
/// <param name="States">[state]: its pulses as observed.</param>
/// <param name="Anchors">In order, with the first and the last row.</param>
internal sealed record StateSums(
    string ModelId,
    StateWeighting Weighting,
    string Name,
    string Origin,
    int FirstRow,
    ObservationHeader Header,
    TimingFrame Frame,
    int Turn,
    ProfileSum[] States,
    BlockSum[] Blocks,
    RowAnchor[] Anchors,
    [property: JsonPropertyName("tally")] StretchDiagnostics Diagnostics,
    string[] Warnings) : IStateSums
{
    /// <summary>Null unless the model has a portrait.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SubbandSums? Resolved { get; init; }

    /// <summary>All pulses as the model read them, free of scintillation; null in sums of format version 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ProfileSum? Described { get; init; }

    /// <summary>In bins: what resampling through the template fit adds to the conventional error.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double RefitError { get; init; }

    public double Signal => Blocks.Sum(block => block.Signal);

    public ProfileSum Total()
    {
        var total = new ProfileSum(Header.BinCount);
        Array.ForEach(States, state => total.Add(state));
        return total;
    }
}
