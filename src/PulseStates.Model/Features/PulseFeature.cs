namespace PulseStates;

/// <summary>The features of one pulse.</summary>
public sealed class PulseFeature
{
    private readonly PulseFeatureSet _set;

    internal PulseFeature(PulseFeatureSet set, int pulse) => (_set, Pulse) = (set, pulse);

    /// <summary>The row of the observation, from 0.</summary>
    public int Pulse { get; }

    /// <summary>The highest sample in the main window, less the baseline.</summary>
    public double Amplitude => _set.Amplitude[Pulse];

    /// <summary>The fitted Gaussian's full width at half maximum, in bins.</summary>
    public double Width => _set.Width[Pulse];

    /// <summary>The fitted Gaussian's centre, in bins.</summary>
    public double Position => _set.Position[Pulse];

    /// <summary>The sum over the component windows.</summary>
    public double Energy => _set.Energy[Pulse];

    /// <summary>How the features were found.</summary>
    public PulseFitStatus Status => _set.Status[Pulse];

    internal PulseFeatureSet Set => _set;
}
