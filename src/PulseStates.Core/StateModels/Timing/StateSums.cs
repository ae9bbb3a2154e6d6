using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>A block of rows in time. The figures after Signal are shifts in bins, times the signal of all the blocks.</summary>
/// <param name="Signal">Σ weight·flux.</param>
/// <param name="Pull">What it adds to the conventional shift; the pulls sum to 0.</param>
/// <param name="Calibrated">What it adds to the model's correction.</param>
/// <param name="Paper">The same with the paper's weights, to first order.</param>
internal readonly record struct BlockSum(int Rows, double Signal, double Pull, double Calibrated, double Paper)
{
    public static BlockSum operator +(BlockSum a, BlockSum b) =>
        new(a.Rows + b.Rows, a.Signal + b.Signal, a.Pull + b.Pull, a.Calibrated + b.Calibrated, a.Paper + b.Paper);
}

/// <summary>Sums over stretches that say how well the model suited them. Those that are not counts are weighted by Signal.</summary>
/// <param name="CalibrationError">In bins.</param>
/// <param name="Noise">Over the training noise.</param>
/// <param name="FluxDeviation">As measured, and as the training pulses would have it at this noise.</param>
/// <param name="UncorrectedRows">Rows that were too faint, or too unlike the training pulses, to be corrected.</param>
internal readonly record struct StretchTally(double Signal, double CalibrationError, double Noise, double FluxDeviation, double ExpectedDeviation, int UncorrectedRows)
{
    public static StretchTally operator +(StretchTally a, StretchTally b) => new(
        a.Signal + b.Signal, a.CalibrationError + b.CalibrationError, a.Noise + b.Noise, a.FluxDeviation + b.FluxDeviation,
        a.ExpectedDeviation + b.ExpectedDeviation, a.UncorrectedRows + b.UncorrectedRows);
}

/// <summary>The time of one row, counted from the first of the sums.</summary>
internal readonly record struct RowAnchor(int Row, RowTiming Timing);

/// <summary>
/// All that remains of pulses that a model has timed. The sums of pieces add up to those of the whole, and their size has a bound.
/// They are stored in checkpoints: renaming a property changes that format.
/// </summary>
/// <param name="Origin">Names the observation that pieces were split from.</param>
/// <param name="FirstRow">Of that observation.</param>
/// <param name="Turn">Bins by which the profiles were turned later.</param>
/// <param name="States">[state]: its plain pulses.</param>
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
    StretchTally Tally,
    string[] Warnings) : IStateSums
{
    public ProfileSum Total()
    {
        var total = new ProfileSum(Header.BinCount);
        Array.ForEach(States, state => total.Add(state));
        return total;
    }
}
