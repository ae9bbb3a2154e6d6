namespace PulseStates.Core.Simulation;

/// <summary>One day's single pulses, made as they are read.</summary>
internal sealed class SimulatedSource(SimulationOptions options, SimulatedPulsar pulsar) : IPulseSource
{
    public ObservationHeader Header { get; } = new()
    {
        Source = options.Source,
        Format = "Simulation",
        Telescope = "GBT",
        Backend = "simulated",
        PulseCount = options.PulseCount,
        BinCount = options.BinCount,
        Frequencies = options.ChannelFrequencies(),
        Bandwidth = options.Bandwidth,
        ReferenceFrequency = options.Frequency,
        DispersionMeasure = options.DispersionMeasure,
        RowLayout = options.RowLayout,
        HasPolarization = options.Polarization,
        RotationMeasure = options.RotationMeasure,
        Period = options.Period,
        RowDuration = options.Period,
        Start = Epoch.FromMjd(options.StartMjd),
    };

    public IPulseReader Open() => new SimulatedReader(options, pulsar, Header);
}
