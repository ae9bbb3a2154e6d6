namespace PulseStates;

/// <summary>A template as the user gave it: one total-intensity profile with its own bin count and bin 0.</summary>
internal sealed record TemplateSource(string Name, double[] Intensity)
{
    /// <summary>The pulsar's name; empty if unknown.</summary>
    public string Source { get; init; } = "";

    /// <summary>Its channels and polarization, with the same bin 0; null if it has only that one profile.</summary>
    public Portrait? Portrait { get; init; }
}
