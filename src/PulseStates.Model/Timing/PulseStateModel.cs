namespace PulseStates;

/// <summary>States, templates and weights learned from one observation, for timing others.</summary>
public sealed record PulseStateModel
{
    internal PulseStateModel(PulseWindows windows, PulseState[] states) => (Windows, States) = (windows, states);

    /// <summary>The pulsar's name.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>Which weights it uses.</summary>
    public StateModelKind Kind { get; internal init; }

    /// <summary>Its scatter over that of conventional timing, on training pulses that were held out.</summary>
    public double ScatterRatio { get; internal init; } = 1;

    /// <summary>The number of states.</summary>
    public int StateCount => States.Length;

    /// <summary>The number of training pulses.</summary>
    public int PulseCount { get; internal init; }

    /// <summary>The centre of the training band in MHz; 0 if unknown.</summary>
    public double Frequency { get; internal init; }

    /// <summary>The number of phase bins.</summary>
    public int BinCount => Windows.BinCount;

    /// <summary>The states.</summary>
    public PulseState[] States { get; }

    /// <summary>The common template, which fixes the phase reference, with its windows.</summary>
    public PulseWindows Windows { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Source} {Kind}, {StateCount} states");
}
