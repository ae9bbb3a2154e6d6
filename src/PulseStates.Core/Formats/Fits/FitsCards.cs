using System.Collections;
using System.Globalization;
using System.Text;

namespace PulseStates.Core.Formats.Fits;

/// <summary>A FITS header to be written. A null or non-finite number becomes '*', as PSRFITS marks what is unset.</summary>
internal sealed class FitsCards : IEnumerable<string>
{
    private const int LongestText = 68;

    private readonly List<string> _cards = [];

    /// <summary>The cards that open a binary table with these columns.</summary>
    public static FitsCards Table(string name, long rows, IReadOnlyList<FitsColumn> columns)
    {
        var cards = new FitsCards
        {
            { "XTENSION", "BINTABLE" }, { "BITPIX", 8 }, { "NAXIS", 2 }, { "NAXIS1", columns[^1].End }, { "NAXIS2", rows },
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
    public static string Ascii(string text) => string.Concat(text.Select(c => c is >= ' ' and <= '~' ? c : c == '\u2212' ? '-' : '?'));

    /// <summary>Fills the last block after so many bytes of data.</summary>
    public static void Pad(Stream stream, long length) => stream.Write(new byte[(FitsHeader.BlockLength - length % FitsHeader.BlockLength) % FitsHeader.BlockLength]);

    public void Add(string key, string text)
    {
        var quoted = new StringBuilder();
        foreach (char c in Ascii(text).TakeWhile(c => quoted.Length + (c == '\'' ? 2 : 1) <= LongestText))
        {
            quoted.Append(c, c == '\'' ? 2 : 1);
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

        string text = number.ToString("R", CultureInfo.InvariantCulture);
        _cards.Add($"{key,-8}= {(text.Contains('.') ? text : text.Insert(text.Contains('E') ? text.IndexOf('E') : text.Length, ".0")),20}");
    }

    public void Write(Stream stream)
    {
        string text = string.Concat(_cards.Append("END").Select(card => card.PadRight(FitsHeader.CardLength)));
        stream.Write(Encoding.ASCII.GetBytes(text.PadRight((text.Length + FitsHeader.BlockLength - 1) / FitsHeader.BlockLength * FitsHeader.BlockLength)));
    }

    public IEnumerator<string> GetEnumerator() => _cards.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
