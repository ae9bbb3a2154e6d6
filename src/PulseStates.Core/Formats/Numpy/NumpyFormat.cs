using System.Buffers.Binary;
using System.Text;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Numpy;

/// <summary>NumPy .npy arrays: [bin], [pulse, bin], [pulse, channel, bin], or PSRCHIVE's [pulse, polarization, channel, bin].</summary>
internal sealed class NumpyFormat : IArchiveFormat
{
    private const int LongestHeader = 1 << 20;

    public bool Recognizes(InputFile file) => file.Head is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        byte[] start = file.Read(0, 12, "its NumPy header");
        (int offset, double claimed) = start[6] == 1 ? (10, BinaryPrimitives.ReadUInt16LittleEndian(start.AsSpan(8))) : (12, BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8)));
        int length = Limits.Count(file.Path, "bytes of header", claimed, LongestHeader);
        string text = Encoding.Latin1.GetString(file.Read(offset, length, "its NumPy header")).Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);
        SampleEncoding encoding = Type(file, text);
        double[] shape = [.. Between(file, text, "'shape':(", ')').Split(',', StringSplitOptions.RemoveEmptyEntries).Select(size => NumberText.Finite(size.TrimEnd('L')) ?? double.NaN)];
        (double pulses, double polarizations, double channels, double bins) = shape switch
        {
            _ when shape.Contains(0) => throw file.Error("NoData", $"is an empty NumPy array."),
            [var b] => (1, 1, 1, b),
            [var b, 1] => (1, 1, 1, b),
            [var p, var b] => (p, 1, 1, b),
            [var p, var c, var b] => (p, 1, c, b),
            [var p, var s, var c, var b] => (p, s, c, b),
            _ => throw file.Error("UnsupportedFormat", $"is a NumPy array of {shape.Length} dimensions. Pulses need 1 to 4, with phase bins last."),
        };
        (int channelCount, int binCount) = Limits.Shape(file.Path, channels, bins);
        ObservationHeader header = MemorySource.Bare("NumPy", Limits.Count(file.Path, "rows", pulses, Limits.Rows), channelCount, binCount);
        int stored = Limits.Count(file.Path, "polarizations", polarizations, Limits.Polarizations);
        double bytes = pulses * stored * channels * bins * encoding.Bits / 8;
        file.Require(offset + length, bytes, Invariant($"its array of {string.Join(" x ", shape.Select(size => (int)size))}"));

        var source = new NumpySource(header, file.Stamp, offset + length, encoding, stored, Between(file, text, "'fortran_order':", 'e') switch
        {
            "Tru" => true,
            "Fals" => false,
            _ => throw file.Corrupt($"has a NumPy header whose fortran_order is neither True nor False."),
        });
        string[] excess = offset + length + bytes < file.Length ? [Invariant($"has {file.Length - offset - length - bytes:0} bytes after its array, which are not read.")] : [];
        return new RowFile(file.Path, source, new RowTiming[RowFile.ProbedRows(header.PulseCount).Length]) { Warnings = [.. Polarizations.Doubts(stored), .. excess] };
    }

    private static SampleEncoding Type(InputFile file, string text)
    {
        string type = text.Contains("'descr':[", StringComparison.Ordinal) ? "records" : Between(file, text, "'descr':'", '\'');
        return type switch
        {
            ['<' or '>' or '|' or '=', 'f', '2' or '4' or '8'] or ['<' or '>' or '|' or '=', 'i' or 'u', '1' or '2' or '4' or '8'] =>
                new SampleEncoding(type[1] switch { 'f' => SampleKind.Float, 'i' => SampleKind.Signed, _ => SampleKind.Unsigned }, 8 * (type[2] - '0'), type[0] == '>'),
            _ => throw file.Error("UnsupportedFormat", $"is a NumPy array of {TextFields.Quote(type)}. Only integers and real numbers can be read."),
        };
    }

    private static string Between(InputFile file, string text, string opening, char closing) =>
        text.IndexOf(opening, StringComparison.Ordinal) is >= 0 and var start && text.IndexOf(closing, start + opening.Length) is >= 0 and var end
            ? text[(start + opening.Length)..end]
            : throw file.Corrupt($"has a NumPy header with no {opening.Split(':')[0]}.");
}
