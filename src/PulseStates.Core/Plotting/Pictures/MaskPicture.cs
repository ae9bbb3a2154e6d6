using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The flagged cells, colored by what flagged them, with each channel's share at the side.</summary>
internal static class MaskPicture
{
    private const int MostColumns = 350, MostRows = 256;

    public static Figure Draw(RfiMask mask)
    {
        int columns = Math.Min(mask.PulseCount, MostColumns), perRow = (mask.ChannelCount + MostRows - 1) / MostRows;
        int rows = (mask.ChannelCount + perRow - 1) / perRow, reasons = mask.Reasons.Length;
        var counts = new int[columns * rows * reasons];
        var flagged = new int[mask.ChannelCount];
        for (int pulse = 0; pulse < mask.PulseCount; pulse++)
        {
            int column = (int)((long)pulse * columns / mask.PulseCount);
            for (int channel = 0; channel < flagged.Length; channel++)
            {
                byte flag = mask.Flags[pulse * flagged.Length + channel];
                counts[(column * rows + channel / perRow) * reasons + flag]++;
                flagged[channel] += flag == CellFlag.Clean ? 0 : 1;
            }
        }

        Color[] tiles = [.. counts.Chunk(reasons).Select(Tint)];
        var figure = new Figure(Axis.Titled(mask.Source, Invariant($"{100 * mask.Fraction:0.##} % of cells are flagged")), 340)
        {
            Note = mask.Fraction > 0 && (columns < mask.PulseCount || perRow > 1) ? "Where cells share a pixel, it is paler the fewer of them are flagged." : "",
        };
        var band = new CellAxis(mask.Observation.Header.Frequencies, "Frequency (MHz)", "Channel");
        var pulses = Interval.OfCells(mask.PulseCount);
        Plot image = figure.Panel(new PixelRect(Figure.Left, Figure.Right - 124, figure.Bottom, Figure.Top), Axis.Row(mask.Observation), band.Label).Limits(pulses, band.Range);
        image.Axes.Bottom.CountTicks(pulses, 6);
        band.Mark(image.Axes.Left);
        image.Add.Plottable(Raster.OfCells(fraction => (int)(fraction * columns), fraction => band.CellAt(fraction) / perRow, (column, row) => tiles[column * rows + row]));

        (double X, double Y)[] shares = [.. flagged.Select((count, channel) => (100.0 * count / mask.PulseCount, band[channel])).OrderBy(share => share.Item2)];
        Plot side = figure.Panel(new PixelRect(Figure.Right - 110, Figure.Right, figure.Bottom, Figure.Top), "Flagged (%)", null);
        side.Limits(new Interval(0, Math.Max(1, shares.Max(share => share.X))).Padded(), band.Range).Line(shares, Hues.Ink, 1, shares.Length < 32 ? 5 : 0);

        // The counts are listed in order of flag, without the file's own reasons where they are absent.
        int next = CellFlag.Clean;
        foreach (RfiCount cleaner in mask.Cleaners)
        {
            next = Array.IndexOf(mask.Reasons, cleaner.Name, next + 1);
            figure.Key(cleaner.ToString(), ColorOf(next), KeyShape.Patch);
        }

        return figure;
    }

    private static Color ColorOf(int flag) => flag switch
    {
        CellFlag.ZeroWeight => Hues.Gray,
        CellFlag.Invalid => Hues.Ink,
        _ => Hues.Of(flag - CellFlag.FirstCleaner),
    };

    /// <summary>The color of the commonest reason. The square root keeps a rare flag visible.</summary>
    private static Color Tint(int[] counts)
    {
        double share = 1 - (double)counts[CellFlag.Clean] / Math.Max(1, counts.Sum());
        return share == 0 ? Colors.White
            : Colors.White.MixedWith(ColorOf(Enumerable.Range(1, counts.Length - 1).MaxBy(flag => counts[flag])), Math.Ceiling(10 * Math.Sqrt(share)) / 10);
    }
}
