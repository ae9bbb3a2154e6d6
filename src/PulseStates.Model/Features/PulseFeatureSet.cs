using System.Runtime.InteropServices;
using Newtonsoft.Json;
using PulseStates.Json;

namespace PulseStates;

/// <summary>The four features of every pulse. Element i of each array belongs to row i of the observation.</summary>
public sealed class PulseFeatureSet : PulseFeatureSetJson
{
    internal PulseFeatureSet(ReducedObservation reduced)
    {
        Reduced = reduced;
        int count = reduced.Plain.PulseCount;
        Amplitude = new double[count];
        Width = new double[count];
        Position = new double[count];
        Energy = new double[count];
        Status = new PulseFitStatus[count];
    }

    /// <summary>The pulsar's name.</summary>
    public string Source => Observation.Source;

    /// <summary>The number of rows, flagged ones too.</summary>
    public int PulseCount => Status.Length;

    /// <summary>The highest sample in the main window, less the baseline.</summary>
    public double[] Amplitude { get; }

    /// <summary>The fitted Gaussian's full width at half maximum, in bins.</summary>
    public double[] Width { get; }

    /// <summary>The fitted Gaussian's centre, in bins of the turned profile.</summary>
    public double[] Position { get; }

    /// <summary>The sum over the component windows.</summary>
    public double[] Energy { get; }

    /// <summary>How each pulse's features were found.</summary>
    public PulseFitStatus[] Status { get; }

    /// <summary>The number of pulses that no Gaussian fits.</summary>
    public int NoPeakCount => Count(PulseFitStatus.NoPeak);

    /// <summary>The number of pulses with every channel flagged.</summary>
    public int FlaggedCount => Count(PulseFitStatus.Flagged);

    /// <summary>Bins by which the data were turned later.</summary>
    public int Turn => Windows.Turn;

    /// <summary>The windows that the features were measured in.</summary>
    [JsonIgnore]
    public new PulseWindows Windows => Reduced.Windows;

    /// <summary>The observation that was measured.</summary>
    [JsonIgnore]
    public new PulseObservation Observation => Reduced.Observation;

    /// <summary>What was doubtful, from the import on.</summary>
    public ResultList<string> Warnings { get; internal set; } = [];

    internal ReducedObservation Reduced { get; }

    /// <summary>How a sentence names it: by the pulsar, or by the file if that names none.</summary>
    internal string Subject => Source.Length > 0 ? Source : Observation.Name;

    /// <summary>One pulse as its features saw it: normalized, band-averaged and turned.</summary>
    public double[] GetPulse(int pulse)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pulse, (uint)PulseCount, nameof(pulse));
        var row = new float[Windows.BinCount];
        Reduced.Normalized.Read(pulse, row);
        return Array.ConvertAll(row, value => (double)value);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Source} ({PulseCount} pulses)");

    private int Count(PulseFitStatus status) => MemoryMarshal.AsBytes(Status.AsSpan()).Count((byte)status);
}
