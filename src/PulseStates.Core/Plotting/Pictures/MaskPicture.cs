using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The flagged cells, colored by what flagged them, with each channel's share at the side.</summary>
internal static class MaskPicture
{
    private const int MostColumns = 350;
    private const int MostRows = 256;

    public static Figure Draw(RfiMask mask)
    {
        int columns = Math.Min(mask.PulseCount, MostColumns);
        int channelsPerRow = (mask.ChannelCount + MostRows - 1) / MostRows;
        bool sharesTiles = columns < mask.PulseCount || channelsPerRow > 1;
        string subject = Invariant($"{100 * mask.Fraction:0.##} % of cells are flagged");
        var figure = new Figure(Wording.Title(mask.Source, subject), 340)
        {
            ColumnShares = [9, 2],
            Note = mask.Fraction > 0 && sharesTiles ? "Fainter marks are places that are only partly flagged." : "",
        };

        var band = new CellAxis(mask.Observation.Header.Frequencies, Wording.Frequency, "Channel");
        var pulses = new Axis(Wording.Row(mask.Observation), Interval.OfCells(mask.PulseCount)) { Counts = true };
        Flag[][] tiles = Tiles(mask, columns, channelsPerRow);
        figure.Panel(pulses, band.Axis).Add(new FlagMap(
            pulse => (int)(pulses.Range.Fraction(pulse) * columns),
            frequency => band.CellAt(frequency) / channelsPerRow,
            (column, row) => tiles[column][row]));
        AddChannelShares(figure, mask, band);
        AddKeys(figure, mask);
        return figure;
    }

    /// <summary>[column][row]: the cells in tiles of neighboring pulses and channels.</summary>
    private static Flag[][] Tiles(RfiMask mask, int columns, int channelsPerRow)
    {
        int channels = mask.ChannelCount;
        int rows = (channels + channelsPerRow - 1) / channelsPerRow;
        int reasons = mask.Reasons.Length;
        var counts = new int[columns * rows * reasons];
        for (int pulse = 0; pulse < mask.PulseCount; pulse++)
        {
            int column = (int)((long)pulse * columns / mask.PulseCount);
            for (int channel = 0; channel < channels; channel++)
            {
                int tile = column * rows + channel / channelsPerRow;
                counts[tile * reasons + mask.Flags[pulse * channels + channel]]++;
            }
        }

        return [.. counts.Chunk(reasons).Select(FlagOf).Chunk(rows)];
    }

    /// <param name="counts">[reason]: the cells of one tile.</param>
    private static Flag FlagOf(int[] counts)
    {
        double share = 1 - (double)counts[CellFlag.Clean] / Math.Max(1, counts.Sum());
        int commonest = Enumerable.Range(1, counts.Length - 1).MaxBy(reason => counts[reason]);
        return new Flag(share, HueOf(commonest));
    }

    private static void AddChannelShares(Figure figure, RfiMask mask, CellAxis band)
    {
        var flagged = new int[mask.ChannelCount];
        for (int cell = 0; cell < mask.Flags.Length; cell++)
        {
            flagged[cell % flagged.Length] += mask.Flags[cell] == CellFlag.Clean ? 0 : 1;
        }

        var shares = flagged.Select((count, channel) => new Point(100.0 * count / mask.PulseCount, band[channel]));
        Point[] points = [.. shares.OrderBy(point => point.Y)];
        Interval percent = new Interval(0, Math.Max(1, points.Max(point => point.X))).Padded();
        Panel panel = figure.Panel(new Axis("Flagged (%)", percent), band.Axis.Bare, column: 1);
        panel.Line(points, Hues.Ink, 1);
        if (points.Length < 32)
        {
            panel.Points(points, Hues.Ink, 4.5f);
        }
    }

    private static void AddKeys(Figure figure, RfiMask mask)
    {
        // The counts are listed in order of flag, without the file's own reasons where they are absent.
        int flag = CellFlag.Clean;
        foreach (RfiCount cleaner in mask.Cleaners)
        {
            flag = Array.IndexOf(mask.Reasons, cleaner.Name, flag + 1);
            figure.Key(cleaner.ToString(), HueOf(flag), KeyShape.Patch);
        }
    }

    private static Hue HueOf(int flag) => flag switch
    {
        CellFlag.ZeroWeight => Hues.Gray,
        CellFlag.Invalid => Hues.Ink,
        _ => Hues.Of(flag - CellFlag.FirstCleaner),
    };
}
