using System.Buffers.Binary;
using System.Text;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Numpy;

/// <summary>The Python dictionary at the start of a .npy file. It is searched as text, and never evaluated.</summary>
internal sealed class NumpyHeader
{
    private const int Longest = 1 << 20;

    private readonly InputFile _file;

    /// <summary>With single quotes and no blanks.</summary>
    private readonly string _text;

    public NumpyHeader(InputFile file)
    {
        // Version 1 gives the length in two bytes, and later ones in four.
        byte[] start = file.Read(0, 12, "its NumPy header");
        bool isVersionOne = start[6] == 1;
        int offset = isVersionOne ? 10 : 12;
        double claimed = isVersionOne
            ? BinaryPrimitives.ReadUInt16LittleEndian(start.AsSpan(8))
            : BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8));
        int length = Limits.Count(file.Path, "bytes of header", claimed, Longest);
        string text = Encoding.Latin1.GetString(file.Read(offset, length, "its NumPy header"));

        _file = file;
        _text = text.Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);
        End = offset + length;
    }

    /// <summary>The byte at which the array starts.</summary>
    public int End { get; }

    /// <summary>NaN for a size that is no number.</summary>
    public double[] Shape()
    {
        string[] sizes = Between("'shape':(", ')').Split(',', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(sizes, size => NumberText.Finite(size.TrimEnd('L')) ?? double.NaN);
    }

    /// <summary>Whether the first index varies fastest.</summary>
    public bool IsFortran() => Between("'fortran_order':", 'e') switch
    {
        "Tru" => true,
        "Fals" => false,
        _ => throw _file.Corrupt($"has a NumPy header whose fortran_order is neither True nor False."),
    };

    /// <summary>From a type such as &lt;f4: byte order, kind and bytes.</summary>
    public SampleEncoding ValueEncoding()
    {
        string type = _text.Contains("'descr':[", StringComparison.Ordinal) ? "records" : Between("'descr':'", '\'');
        SampleKind kind = type switch
        {
            [not ('<' or '>' or '|' or '='), ..] => throw Unsupported(type),
            [_, 'f', '2' or '4' or '8'] => SampleKind.Float,
            [_, 'i', '1' or '2' or '4' or '8'] => SampleKind.Signed,
            [_, 'u', '1' or '2' or '4' or '8'] => SampleKind.Unsigned,
            _ => throw Unsupported(type),
        };
        return new SampleEncoding(kind, 8 * (type[2] - '0'), IsBigEndian: type[0] == '>');
    }

    private PulseStatesException Unsupported(string type) => _file.Error(
        "UnsupportedFormat",
        $"is a NumPy array of {TextFields.Quote(type)}. Only integers and real numbers can be read.");

    private string Between(string opening, char closing)
    {
        int found = _text.IndexOf(opening, StringComparison.Ordinal);
        int start = found + opening.Length;
        int end = found < 0 ? -1 : _text.IndexOf(closing, start);
        string key = opening.Split(':')[0];
        return end >= 0 ? _text[start..end] : throw _file.Corrupt($"has a NumPy header with no {key}.");
    }
}
