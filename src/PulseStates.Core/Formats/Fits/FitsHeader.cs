using System.Text;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Fits;

/// <summary>The keyword cards of one FITS header. A blank value or an asterisk, bare or quoted, counts as absent.</summary>
internal sealed class FitsHeader
{
    public const int BlockLength = 2880;
    public const int CardLength = 80;

    private const int MostBlocks = 1000;

    private readonly Dictionary<string, string> _values = new(96, StringComparer.OrdinalIgnoreCase);
    private readonly string _path;

    private FitsHeader(string path) => _path = path;

    /// <summary>Where the header's data begin in the file.</summary>
    public long DataPosition { get; private set; }

    public static FitsHeader Read(InputFile file, long position)
    {
        var header = new FitsHeader(file.Path);
        Span<byte> block = stackalloc byte[BlockLength];
        for (int blocks = 0; blocks < MostBlocks; blocks++)
        {
            file.Read(position, block, "a FITS header");
            position += BlockLength;
            for (int start = 0; start < BlockLength; start += CardLength)
            {
                Span<byte> card = block.Slice(start, CardLength);
                if (card.StartsWith("END     "u8))
                {
                    header.DataPosition = position;
                    return header;
                }

                header.Add(card);
            }
        }

        throw file.Corrupt($"has a FITS header with no END card in {MostBlocks} blocks.");
    }

    public string Text(string key) => _values.GetValueOrDefault(key, "");

    public double? Number(string key)
    {
        string text = Text(key);
        if (text.Length == 0)
        {
            return null;
        }

        return NumberText.TryParse(text, out double value)
            ? double.IsFinite(value) ? value : null
            : throw new PulseStatesException("CorruptFile", $"has {key} = '{text}', where a number is needed.", _path);
    }

    public double Required(string key) =>
        Number(key) ?? throw new PulseStatesException("CorruptFile", $"lacks the keyword {key} in its {(Text("EXTNAME") is { Length: > 0 } name ? name : "FITS")} header.", _path);

    /// <summary>A count of bytes, rows or axes, which may be 0.</summary>
    public long Size(string key, long? otherwise = null)
    {
        double value = otherwise is null ? Required(key) : Number(key) ?? otherwise.Value;
        return value is >= 0 and < 1e18 && value == Math.Floor(value)
            ? (long)value
            : throw new PulseStatesException("CorruptFile", Invariant($"has {key} = {value}, which cannot be a size."), _path);
    }

    /// <summary>Printable text, so that a damaged name cannot put control characters into a message or another file.</summary>
    public static string Printable(ReadOnlySpan<byte> bytes)
    {
        int end = bytes.IndexOf((byte)0);
        bytes = (end < 0 ? bytes : bytes[..end]).Trim(" \t\r\n"u8);
        string text = Encoding.Latin1.GetString(bytes);
        return bytes.ContainsAnyExceptInRange((byte)' ', (byte)'~') ? string.Concat(text.Select(c => c == '\t' ? ' ' : char.IsControl(c) ? '?' : c)) : text;
    }

    private void Add(ReadOnlySpan<byte> card)
    {
        if (card[8] != '=')
        {
            return;
        }

        ReadOnlySpan<byte> field = card[9..].TrimStart((byte)' ');
        string value = field is [(byte)'\'', .. var rest] ? Quoted(rest) : Printable(field.IndexOf((byte)'/') is >= 0 and var slash ? field[..slash] : field);
        if (value is not ("" or "*"))
        {
            _values.TryAdd(Printable(card[..8]), value);
        }
    }

    /// <summary>Up to the closing quote; two quotes stand for one.</summary>
    private static string Quoted(ReadOnlySpan<byte> text)
    {
        int end = 0;
        while (end < text.Length && (text[end] != '\'' || text[end..].StartsWith("''"u8)))
        {
            end += text[end] == '\'' ? 2 : 1;
        }

        return Printable(text[..end]).Replace("''", "'", StringComparison.Ordinal);
    }
}
