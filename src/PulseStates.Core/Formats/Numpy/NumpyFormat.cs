using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Numpy;

/// <summary>
/// NumPy .npy arrays: [bin], [pulse, bin], [pulse, channel, bin], or PSRCHIVE's [pulse, polarization, channel, bin].
/// </summary>
internal sealed class NumpyFormat : IArchiveFormat
{
    private const int FewestBins = 8;

    public bool Recognizes(InputFile file) => file.Head is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    public ArchiveFile Open(InputFile file, RunContext context) => Open(file, null, context);

    public ArchiveFile Open(InputFile file, PolarizationType? given, RunContext context)
    {
        var keys = new NumpyHeader(file);
        SampleEncoding encoding = keys.ValueEncoding();
        double[] shape = keys.Shape();
        (double pulses, double polarizations, double channels, double bins) = FourAxes(file, shape);
        (int channelCount, int binCount) = Limits.Shape(file.Path, channels, bins);
        int rows = Limits.Count(file.Path, "rows", pulses, Limits.Rows);
        int stored = Limits.Count(file.Path, "polarizations", polarizations, Limits.Polarizations);
        double bytes = pulses * polarizations * channels * bins * encoding.Bits / 8;
        file.Require(keys.End, bytes, $"its array of {string.Join(" x ", shape.Select(size => (int)size))}");

        var products = Polarizations.Of(stored, given);
        ObservationHeader header = MemorySource.Bare("NumPy", rows, channelCount, binCount);
        header = header with { HasPolarization = products.Stokes is not null };
        var source = new NumpySource(header, file.Stamp, keys.End, encoding, products, keys.IsFortran());

        List<string> warnings = [.. Polarizations.Doubts(stored, given)];
        double excess = file.Length - keys.End - bytes;
        if (excess > 0)
        {
            warnings.Add(Invariant($"has {excess:0} bytes after its array, which are not read."));
        }

        if (shape.Length == 2 && binCount is > 1 and < FewestBins && rows > 4 * binCount)
        {
            warnings.Add(Invariant($"has only {binCount} columns. If each column is a pulse, transpose it."));
        }

        if (shape.Length == 2 && StackOrientation.CanTell(rows, binCount))
        {
            source = WithPulsesFirst(source, warnings);
        }

        var probes = new RowTiming[RowFile.ProbedRows(source.Header.PulseCount).Length];
        return new RowFile(file.Path, source, probes) { Warnings = [.. warnings] };
    }

    private static (double Pulses, double Polarizations, double Channels, double Bins) FourAxes(
        InputFile file, double[] shape) => shape switch
        {
            _ when shape.Contains(0) => throw file.Error("NoData", $"is an empty NumPy array."),
            [var bins] => (1, 1, 1, bins),
            [var bins, 1] => (1, 1, 1, bins),
            [var pulses, var bins] => (pulses, 1, 1, bins),
            [var pulses, var channels, var bins] => (pulses, 1, channels, bins),
            [var pulses, var polarizations, var channels, var bins] => (pulses, polarizations, channels, bins),
            _ => throw file.Error(
                "UnsupportedFormat",
                $"is a NumPy array of {shape.Length} dimensions. Pulses need 1 to 4, with phase bins last."),
        };

    /// <summary>An array that turns out to be [bin, pulse] is [pulse, bin] in the other order of storage.</summary>
    private static NumpySource WithPulsesFirst(NumpySource source, List<string> warnings)
    {
        int lines = source.Header.PulseCount;
        int columns = source.Header.BinCount;
        var block = new PulseBlock(lines, 1, columns);
        using IPulseReader reader = source.Open();
        block.Load(reader, 0, lines);
        Orientation orientation = StackOrientation.Of(block.Samples.ToArray(), columns);
        warnings.AddRange(StackOrientation.Warnings(orientation, lines, columns));
        if (orientation != Orientation.Columns)
        {
            return source;
        }

        ObservationHeader header = source.Header with { PulseCount = columns, BinCount = lines };
        return source with { Header = header, IsFortran = !source.IsFortran };
    }
}
