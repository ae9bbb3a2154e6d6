using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>A fold-mode row's OFFS_SUB, TSUBINT and PERIOD in seconds; 0 for a column that is missing.</summary>
internal readonly record struct StoredTimes(double Offset, double Duration, double Period);

/// <summary>Turns a fold-mode row's stored times into its epoch, as PSRCHIVE does.</summary>
/// <param name="Convention">The EPOCHS keyword.</param>
internal sealed record FoldClock(string Path, Epoch Start, string Convention, PhasePredictor? Predictor)
{
    private const double LongestOffset = 1e10;

    /// <summary>Turns by which rounding may put a time on the wrong side of a passage.</summary>
    private const double Slack = 1e-7;

    /// <summary>The predictor's phase at the first row's epoch.</summary>
    public double FirstPhase { get; init; }

    /// <summary>[row]: see <see cref="HalfTurnEpochs"/>. Null for other files.</summary>
    public bool[]? IsLate { get; init; }

    /// <summary>Whether the predictor reaches all the times that this row's epoch depends on.</summary>
    public bool Covers(StoredTimes stored)
    {
        bool needsStart = Convention is not ("VALID" or "MIDTIME") && stored.Duration != 0;
        bool Reaches(Epoch epoch) => Predictor?.Covers(epoch) ?? false;
        return Reaches(Time(stored.Offset)) && (!needsStart || Reaches(Start));
    }

    public RowTiming Timing(int row, StoredTimes stored)
    {
        Epoch epoch = Time(stored.Offset);
        double duration = stored.Duration is > 0 and < LongestOffset ? stored.Duration : 0;
        if (Predictor is null)
        {
            return new RowTiming(epoch, Limits.IsPeriod(stored.Period) ? stored.Period : 0, duration);
        }

        Spin spin = Predictor.At(epoch);
        double phase = spin.Phase;
        if (Convention != "VALID" && duration != 0)
        {
            // The time is the row's middle, and bin 0 is the last passage of the folding phase before it.
            phase = Convention == "MIDTIME" ? 0 : Predictor.At(Start).Phase;
            epoch += -TurnsSincePassage(spin.Phase - phase, stored.Offset) * spin.Period;
        }

        var timing = new RowTiming(epoch, spin.Period, duration, PhasePredictor.Wrap(phase - FirstPhase));
        return IsLate?[row] == true ? HalfTurnEpochs.AtStart(timing) : timing;
    }

    /// <summary>
    /// The fraction of a turn, which PSRCHIVE cuts towards zero: before the file's start it is negative.
    /// </summary>
    private double TurnsSincePassage(double turns, double offset)
    {
        bool isBeforeStart = offset < 0 && Convention != "MIDTIME";
        return turns - (isBeforeStart ? Math.Ceiling(turns - Slack) : Math.Floor(turns + Slack));
    }

    private Epoch Time(double offset) => Math.Abs(offset) < LongestOffset
        ? Start + offset
        : throw new PulseStatesException("CorruptFile", Invariant($"has a row whose OFFS_SUB is {offset} s."), Path);
}
