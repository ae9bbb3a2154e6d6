namespace PulseStates;

/// <summary>The features of one pulse.</summary>
public sealed class PulseFeature
{
    internal PulseFeature(PulseFeatureSet set, int pulse)
    {
        Set = set;
        Pulse = pulse;
    }

    /// <summary>The row of the observation, from 0.</summary>
    public int Pulse { get; }

    /// <summary>The highest sample in the main window, less the baseline.</summary>
    public double Amplitude => Set.Amplitude[Pulse];

    /// <summary>The fitted Gaussian's full width at half maximum, in bins.</summary>
    public double Width => Set.Width[Pulse];

    /// <summary>The fitted Gaussian's centre, in bins.</summary>
    public double Position => Set.Position[Pulse];

    /// <summary>The sum over the component windows.</summary>
    public double Energy => Set.Energy[Pulse];

    /// <summary>How the features were found.</summary>
    public PulseFitStatus Status => Set.Status[Pulse];

    internal PulseFeatureSet Set { get; }
}
