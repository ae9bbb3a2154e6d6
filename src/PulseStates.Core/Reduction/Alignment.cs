using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>How far each cell must be turned for its pulse to line up with the others.</summary>
/// <param name="DispersionMeasure">0 where there is nothing to take out.</param>
/// <param name="Reference">The frequency that cells are aligned to, in MHz.</param>
internal sealed record Alignment(double DispersionMeasure, double Reference, double TurnFraction)
{
    public static Alignment Of(PulseObservation observation, RunContext context)
    {
        if (observation.Piece is { } piece)
        {
            return Of(piece.Whole, context);
        }

        ObservationHeader header = observation.Header;
        var none = new Alignment(0, header.ReferenceFrequency, header.TurnFraction);
        if (header.IsDedispersed)
        {
            return none;
        }

        if (header.ChannelCount == 1)
        {
            // Its rows differ in frequency only where a weighted average made them.
            return none with { DispersionMeasure = header.Period is null ? 0 : header.DispersionMeasure ?? 0, Reference = header.Frequencies[0] };
        }

        if (header.Frequencies.Contains(0))
        {
            if (header.DispersionMeasure != 0)
            {
                context.Warn($"{observation.Label}: has no channel frequencies, so its channels are taken to be dedispersed already.");
            }

            return none;
        }

        double measure = header.DispersionMeasure ?? throw new PulseStatesException(
            "DispersionMeasureRequired", "has no dispersion measure, and its channels are not aligned. Pass -DispersionMeasure to Import-PulseArchive.", observation.Label);
        return measure != 0 && header.Period is null
            ? throw Requirements.Period(observation, "to dedisperse it")
            : new Alignment(measure, header.ReferenceFrequency > 0 ? header.ReferenceFrequency : observation.Frequency, header.TurnFraction);
    }

    /// <summary>In seconds.</summary>
    public double Delay(double frequency) => Dispersion.Delay(DispersionMeasure, frequency, Reference);

    /// <summary>Sets each cell's lag in bins, from 0 to the bin count, for a profile that is then turned later by <paramref name="turn"/>.</summary>
    public void SetLags(PulseBlock block, int turn, double[] lags)
    {
        double binsPerTurn = block.BinCount / TurnFraction;
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            double frequency = double.NaN, period = double.NaN, phase = double.NaN, lag = 0;
            for (int row = 0, cell = block.Cell(0, channel); row < block.PulseCount; row++, cell++)
            {
                ref RowTiming timing = ref block.Timing[row];
                if (block.Frequencies[cell] != frequency || timing.Period != period || timing.Phase != phase)
                {
                    (frequency, period, phase) = (block.Frequencies[cell], timing.Period, timing.Phase);
                    double turns = (period > 0 ? Delay(frequency) / period : 0) - phase;
                    lag = Circular.Nearest(turns, 1) * binsPerTurn - turn;
                    lag = double.IsFinite(lag) ? lag - block.BinCount * Math.Floor(lag / block.BinCount) : 0;
                }

                lags[cell] = lag;
            }
        }
    }
}
