namespace PulseStates.Core.Reduction;

/// <summary>Cuts an observation into pieces of time and frequency that share its template, noise and flags.</summary>
internal static class ObservationSplitter
{
    /// <summary>
    /// In order of time, and within a time in the file's order of channels. The last takes what is left.
    /// </summary>
    public static IEnumerable<PulseObservation> Split(
        PulseObservation whole, int? pulseCount, int? channelCount, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(whole, context);
        int pulses = Math.Min(pulseCount ?? int.MaxValue, whole.PulseCount);
        int channels = Math.Min(channelCount ?? int.MaxValue, whole.ChannelCount);
        for (int first = 0; first < whole.PulseCount; first += pulses)
        {
            int count = Math.Min(pulses, whole.PulseCount - first);
            foreach (PulseObservation piece in Cut(whole, location, first, count, channels, context))
            {
                yield return piece;
            }
        }
    }

    /// <summary>Some rows, in pieces of so many channels.</summary>
    public static IEnumerable<PulseObservation> Cut(
        PulseObservation whole, PulseLocation location, int first, int count, int channels, RunContext context)
    {
        var row = new PulseBlock(1, whole.ChannelCount, whole.BinCount);
        using (IPulseReader reader = whole.Pulses.Open())
        {
            row.Load(reader, first, 1);
        }

        RowTiming timing = row.Timing[0];
        for (int channel = 0; channel < whole.ChannelCount; channel += channels)
        {
            double[] frequencies = row.Frequencies[channel..Math.Min(whole.ChannelCount, channel + channels)];
            ObservationHeader header = whole.Header with
            {
                PulseCount = count,
                Frequencies = frequencies,
                Bandwidth = whole.Bandwidth * frequencies.Length / whole.ChannelCount,
                Start = whole.Header.Start is null ? null : timing.Epoch,
                Period = timing.Period > 0 ? timing.Period : whole.Period,
            };
            yield return whole with
            {
                Pulses = new SliceSource(whole.Pulses, header, first, channel),
                Piece = new ObservationPiece(whole, location, first, channel),
                Steps = whole.Steps with { Noise = [], Cleaning = [] },
                Warnings = [.. whole.Warnings.Union(context.Warnings)],
            };
        }
    }
}
