using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>
/// Opens search-mode PSRFITS. Sizes come from the SUBINT keys: TDIM counts bytes in some files and samples in others.
/// </summary>
internal static class SearchFile
{
    public static SampleFile Open(InputFile file, PsrfitsMetadata metadata)
    {
        FitsTable table = metadata.Subint;
        FitsHeader keys = table.Header;
        Limits.Count(file.Path, "rows", table.RowCount, Limits.Rows);
        int perRow = Limits.Count(file.Path, "samples in a row", keys.Required("NSBLK"), Limits.Rows);
        double sampleTime = SampleFile.CheckSampleTime(file, keys.Required("TBIN"));
        FitsColumn data = table.Column("DATA") ?? throw file.Corrupt($"has no DATA column in its SUBINT table.");
        SpectrumPacking packing = Packing(file, metadata, data, perRow);

        var columns = new SubintColumns(metadata);
        List<string> warnings = [.. metadata.PolarizationDoubts];
        Stretch[] stretches = new SearchTimes(file, metadata, columns.Time, perRow, sampleTime).Stretches(warnings);
        var layout = new SearchRows(table, columns, data, perRow, Math.Abs(keys.Number("ZERO_OFF") ?? 0));
        ObservationHeader header = Describe(metadata, stretches[0].Start);
        var samples = new SampleFile(file.Stamp, header, sampleTime, stretches, packing, layout)
        {
            Predictor = metadata.ReadPredictor(),
            Warnings = [.. warnings],
        };

        // A FITS column with a zero point has said how its integers are meant.
        return data.Zero == 0 ? SampleSigns.Settle(file, samples, isHeaderClear: true) : samples;
    }

    private static ObservationHeader Describe(PsrfitsMetadata metadata, Epoch start)
    {
        // The channels are not aligned, so a DM of 0 only says that none was set.
        double? stated = metadata.StatedDispersionMeasure();
        ObservationHeader header = metadata.Describe("PSRFITS search mode", 0, 0);
        return header with
        {
            DispersionMeasure = stated is null or 0 ? metadata.ImpliedDispersionMeasure() : stated,
            ReferenceFrequency = header.CentreFrequency,
            Start = metadata.Start is null ? null : start,
            EpochProblem = metadata.Start is null ? RowFile.NoDate : null,
        };
    }

    private static SpectrumPacking Packing(InputFile file, PsrfitsMetadata metadata, FitsColumn data, int perRow)
    {
        var products = new Polarizations(metadata.PolarizationCount, metadata.SummedPolarizations, metadata.Stokes);
        SampleEncoding encoding = Encoding(file, metadata.Subint.Header, data);
        var packing = new SpectrumPacking(encoding, metadata.ChannelCount, products);
        long due = (perRow * packing.BitsPerSpectrum + 7) / 8;
        if (data.Length != due)
        {
            throw file.Corrupt(
                $"has {data.Length} bytes of DATA in each row, and NSBLK, NPOL, NCHAN and NBITS call for {due}.");
        }

        return packing;
    }

    private static SampleEncoding Encoding(InputFile file, FitsHeader keys, FitsColumn data)
    {
        double bits = keys.Required("NBITS");
        bool fitsColumn = data.Type is 'B' or 'X' || (data.IsNumeric && 8 * data.Width == bits);
        if (bits is not (1 or 2 or 4 or 8 or 16 or 32) || !fitsColumn)
        {
            const string Rule = "Search-mode samples have 1, 2, 4, 8, 16 or 32.";
            throw file.Corrupt($"claims samples of {bits} bits (NBITS) in a column of type {data.Type}. {Rule}");
        }

        SampleKind kind = data.Type switch
        {
            'I' or 'J' => SampleKind.Signed,
            _ when bits == 32 => SampleKind.Float,
            _ when keys.Number("SIGNINT") == 1 && data.Zero == 0 => SampleKind.Signed,
            _ => SampleKind.Unsigned,
        };
        return new SampleEncoding(kind, (int)bits, IsBigEndian: true);
    }
}
