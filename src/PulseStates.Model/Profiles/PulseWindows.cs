using Newtonsoft.Json;
using PulseStates.Json;

namespace PulseStates;

/// <summary>Where the pulse is, in bins of a profile turned so that the main peak is at the middle bin.</summary>
public sealed record PulseWindows : PulseWindowsJson
{
    internal PulseWindows(PhaseWindow main, PhaseWindow[] components, PhaseWindow offPulse, double[] template)
    {
        Main = main;
        Components = components;
        OffPulse = offPulse;
        Template = template;
    }

    /// <summary>The pulsar's name.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>Where amplitude, width and position are measured. It never wraps.</summary>
    public PhaseWindow Main { get; }

    /// <summary>A window for each component, in order of phase; the energy is summed over their union.</summary>
    [JsonIgnore]
    public new PhaseWindow[] Components { get; }

    /// <summary>The bin of each component's peak.</summary>
    public int[] Peaks { get; internal init; } = [];

    /// <summary>Where baseline and noise are measured.</summary>
    public PhaseWindow OffPulse { get; }

    /// <summary>The template, turned, with its baseline removed.</summary>
    public double[] Template { get; internal init; }

    /// <summary>The number of phase bins.</summary>
    public int BinCount => Template.Length;

    /// <summary>Bins by which the data were turned later: the file's bin b is b + Turn here, modulo BinCount.</summary>
    public int Turn { get; internal init; }

    /// <summary>Bins by which the template was turned later.</summary>
    public int TemplateTurn { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => $"main {Main}, off-pulse {OffPulse}";
}
