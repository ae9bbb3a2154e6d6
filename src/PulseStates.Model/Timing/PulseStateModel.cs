namespace PulseStates;

/// <summary>States, templates and weights learned from one observation, for timing others.</summary>
public sealed record PulseStateModel
{
    internal PulseStateModel(PulseWindows windows, PulseState[] states, StateCalibration calibration) =>
        (Windows, States, Calibration) = (windows, states, calibration);

    /// <summary>The pulsar's name.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>A digest of its content: the same for a model and for its copy in a file.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>Which weights it uses.</summary>
    public StateModelKind Kind { get; internal init; }

    /// <summary>Its scatter over that of conventional timing, on training pulses that were held out.</summary>
    public double ScatterRatio { get; internal init; } = 1;

    /// <summary>The standard error of ScatterRatio.</summary>
    public double ScatterRatioError { get; internal init; }

    /// <summary>In µs: how far its arrival times may lie from conventional ones by a constant, because the training pulses are finite.</summary>
    public double ReferenceError { get; internal init; }

    /// <summary>The number of states, with the noise points of DBSCAN and OPTICS as one.</summary>
    public int StateCount => States.Length;

    /// <summary>The algorithm that found the states.</summary>
    public string Algorithm { get; internal init; } = "";

    /// <summary>The number of training pulses.</summary>
    public int PulseCount { get; internal init; }

    /// <summary>The centre of the training band in MHz; 0 if unknown.</summary>
    public double Frequency { get; internal init; }

    /// <summary>The width of the training band in MHz; 0 if unknown.</summary>
    public double Bandwidth { get; internal init; }

    /// <summary>The period of the training pulses in seconds.</summary>
    public double Period { get; internal init; }

    /// <summary>The number of phase bins.</summary>
    public int BinCount => Windows.BinCount;

    /// <summary>The states.</summary>
    public PulseState[] States { get; }

    /// <summary>The common template, which fixes the phase reference, with its windows.</summary>
    public PulseWindows Windows { get; }

    /// <summary>That template as a profile, which Export-PulseArchive writes as a file for -Template.</summary>
    public PulseProfile Template => new([.. Windows.Template]) { Source = Source, Period = Period, PulseCount = PulseCount, Turn = Windows.TemplateTurn };

    /// <summary>The name of the template's file; null if it was made from the training pulses.</summary>
    public string? TemplateName { get; internal init; }

    /// <summary>What was doubtful in training.</summary>
    public ResultList<string> Warnings { get; internal init; } = [];

    internal StateCalibration Calibration { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Source} {Kind}, {StateCount} states");
}
