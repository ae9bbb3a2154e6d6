namespace PulseStates.Core.Reduction;

/// <summary>The one streaming pass over an observation, from its files to band-averaged pulses in order.</summary>
/// <param name="Cells">Null for no normalization.</param>
internal sealed record PulsePass(PulseObservation Observation, PulseLocation Location, CellLayout? Cells)
{
    public bool KeepsMask { get; init; }

    /// <summary>A pass that normalizes if the observation asks for it.</summary>
    public static PulsePass AsAsked(PulseObservation observation, PulseLocation location, RunContext context) =>
        new(observation, location, observation.Steps.Normalization is { } step ? CellLayout.Of(observation, step, location, context) : null);

    /// <summary>The sink is called from any thread, one batch at a time.</summary>
    public Result Run(Action<PulseBatch> sink, RunContext context)
    {
        var record = new PassRecord(Observation, KeepsMask);
        using var averager = new BandAverager(Observation, Location.Windows.OffPulse, Cells is not null, sink);
        using var normalizer = Cells is { } cells ? new ScintillationNormalizer(Observation, cells, Location, averager, context) : null;
        using var reader = new SubbandReader(Observation, Location.Windows, Cells?.SubbandCount ?? 1, context);
        reader.Read(0, Observation.PulseCount, "Reading pulses", sums =>
        {
            record.Add(sums);
            normalizer?.Add(sums);
            for (int row = 0; normalizer is null && row < sums.PulseCount; row++)
            {
                averager.Add(sums.Sum(row, 0), sums.Weights.AsSpan(row, 1), [], sums.RowWeights[row], []);
            }
        });
        record.Report(context);
        return new Result(record.Frame(reader.Alignment), record.LivePulseCount, KeepsMask ? record.Mask() : null, normalizer?.Finish());
    }

    internal sealed record Result(TimingFrame Frame, int LivePulseCount, RfiMask? Mask, DynamicSpectrum? Spectrum);
}
