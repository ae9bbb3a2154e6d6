using System.ComponentModel;
using PulseStates.Core.Numerics;
using PulseStates.Core.Plotting;

namespace PulseStates.Views;

/// <summary>Text for the default views. It is public only so that their script blocks can reach it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ViewText
{
    private const string Bars = "▁▂▃▄▅▆▇█";

    /// <summary>A number to so many significant digits, or a dash if there is none.</summary>
    public static string Number(double? value, int digits) => NumberText.Rounded(value ?? double.NaN, digits);

    /// <summary>An offset, rounded where the second digit of its error stands.</summary>
    public static string Offset(double value, double error) => NumberText.Offset(value, error);

    /// <summary>
    /// A profile as block characters. Each shows the highest of its bins, so a narrow pulse is not lost.
    /// </summary>
    public static string Sparkline(double[] values, int width)
    {
        var columns = new double[Math.Min(width, values.Length)];
        for (int column = 0; column < columns.Length; column++)
        {
            int first = column * values.Length / columns.Length;
            int end = (column + 1) * values.Length / columns.Length;
            columns[column] = values[first..end].Max();
        }

        double low = columns.DefaultIfEmpty().Min();
        double range = columns.DefaultIfEmpty().Max() - low;
        int Level(double value) => range > 0 ? (int)Math.Round((value - low) / range * (Bars.Length - 1)) : 0;
        return new string(Array.ConvertAll(columns, value => Bars[Level(value)]));
    }

    /// <summary>The number of pulses in each cluster, with the noise points last.</summary>
    public static string ClusterSizes(PulseClustering clustering)
    {
        List<string> sizes = [.. clustering.ClusterSizes.Select(size => Invariant($"{size}"))];
        if (clustering.NoiseCount > 0)
        {
            sizes.Add(Invariant($"{clustering.NoiseCount} noise"));
        }

        return string.Join(", ", sizes);
    }

    /// <summary>The median of a feature over the pulses that have it.</summary>
    public static string Median(double[] values) => Number(Robust.Median(values.Where(double.IsFinite)), 4);
}
