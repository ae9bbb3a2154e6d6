using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>How far each cell must be turned for its pulse to line up with the others.</summary>
/// <param name="DispersionMeasure">0 where there is nothing to take out.</param>
/// <param name="Reference">The frequency that cells are aligned to, in MHz.</param>
/// <param name="TurnFraction">The part of a turn that a row covers.</param>
internal sealed record Alignment(double DispersionMeasure, double Reference, double TurnFraction)
{
    public static Alignment Of(PulseObservation observation, RunContext context)
    {
        PulseObservation whole = observation.Root;
        ObservationHeader header = whole.Header;
        var none = new Alignment(0, header.ReferenceFrequency, header.TurnFraction);
        if (header.IsDedispersed)
        {
            return none;
        }

        if (header.ChannelCount == 1)
        {
            // Its rows differ in frequency only where a weighted average made them.
            double known = header.Period is null ? 0 : header.DispersionMeasure ?? 0;
            return new Alignment(known, header.Frequencies[0], header.TurnFraction);
        }

        if (header.Frequencies.Contains(0))
        {
            if (header.DispersionMeasure != 0)
            {
                const string Doubt = "has no channel frequencies, so its channels are taken to be dedispersed already.";
                context.Warn($"{whole.Label}: {Doubt}");
            }

            return none;
        }

        if (header.DispersionMeasure is not { } measure)
        {
            const string Trouble = "has no dispersion measure, and its channels are not aligned. "
                + "Pass -DispersionMeasure to Import-PulseArchive.";
            throw new PulseStatesException("DispersionMeasureRequired", Trouble, whole.Label);
        }

        if (measure != 0 && header.Period is null)
        {
            throw Requirements.Period(whole, "to dedisperse it");
        }

        return new Alignment(measure, Sweep.ReferenceOf(header), header.TurnFraction);
    }

    /// <summary>In seconds.</summary>
    public double Delay(double frequency) => Dispersion.Delay(DispersionMeasure, frequency, Reference);

    /// <summary>
    /// Sets each cell's lag, for a profile that is then turned later by <paramref name="turn"/> bins.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetLags(PulseBlock block, int turn, double[] lags)
    {
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int row = 0; row < block.PulseCount; row++)
            {
                int cell = block.Cell(row, channel);
                ref RowTiming timing = ref block.Timing[row];
                bool isAsBefore = row > 0
                    && block.Frequencies[cell] == block.Frequencies[cell - 1]
                    && timing.Period == block.Timing[row - 1].Period
                    && timing.Phase == block.Timing[row - 1].Phase;
                lags[cell] = isAsBefore ? lags[cell - 1] : Lag(block.Frequencies[cell], timing, turn, block.BinCount);
            }
        }
    }

    /// <summary>In bins, from 0 to the bin count: (delay/period − phase)·(bins in a turn) − turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Lag(double frequency, in RowTiming timing, int turn, int binCount)
    {
        double turns = (timing.Period > 0 ? Delay(frequency) / timing.Period : 0) - timing.Phase;
        double lag = Circular.Nearest(turns, 1) * (binCount / TurnFraction) - turn;
        double wrapped = lag - binCount * Math.Floor(lag / binCount);

        // Kernels index memory by it, so not even a NaN or a rounding may take it out of range.
        return wrapped >= 0 && wrapped <= binCount ? wrapped : 0;
    }
}
