namespace PulseStates;

/// <summary>A template as the user gave it: one total-intensity profile with its own bin count and bin 0.</summary>
internal sealed record TemplateSource(string Name, double[] Intensity);
