namespace PulseStates.Core.Simulation;

/// <summary>The settings of New-PulseSimulation. Each has the name, unit and meaning of the cmdlet's parameter.</summary>
internal sealed record SimulationOptions
{
    public int PulseCount { get; init; } = 4096;

    public int ChannelCount { get; init; } = 32;

    public int BinCount { get; init; } = 512;

    public double Frequency { get; init; } = 820;

    public double Bandwidth { get; init; } = 200;

    public double SignalToNoise { get; init; } = 5;

    public int Seed { get; init; } = 1;

    public SimulatedEmission Emission { get; init; }

    public double Jitter { get; init; } = 1;

    public double Period { get; init; } = 0.016;

    public double DispersionMeasure { get; init; } = 9;

    public double Shift { get; init; }

    public double ScintillationIndex { get; init; } = 0.5;

    public double RfiFraction { get; init; }

    public decimal StartMjd { get; init; } = 60000.5m;

    public string Source { get; init; } = "Simulated";

    /// <summary>An observation whose template is the true mean pulse, so that its true Offset is Shift.</summary>
    public PulseObservation Observe()
    {
        if (!new[] { Frequency, Bandwidth, SignalToNoise, Jitter, Period, DispersionMeasure, Shift, ScintillationIndex, RfiFraction }.All(double.IsFinite))
        {
            throw new PulseStatesException("InvalidSetting", "Every setting of a simulation must be a finite number.");
        }

        if (Bandwidth >= 2 * Frequency)
        {
            throw new PulseStatesException("InvalidSetting", Invariant($"A band of {Bandwidth} MHz about {Frequency} MHz reaches 0 MHz. Pass a smaller -Bandwidth."));
        }

        var source = new SimulatedSource(this);
        return new PulseObservation(source) { GivenTemplate = new TemplateSource("simulated", source.MeanPulse) };
    }
}
