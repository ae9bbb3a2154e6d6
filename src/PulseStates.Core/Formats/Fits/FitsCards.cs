using System.Collections;
using System.Globalization;
using System.Text;

namespace PulseStates.Core.Formats.Fits;

/// <summary>A FITS header to be written. A null or non-finite number becomes '*', PSRFITS's mark for unset.</summary>
internal sealed class FitsCards : IEnumerable<string>
{
    private const int LongestText = 68;

    private readonly List<string> _cards = [];

    /// <summary>The cards that open a binary table with these columns.</summary>
    public static FitsCards Table(string name, long rows, IReadOnlyList<FitsColumn> columns)
    {
        var cards = new FitsCards
        {
            { "XTENSION", "BINTABLE" }, { "BITPIX", 8 }, { "NAXIS", 2 },
            { "NAXIS1", columns[^1].End }, { "NAXIS2", rows },
            { "PCOUNT", 0 }, { "GCOUNT", 1 }, { "TFIELDS", columns.Count },
        };
        for (int i = 0; i < columns.Count; i++)
        {
            cards.Add(Invariant($"TTYPE{i + 1}"), columns[i].Name);
            cards.Add(Invariant($"TFORM{i + 1}"), Invariant($"{columns[i].Count}{columns[i].Type}"));
        }

        cards.Add("EXTNAME", name);
        return cards;
    }

    /// <summary>Columns laid end to end.</summary>
    public static FitsColumn[] Layout(IEnumerable<(string Name, char Type, long Count)> columns)
    {
        var laid = new List<FitsColumn>();
        foreach ((string name, char type, long count) in columns)
        {
            laid.Add(new FitsColumn(name, type, count, laid.Count == 0 ? 0 : laid[^1].End));
        }

        return [.. laid];
    }

    /// <summary>FITS holds printable ASCII alone.</summary>
    public static string Ascii(string text) => string.Concat(text.Select(character => character switch
    {
        >= ' ' and <= '~' => character,
        '\u2212' => '-',
        _ => '?',
    }));

    /// <summary>Fills the last block after so many bytes of data.</summary>
    public static void Pad(Stream stream, long length) => stream.Write(new byte[PaddingAfter(length)]);

    /// <summary>Text that is too long is cut, and never between the two quotes that stand for one.</summary>
    public void Add(string key, string text)
    {
        var quoted = new StringBuilder();
        foreach (char character in Ascii(text))
        {
            int repeats = character == '\'' ? 2 : 1;
            if (quoted.Length + repeats > LongestText)
            {
                break;
            }

            quoted.Append(character, repeats);
        }

        _cards.Add($"{key,-8}= '{quoted,-8}'");
    }

    public void Add(string key, bool value) => _cards.Add($"{key,-8}= {(value ? 'T' : 'F'),20}");

    public void Add(string key, long value) => _cards.Add(Invariant($"{key,-8}= {value,20}"));

    public void Add(string key, double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            Add(key, "*");
            return;
        }

        _cards.Add($"{key,-8}= {WithDecimalPoint(number),20}");
    }

    public void Write(Stream stream)
    {
        string text = string.Concat(_cards.Append("END").Select(card => card.PadRight(FitsHeader.CardLength)));
        stream.Write(Encoding.ASCII.GetBytes(text + new string(' ', PaddingAfter(text.Length))));
    }

    public IEnumerator<string> GetEnumerator() => _cards.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static int PaddingAfter(long length) =>
        (int)((FitsHeader.BlockLength - length % FitsHeader.BlockLength) % FitsHeader.BlockLength);

    /// <summary>Without one, a reader takes the number for an integer.</summary>
    private static string WithDecimalPoint(double number)
    {
        string text = number.ToString("R", CultureInfo.InvariantCulture);
        int mantissaLength = text.Contains('E') ? text.IndexOf('E') : text.Length;
        return text.Contains('.') ? text : text.Insert(mantissaLength, ".0");
    }
}
