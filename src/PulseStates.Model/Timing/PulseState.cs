namespace PulseStates;

/// <summary>One state of a model.</summary>
public sealed record PulseState
{
    internal PulseState(int label, double fraction, double[] template) =>
        (Label, Fraction, Template) = (label, fraction, template);

    /// <summary>The label of the cluster that it was learned from.</summary>
    public int Label { get; }

    /// <summary>Its share of the training pulses.</summary>
    public double Fraction { get; }

    /// <summary>
    /// Its template, turned like the model's and in units of the mean pulse's peak; zeros if it has no signal.
    /// </summary>
    public double[] Template { get; }

    /// <summary>The number of Gaussians in its template.</summary>
    public int ComponentCount { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Label}: {100 * Fraction:0.#} %");
}
