using PulseStates.Core.Formats.Predictors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Joining;

/// <summary>A file's rows under a header that the user has added to.</summary>
/// <param name="Predictor">Replaces the rows' periods and phases; the epochs stay as they are.</param>
/// <param name="FirstPhase">That predictor's phase at the first row.</param>
internal sealed record AmendedSource(
    ObservationHeader Header, IPulseSource Stored, PhasePredictor? Predictor, double FirstPhase) : IPulseSource
{
    /// <summary>The DM that is still to be taken out of channels that were aligned with the file's own.</summary>
    public double ExcessDispersion => Header is { IsDedispersed: true, ChannelCount: > 1 }
        ? Header.DispersionMeasure - Stored.Header.DispersionMeasure ?? 0
        : 0;

    public IPulseReader Open() => new Reader(this, Stored.Open());

    public RowTiming Amend(RowTiming timing)
    {
        if (Predictor?.At(timing.Epoch) is { } spin)
        {
            return timing with { Period = spin.Period, Phase = PhasePredictor.Wrap(spin.Phase - FirstPhase) };
        }

        return timing with
        {
            Period = timing.Period > 0 ? timing.Period : Header.Period ?? 0,
            Duration = timing.Duration > 0 ? timing.Duration : Header.RowDuration,
            Phase = Header.EpochProblem is null ? timing.Phase : 0,
        };
    }

    private void RemoveExcessDispersion(PulseBlock block, int row)
    {
        double excess = ExcessDispersion;
        double period = block.Timing[row].Period;
        if (excess == 0 || !(period > 0))
        {
            return;
        }

        for (int channel = 0; channel < Header.ChannelCount; channel++)
        {
            double frequency = block.Frequencies[block.Cell(row, channel)];
            double turns = Dispersion.Delay(excess, frequency, Header.ReferenceFrequency) / period;
            RowRotation.Delay(block, row, channel, -turns / Header.TurnFraction);
        }
    }

    private sealed class Reader(AmendedSource source, IPulseReader stored) : IPulseReader
    {
        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            stored.Read(firstPulse, count, block, firstRow);
            for (int row = firstRow; row < firstRow + count; row++)
            {
                block.Timing[row] = source.Amend(block.Timing[row]);
                source.RemoveExcessDispersion(block, row);
            }
        }

        public void Dispose() => stored.Dispose();
    }
}
