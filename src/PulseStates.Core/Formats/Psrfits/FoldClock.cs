using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Turns a fold-mode row's OFFS_SUB, TSUBINT and PERIOD into its epoch, as PSRCHIVE does.</summary>
/// <param name="Convention">The EPOCHS keyword.</param>
/// <param name="FirstPhase">The predictor's phase at the first row's epoch.</param>
internal sealed record FoldClock(string Path, Epoch Start, string Convention, PhasePredictor? Predictor, double FirstPhase = 0)
{
    private const double LongestOffset = 1e10;

    /// <summary>Whether the predictor reaches all the times that this row's epoch depends on.</summary>
    public bool Covers(double offset, double duration) =>
        Predictor is not null && Predictor.Covers(Time(offset)) && (Convention is "VALID" or "MIDTIME" || duration == 0 || Predictor.Covers(Start));

    public RowTiming Timing(double offset, double duration, double period)
    {
        Epoch epoch = Time(offset);
        duration = duration is > 0 and < LongestOffset ? duration : 0;
        if (Predictor is null)
        {
            return new RowTiming(epoch, Limits.IsPeriod(period) ? period : 0, duration);
        }

        Spin spin = Predictor.At(epoch);
        double phase = spin.Phase;
        if (Convention != "VALID" && duration != 0)
        {
            // The time is the row's middle, and bin 0 is the last passage of the folding phase before it.
            phase = Convention == "MIDTIME" ? 0 : Predictor.At(Start).Phase;
            double late = spin.Phase - phase;
            late -= offset < 0 && Convention != "MIDTIME" ? Math.Ceiling(late - 1e-7) : Math.Floor(late + 1e-7);
            epoch += -late * spin.Period;
        }

        return new RowTiming(epoch, spin.Period, duration, PhasePredictor.Wrap(phase - FirstPhase));
    }

    private Epoch Time(double offset) => Math.Abs(offset) < LongestOffset
        ? Start + offset
        : throw new PulseStatesException("CorruptFile", Invariant($"has a row whose OFFS_SUB is {offset} s."), Path);
}
