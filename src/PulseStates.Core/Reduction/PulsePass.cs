namespace PulseStates.Core.Reduction;

/// <summary>The one streaming pass over an observation, from its files to band-averaged pulses in order.</summary>
/// <param name="Cells">Null for no normalization.</param>
internal sealed record PulsePass(PulseObservation Observation, PulseLocation Location, CellLayout? Cells)
{
    public bool KeepsMask { get; init; }

    /// <summary>The sub-bands and Stokes parameters that each pulse comes with. Flags always come from total intensity.</summary>
    public Resolution Resolution { get; init; } = Resolution.BandAverage;

    /// <summary>A pass that normalizes if the observation asks for it.</summary>
    public static PulsePass AsAsked(PulseObservation observation, PulseLocation location, RunContext context) =>
        new(observation, location, observation.Steps.Normalization is { } step ? CellLayout.Of(observation, step, location, context) : null);

    /// <summary>The sink is called from any thread, one batch at a time.</summary>
    public Result Run(Action<PulseBatch> sink, RunContext context)
    {
        if (Resolution.StokesCount > 1)
        {
            Requirements.CheckPolarization(Observation);
        }

        var strips = new BandStrips(Observation.ChannelCount, Resolution, Cells?.SubbandCount ?? 1);
        var record = new PassRecord(Observation, KeepsMask);
        using var averager = new BandAverager(Observation, strips, Location.Windows.OffPulse, Cells is not null, sink);
        using var normalizer = Cells is { } cells ? new ScintillationNormalizer(Observation, cells, strips, Location, averager, context) : null;
        using var reader = new StripReader(Observation, Location.Windows, strips, context);
        reader.Read(0, Observation.PulseCount, "Reading pulses", sums =>
        {
            record.Add(sums);
            normalizer?.Add(sums);
            for (int row = 0; normalizer is null && row < sums.PulseCount; row++)
            {
                averager.Add(sums.Row(row), []);
            }
        });
        record.Report(context);
        return new Result(record.Frame(reader.Alignment), record.LivePulseCount, KeepsMask ? record.Mask() : null, normalizer?.Finish())
        {
            SubbandFrequencies = record.SubbandFrequencies(Resolution),
        };
    }

    internal sealed record Result(TimingFrame Frame, int LivePulseCount, RfiMask? Mask, DynamicSpectrum? Spectrum)
    {
        /// <summary>[subband] in MHz: the mean of its channels by their live weights.</summary>
        public required double[] SubbandFrequencies { get; init; }
    }
}
