using PulseStates.Core.Formats;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Automation.Live;

/// <summary>A result's mean profile of each state or cluster, as the rows of an archive.</summary>
internal static class StateProfiles
{
    /// <summary>Rows are in order of label, a turn apart, and weighted so that their mean is the whole's.</summary>
    public static MemorySource Of(ClusterToa toa)
    {
        ClusterTiming[] states = [.. toa.Clusters];
        if (states.Length == 0 || states[0].Profile.BinCount == 0)
        {
            const string Cause = "is a stored result, which keeps no profiles. Give its recipe 'archives: States'.";
            throw new PulseStatesException("InvalidSetting", Cause, toa.Name);
        }

        Epoch? start = EpochOfBinZero(toa);
        ObservationHeader header = toa.Header with
        {
            PulseCount = states.Length,
            Frequencies = [toa.Frequency],
            ReferenceFrequency = toa.Frequency,
            IsDedispersed = true,
            HasPolarization = false,
            Period = toa.Period,
            RowDuration = toa.Duration / states.Length,
            Start = start,
        };
        RowTiming TimingOf(ClusterTiming state, int row) =>
            new((start ?? default) + row * toa.Period, toa.Period, toa.Duration * state.PulseCount / toa.PulseCount);

        float[] samples = [.. states.SelectMany(Unturned)];
        return new MemorySource(header, samples, [.. states.Select(TimingOf)], Weights(toa));
    }

    /// <summary>For the file's history: what each row is.</summary>
    public static string[] Legend(ClusterToa toa)
    {
        string model = toa.ModelId is null ? "" : $" of model {toa.ModelId}";
        string Line(ClusterTiming state, int row) =>
            Invariant($"# Row {row}: state {state.Label}{model}, {state.PulseCount} pulses");

        return [.. toa.Commands, .. toa.Clusters.Select(Line)];
    }

    /// <summary>At the arrival time's own frequency, so that no dispersion is left to take out.</summary>
    private static Epoch? EpochOfBinZero(ClusterToa toa)
    {
        double secondsBeforeArrival = 1e-6 * toa.Offset + toa.Header.BackendDelay;
        return toa.Mjd is { } mjd ? Epoch.FromMjd(mjd) + -secondsBeforeArrival : toa.Header.Start;
    }

    /// <summary>[bin], in the data's own phase.</summary>
    private static IEnumerable<float> Unturned(ClusterTiming state)
    {
        double[] turned = state.Profile.Intensity;
        return turned.Select((_, bin) => (float)turned[Circular.Index(bin + state.Profile.Turn, turned.Length)]);
    }

    /// <summary>[state], adding up to the number of pulses. A state with no pulse has 0.</summary>
    private static float[] Weights(ClusterToa toa)
    {
        double[] weights = toa.Sums is StateSums sums
            ? [.. sums.States.Select(state => state.Weight)]
            : [.. toa.Clusters.Select(state => (double)state.PulseCount)];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => (float)(toa.PulseCount * weight / total));
    }
}
