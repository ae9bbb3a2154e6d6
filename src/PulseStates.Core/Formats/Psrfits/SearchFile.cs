using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Opens search-mode PSRFITS. Sizes come from the SUBINT keys: TDIM counts bytes in some files and samples in others.</summary>
internal static class SearchFile
{
    public static SampleFile Open(InputFile file, PsrfitsMetadata metadata)
    {
        FitsTable table = metadata.Subint;
        FitsHeader keys = table.Header;
        int rows = Limits.Count(file.Path, "rows", table.RowCount, Limits.Rows), perRow = Limits.Count(file.Path, "samples in a row", keys.Required("NSBLK"), Limits.Rows);
        double sampleTime = SampleFile.CheckSampleTime(file, keys.Required("TBIN"));
        FitsColumn data = table.Column("DATA") ?? throw file.Corrupt($"has no DATA column in its SUBINT table.");
        var packing = new SpectrumPacking(Encoding(file, keys, data), metadata.ChannelCount, metadata.PolarizationCount, metadata.SummedPolarizations);
        if (data.Length != (perRow * packing.Bits + 7) / 8)
        {
            throw file.Corrupt($"has {data.Length} bytes of DATA in each row, and NSBLK, NPOL, NCHAN and NBITS call for {(perRow * packing.Bits + 7) / 8}.");
        }

        var columns = new SubintColumns(metadata);
        var warnings = new List<string>();
        List<Stretch> stretches = Stretches(file, metadata, columns, rows, perRow, sampleTime, warnings);

        // NSTOT counts the samples of this file or of all so far; either way the last row may be part empty.
        double unused = (double)rows * perRow - (keys.Number("NSTOT") ?? 0);
        unused += unused < 0 ? (keys.Number("NSUBOFFS") ?? 0) * perRow : 0;
        stretches[^1] = stretches[^1] with { Count = stretches[^1].Count - (unused > 0 && unused < perRow ? (long)unused : 0) };

        ObservationHeader header = metadata.Describe("PSRFITS search mode", 0, 0);
        header = header with
        {
            // The channels are not aligned, so a DM of 0 only says that none was set.
            DispersionMeasure = metadata.StatedDispersionMeasure() is { } stated and not 0 ? stated : metadata.ImpliedDispersionMeasure(),
            ReferenceFrequency = header.CentreFrequency,
            Start = metadata.Start is null ? null : stretches[0].Start,
            EpochProblem = metadata.Start is null ? RowFile.NoDate : null,
        };
        var layout = new SearchRows(table, columns, data, packing, perRow, Math.Abs(keys.Number("ZERO_OFF") ?? 0));
        return new SampleFile(file.Stamp, header, sampleTime, [.. stretches], layout) { Predictor = metadata.ReadPredictor(), Warnings = [.. warnings] };
    }

    private static SampleEncoding Encoding(InputFile file, FitsHeader keys, FitsColumn data)
    {
        double bits = keys.Required("NBITS");
        if (bits is not (1 or 2 or 4 or 8 or 16 or 32) || !(data.Type is 'B' or 'X' || (data.IsNumeric && 8 * data.Width == bits)))
        {
            throw file.Corrupt($"claims samples of {bits} bits (NBITS) in a column of type {data.Type}. Search-mode samples have 1, 2, 4, 8, 16 or 32.");
        }

        SampleKind kind = bits == 32 && data.Type != 'J' ? SampleKind.Float
            : data.Type is 'I' or 'J' || (keys.Number("SIGNINT") == 1 && data.Zero == 0) ? SampleKind.Signed
            : SampleKind.Unsigned;
        return new SampleEncoding(kind, (int)bits, IsBigEndian: true);
    }

    /// <summary>OFFS_SUB places the rows and shows where the back end dropped some. Where it is unset, NSUBOFFS counts the rows of earlier files.</summary>
    private static List<Stretch> Stretches(InputFile file, PsrfitsMetadata metadata, SubintColumns columns, int rows, int perRow, double sampleTime, List<string> warnings)
    {
        double duration = perRow * sampleTime, earlier = metadata.Subint.Header.Number("NSUBOFFS") ?? 0;
        double Stamp(int row) => columns.Time is null ? 0 : metadata.Subint.ReadCell(file, row, columns.Time)[0] / duration;
        Stretch From(int row, int count, double place) => Math.Abs(place * duration) < 1e9
            ? new Stretch((long)row * perRow, (long)count * perRow, (metadata.Start ?? default) + place * duration)
            : throw file.Corrupt($"has a row that starts {place * duration} s into the observation.");

        double first = Stamp(0), last = Stamp(rows - 1);
        if (first == 0 && last == 0)
        {
            return [From(0, rows, earlier)];
        }

        // A stamp is the row's middle, though some writers give its start. Either may be rounded, and the count of rows is exact.
        double tolerance = Math.Max(0.5 / perRow, 2e-7 * Math.Abs(first)), start = Math.Abs(first - earlier) < Math.Min(tolerance, 0.25) ? earlier : first - 0.5;
        if (Math.Abs(start - Math.Round(start)) <= tolerance)
        {
            start = Math.Round(start);
        }
        else
        {
            warnings.Add(Invariant($"starts {start:0.###} rows into the observation by its OFFS_SUB, which is not a whole number. That time is used."));
        }

        var stretches = new List<Stretch>();
        double dropped = 0;
        int from = 0;
        for (int row = Math.Abs(last - first - (rows - 1)) < 0.25 ? rows : 1; row < rows; row++)
        {
            double late = Stamp(row) - first - row, whole = Math.Round(late);
            if (!(whole >= dropped && Math.Abs(late - whole) < 0.25))
            {
                throw file.Corrupt($"has a row {row} whose OFFS_SUB is not a whole number of rows of {duration:G6} s after the one before.");
            }

            if (whole > dropped)
            {
                stretches.Add(From(from, row - from, start + from + dropped));
                (from, dropped) = (row, whole);
            }
        }

        return [.. stretches, From(from, rows - from, start + from + dropped)];
    }
}
