namespace PulseStates.Core.Simulation;

/// <summary>
/// The sub-streams of a simulation's seed. Those from 0 up are the channels' noise. A change of any number here would
/// change what a seed gives.
/// </summary>
internal static class RandomStreams
{
    public const long State = -1;
    public const long Subpulses = -2;
    public const long DriftPhase = -3;
    public const long PolarizationModes = -4;
    public const long Scintles = -10;
    public const long NoisyChannels = -20;
    public const long Bursts = -21;
    public const long Days = -30;
}
