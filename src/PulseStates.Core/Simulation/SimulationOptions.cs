using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>The settings of New-PulseSimulation. Each has the name, unit and meaning of its parameter.</summary>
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

    public RowLayout RowLayout { get; init; } = RowLayout.Aligned;

    public double ProfileEvolution { get; init; }

    public double DispersionMeasureOffset { get; init; }

    public bool Polarization { get; init; }

    public double RotationMeasure { get; init; }

    public double FeedAngle { get; init; }

    public double DifferentialGain { get; init; }

    public double DifferentialPhase { get; init; }

    public int DayCount { get; init; } = 1;

    public double ShiftRms { get; init; }

    public double DispersionMeasureRms { get; init; }

    public double FeedAngleRms { get; init; }

    public double DifferentialGainRms { get; init; }

    /// <summary>From −½ to ½.</summary>
    public double ShiftInTurns => Circular.Nearest(1e-6 * Shift / Period, 1);

    /// <summary>Whether the pulse differs between channels or has more than total intensity.</summary>
    public bool HasBeamPattern => Polarization || ProfileEvolution != 0;

    /// <summary>[channel] in MHz, rising.</summary>
    public double[] ChannelFrequencies()
    {
        double Centre(int channel) => Frequency + Bandwidth * ((channel + 0.5) / ChannelCount - 0.5);
        return [.. Enumerable.Range(0, ChannelCount).Select(Centre)];
    }

    /// <summary>The first day.</summary>
    public PulseObservation Observe() => Simulator.Days(this).First();
}
