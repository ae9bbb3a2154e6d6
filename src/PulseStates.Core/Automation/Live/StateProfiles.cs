using PulseStates.Core.Formats;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Automation.Live;

/// <summary>A result's mean profile of each state or cluster, as the rows of an archive that any timing program can read.</summary>
internal static class StateProfiles
{
    /// <summary>Rows are in order of label, a turn apart, and weighted so that their mean is the whole's profile. A state with no pulse has weight 0.</summary>
    public static MemorySource Of(ClusterToa toa)
    {
        ClusterTiming[] states = [.. toa.Clusters];
        int bins = toa.Header.BinCount;
        double[] weights = toa.Sums is StateSums sums ? [.. sums.States.Select(state => state.Weight)] : [.. states.Select(state => (double)state.PulseCount)];

        // The epoch of bin 0 at the arrival time's own frequency, so that no dispersion is left to take out.
        Epoch? start = toa.Mjd is { } mjd ? Epoch.FromMjd(mjd) + (-1e-6 * toa.Offset - toa.Header.BackendDelay) : toa.Header.Start;
        ObservationHeader header = toa.Header with
        {
            PulseCount = states.Length,
            Frequencies = [toa.Frequency],
            ReferenceFrequency = toa.Frequency,
            IsDedispersed = true,
            Period = toa.Period,
            RowDuration = toa.Duration / states.Length,
            Start = start,
        };
        return new MemorySource(
            header,
            states.SelectMany(state => Enumerable.Range(0, bins).Select(bin => (float)state.Profile.Intensity[Circular.Index(bin + state.Profile.Turn, bins)])).ToArray(),
            [.. states.Select((state, row) => new RowTiming((start ?? default) + row * toa.Period, toa.Period, toa.Duration * state.PulseCount / toa.PulseCount))],
            [.. weights.Select(weight => (float)(toa.PulseCount * weight / weights.Sum()))]);
    }

    /// <summary>For the file's history: what each row is.</summary>
    public static string[] Legend(ClusterToa toa) =>
        [.. toa.Commands, .. toa.Clusters.Select((state, row) => Invariant($"# Row {row}: state {state.Label}{(toa.ModelId is null ? "" : $" of model {toa.ModelId}")}, {state.PulseCount} pulses"))];
}
