using PulseStates.Core.Plotting.Drawing;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The words and ranges that several pictures share.</summary>
internal static class Axis
{
    public const string Phase = "Phase (bins)", Intensity = "Intensity (arb. units)";

    public static string Titled(string source, string subject) => source.Length > 0 ? $"{source}: {subject}" : char.ToUpperInvariant(subject[0]) + subject[1..];

    public static string Row(PulseObservation observation) => observation.IsSinglePulse ? "Pulse" : "Sub-integration";

    public static string Cluster(int label) => label < 0 ? "Noise points" : Invariant($"Cluster {label}");

    /// <summary>The bins that hold the pulse, with some to spare on either side.</summary>
    public static Interval OnPulse(PulseWindows windows)
    {
        int[] bins = [.. windows.Components.Append(windows.Main).SelectMany(window => window.Bins())];
        int spare = Math.Max(1, (bins.Max() - bins.Min()) / 10);
        return new(Math.Max(0, bins.Min() - spare) - 0.5, Math.Min(windows.BinCount - 1, bins.Max() + spare) + 0.5);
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
