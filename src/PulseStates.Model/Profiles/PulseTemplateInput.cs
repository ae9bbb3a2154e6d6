namespace PulseStates;

/// <summary>What one observation gave to a template.</summary>
public sealed record PulseTemplateInput
{
    internal PulseTemplateInput()
    {
    }

    /// <summary>The observation's name: that of its first file.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its part of the template's weight, from 0 to 1; 0 if it was left out.</summary>
    public double Weight { get; internal init; }

    /// <summary>The matched-filter signal-to-noise ratio of its mean pulse.</summary>
    public double SignalToNoise { get; internal init; }

    /// <summary>
    /// Its misfit to the template over what its noise and the usual day's change of shape explain: about 1.
    /// </summary>
    public double Misfit { get; internal init; }

    /// <summary>The dispersion measure in pc/cm³ that it was aligned with; null if none was fitted.</summary>
    public double? DispersionMeasure { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name} ({100 * Weight:0.#} %)");
}
