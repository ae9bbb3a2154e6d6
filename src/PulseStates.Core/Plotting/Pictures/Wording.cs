using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The words and ranges that several pictures share.</summary>
internal static class Wording
{
    public const string Frequency = "Frequency (MHz)";
    public const string Intensity = "Intensity (arb. units)";
    public const string ShortIntensity = "Intensity (arb.)";

    public static Axis PhaseAxis(Interval bins) => new("Phase (bins)", bins) { IsPhase = true };

    public static Axis PhaseAxis(int binCount) => PhaseAxis(Interval.OfCells(binCount));

    public static string Title(string source, string subject) =>
        source.Length > 0 ? $"{source}: {subject}" : char.ToUpperInvariant(subject[0]) + subject[1..];

    /// <summary>The pulsar that all of them name; empty if they differ.</summary>
    public static string CommonSource(IEnumerable<string> sources) =>
        sources.Distinct().ToArray() is [var only] ? only : "";

    /// <summary>The parts that are not empty.</summary>
    public static string Join(string separator, params IEnumerable<string?> parts) =>
        string.Join(separator, parts.Where(part => !string.IsNullOrEmpty(part)));

    public static string Row(PulseObservation observation) =>
        observation.IsSinglePulse ? "Pulse" : "Sub-integration";

    public static string Cluster(int label) => label < 0 ? "Noise points" : Invariant($"Cluster {label}");

    /// <summary>A cluster's label as one character.</summary>
    public static char ClusterTag(int label) =>
        label < 0 ? '-' : "0123456789abcdefghijklmnopqrstuvwxyz"[label % 36];

    /// <summary>The bins that hold the pulse, with some to spare on either side.</summary>
    public static Interval OnPulse(PulseWindows windows)
    {
        int[] bins = [.. windows.Components.Append(windows.Main).SelectMany(window => window.Bins())];
        int spare = Math.Max(1, (bins.Max() - bins.Min()) / 10);
        int first = Math.Max(0, bins.Min() - spare);
        int last = Math.Min(windows.BinCount - 1, bins.Max() + spare);
        return new Interval(first - 0.5, last + 0.5);
    }

    /// <summary>A unit in which so many seconds are a number that is easy to read.</summary>
    public static (string Name, double Seconds) TimeUnit(double seconds) => seconds switch
    {
        < 300 => ("s", 1),
        < 4 * 3600 => ("min", 60),
        < 3 * 86400 => ("h", 3600),
        _ => ("days", 86400),
    };
}
