using System.ComponentModel;
using System.Globalization;

namespace PulseStates.Views;

/// <summary>Text for the default views. It is public only so that their script blocks can reach it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ViewText
{
    private const string Bars = "▁▂▃▄▅▆▇█";

    /// <summary>A number to so many significant digits, or a dash if there is none.</summary>
    public static string Number(double? value, int digits) => Core.Plotting.NumberText.Rounded(value ?? double.NaN, digits);

    /// <summary>An offset, rounded where the second digit of its error stands.</summary>
    public static string Offset(double value, double error) => Core.Plotting.NumberText.Offset(value, error);

    /// <summary>A profile as block characters. Each shows the highest of its bins, so that a narrow pulse is not lost.</summary>
    public static string Sparkline(double[] values, int width)
    {
        width = Math.Min(width, values.Length);
        double[] columns = [.. Enumerable.Range(0, width).Select(i => values[(i * values.Length / width)..((i + 1) * values.Length / width)].Max())];
        double low = columns.DefaultIfEmpty().Min(), range = columns.DefaultIfEmpty().Max() - low;
        return string.Concat(columns.Select(value => Bars[range > 0 ? (int)Math.Round((value - low) / range * (Bars.Length - 1)) : 0]));
    }

    /// <summary>The number of pulses in each cluster, with the noise points last.</summary>
    public static string ClusterSizes(PulseClustering clustering) => string.Join(", ", clustering.Labels
        .Where(label => label != PulseClustering.FlaggedLabel)
        .CountBy(label => label)
        .OrderBy(size => (uint)size.Key)
        .Select(size => size.Value.ToString(CultureInfo.InvariantCulture) + (size.Key < 0 ? " noise" : "")));

    /// <summary>The median of a feature over the pulses that have it.</summary>
    public static string Median(double[] values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        return Number(sorted.Length > 0 ? (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2 : null, 4);
    }
}
