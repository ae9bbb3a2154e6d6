using Newtonsoft.Json;
using PulseStates.Json;

namespace PulseStates;

/// <summary>States, templates and weights learned from some observations, for timing others.</summary>
public sealed record PulseStateModel : PulseStateModelJson
{
    internal PulseStateModel(PulseWindows windows, PulseState[] states, StateCalibration calibration)
    {
        Windows = windows;
        States = states;
        Calibration = calibration;
    }

    /// <summary>The pulsar's name.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>A digest of its content: the same for a model and for its copy in a file.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>Which weights it uses.</summary>
    public StateModelKind Kind { get; internal init; }

    /// <summary>
    /// The promised scatter over that of conventional timing, for observations as long as the training days: the
    /// held-out ratio plus its standard error.
    /// </summary>
    public double ScatterRatio { get; internal init; } = 1;

    /// <summary>The standard error of the held-out ratio at the training noise.</summary>
    public double ScatterRatioError { get; internal init; }

    /// <summary>
    /// In µs: how far its arrival times may lie from conventional ones by a constant, because the training pulses are
    /// finite.
    /// </summary>
    public double ReferenceError { get; internal init; }

    /// <summary>The number of states, with the noise points of DBSCAN and OPTICS as one.</summary>
    public int StateCount => States.Length;

    /// <summary>The algorithm that found the states.</summary>
    public string Algorithm { get; internal init; } = "";

    /// <summary>The number of training pulses.</summary>
    public int PulseCount { get; internal init; }

    /// <summary>The number of training observations.</summary>
    public int ObservationCount => Calibration.Campaign?.DayCount ?? 1;

    /// <summary>The rows in a typical one: the length that ScatterRatio is promised for.</summary>
    public int PulsesPerObservation => Calibration.Campaign?.PulsesPerDay ?? PulseCount;

    /// <summary>Whether it fits a portrait and the DM.</summary>
    public bool IsWideband => Calibration.Portrait is { Wideband: true };

    /// <summary>Whether it fits the receiver's response, and so needs four Stokes parameters.</summary>
    public bool IsPolarized => Calibration.Portrait is { Polarization: true };

    /// <summary>The centre of the training band in MHz; 0 if unknown.</summary>
    public double Frequency { get; internal init; }

    /// <summary>The width of the training band in MHz; 0 if unknown.</summary>
    public double Bandwidth { get; internal init; }

    /// <summary>The period of the training pulses in seconds.</summary>
    public double Period { get; internal init; }

    /// <summary>The number of phase bins.</summary>
    public int BinCount => Windows.BinCount;

    /// <summary>The states.</summary>
    [JsonIgnore]
    public new PulseState[] States { get; }

    /// <summary>The common template, which fixes the phase reference, with its windows.</summary>
    [JsonIgnore]
    public new PulseWindows Windows { get; }

    /// <summary>That template as a profile, which Export-PulseArchive writes as a file for -Template.</summary>
    [JsonIgnore]
    public new PulseProfile Template => new([.. Windows.Template])
    {
        Source = Source,
        Period = Period,
        PulseCount = PulseCount,
        Turn = Windows.TemplateTurn,
    };

    /// <summary>The name of the template's file; null if it was made from the training pulses.</summary>
    public string? TemplateName { get; internal init; }

    /// <summary>What was doubtful in training.</summary>
    public ResultList<string> Warnings { get; internal init; } = [];

    internal StateCalibration Calibration { get; init; }

    /// <summary>
    /// The ScatterRatio that is expected for observations of another length. Jitter averages down with length, and the
    /// changes between days that the weights follow do not.
    /// </summary>
    /// <param name="pulseCount">Rows in the observation.</param>
    public double GetScatterRatio(int pulseCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(pulseCount);
        double dayToDay = Calibration.Campaign?.DayToDayShare ?? 0;
        return ScatterRatio * Math.Sqrt(1 - dayToDay + dayToDay * pulseCount / PulsesPerObservation);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Source} {Kind}, {StateCount} states");
}
