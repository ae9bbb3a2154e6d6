using System.Text;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Fits;

/// <summary>The cards of one FITS header. A blank value or an asterisk, bare or quoted, counts as absent.</summary>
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

    private string Name => _values.GetValueOrDefault("EXTNAME", "FITS");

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

        if (!NumberText.TryParse(text, out double value))
        {
            throw Corrupt($"has {key} = '{text}', where a number is needed.");
        }

        return double.IsFinite(value) ? value : null;
    }

    /// <summary>A number that the file can do without: null also if the value is no number.</summary>
    public double? Hint(string key) => NumberText.Finite(Text(key));

    public double Required(string key) =>
        Number(key) ?? throw Corrupt($"lacks the keyword {key} in its {Name} header.");

    /// <summary>A count of bytes, rows or axes, which may be 0.</summary>
    public long Size(string key, long? otherwise = null)
    {
        double value = Number(key) ?? otherwise ?? Required(key);
        bool isCount = value is >= 0 and < 1e18 && value == Math.Floor(value);
        return isCount ? (long)value : throw Corrupt($"has {key} = {value}, which cannot be a size.");
    }

    /// <summary>
    /// The text up to a null. A damaged name must not put control characters into a message or a file.
    /// </summary>
    public static string Printable(ReadOnlySpan<byte> bytes)
    {
        bytes = Before(0, bytes).Trim(" \t\r\n"u8);
        string text = Encoding.Latin1.GetString(bytes);
        return bytes.ContainsAnyExceptInRange((byte)' ', (byte)'~') ? string.Concat(text.Select(Printable)) : text;
    }

    private static char Printable(char character) => character switch
    {
        '\t' => ' ',
        _ when char.IsControl(character) => '?',
        _ => character,
    };

    private static ReadOnlySpan<byte> Before(byte mark, ReadOnlySpan<byte> bytes)
    {
        int end = bytes.IndexOf(mark);
        return end < 0 ? bytes : bytes[..end];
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

    /// <summary>A card is a key of 8 characters, '=', a value, and perhaps a comment after a slash.</summary>
    private void Add(ReadOnlySpan<byte> card)
    {
        if (card[8] != '=')
        {
            return;
        }

        ReadOnlySpan<byte> field = card[9..].TrimStart((byte)' ');
        string value = field is [(byte)'\'', ..] ? Quoted(field[1..]) : Printable(Before((byte)'/', field));
        if (value is not ("" or "*"))
        {
            _values.TryAdd(Printable(card[..8]), value);
        }
    }

    private PulseStatesException Corrupt(FormattableString cause) => new("CorruptFile", Invariant(cause), _path);
}
