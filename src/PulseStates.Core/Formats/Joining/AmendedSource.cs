using PulseStates.Core.Formats.Predictors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Joining;

/// <summary>A file's rows under a header that the user has added to.</summary>
/// <param name="Predictor">Replaces the rows' periods and phases; the epochs stay as they are.</param>
/// <param name="FirstPhase">That predictor's phase at the first row.</param>
internal sealed record AmendedSource(ObservationHeader Header, IPulseSource Stored, PhasePredictor? Predictor, double FirstPhase) : IPulseSource
{
    public IPulseReader Open() => new Reader(this, Stored.Open());

    public RowTiming Amend(RowTiming timing)
    {
        if (Predictor?.At(timing.Epoch) is { } spin)
        {
            return timing with { Period = spin.Period, Phase = PhasePredictor.Wrap(spin.Phase - FirstPhase) };
        }

        double period = timing.Period > 0 ? timing.Period : Header.Period ?? 0;
        return new RowTiming(timing.Epoch, period, timing.Duration > 0 ? timing.Duration : Header.RowDuration, Header.EpochProblem is null ? timing.Phase : 0);
    }

    /// <summary>Channels that were aligned with the file's DM are moved by the difference to the given one.</summary>
    private void Redisperse(PulseBlock block, int row)
    {
        double excess = Header.DispersionMeasure - Stored.Header.DispersionMeasure ?? 0, period = block.Timing[row].Period;
        for (int channel = 0; channel < Header.ChannelCount && Header is { IsDedispersed: true, ChannelCount: > 1 } && excess != 0 && period > 0; channel++)
        {
            double turns = Dispersion.Delay(excess, block.Frequencies[block.Cell(row, channel)], Header.ReferenceFrequency) / period;
            RowRotation.Delay(block.Profile(row, channel), -turns / Header.TurnFraction);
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
                source.Redisperse(block, row);
            }
        }

        public void Dispose() => stored.Dispose();
    }
}
