using System.Buffers;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Formats.Input;

/// <summary>
/// Reads one file's lines of numbers, parted by blanks, tabs, semicolons, bars or commas. It remembers the file's decimal mark,
/// so that one that mixes marks, or may group thousands, is refused and not misread.
/// </summary>
internal sealed class NumberLines(InputFile file)
{
    private const string Remedy = "Save it with decimal points and no grouping.";

    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t\u00a0\f\v"), Padding = SearchValues.Create(" \u00a0\f\v\"'");
    private static readonly SearchValues<char> Filler = SearchValues.Create(" \u00a0\f\v\"\t;|,");
    private static readonly string[] Missing = ["NA", "N/A", "NULL", "None", "--"], SheetErrors = ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"];

    private readonly List<double> _values = [];
    private (char Mark, int Line, string Text) _first;
    private bool _mayGroup = true, _hasBareNumber;
    private string _firstWord = "";
    private int _emptyCount;

    /// <summary>Whether runs of tabs only line up columns, and stand for no missing values. The first line of numbers tells.</summary>
    private bool? _isLinedUp;

    /// <summary>The last line's fields. One that is empty, or says that it is missing, is NaN.</summary>
    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(_values);

    /// <summary>How many of the last line's fields were no numbers. They are NaN as well.</summary>
    public int WordCount { get; private set; }

    /// <summary>How many of the last line's fields were empty ones at its end, which a spreadsheet may have added.</summary>
    public int TrailingEmptyCount { get; private set; }

    /// <summary>Whether a line holds nothing, as a spreadsheet's empty row does.</summary>
    public static bool IsEmpty(string line) => !line.AsSpan().ContainsAnyExcept(Filler);

    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart(" \t\"") is ['#' or '%' or '!', ..] or ['/', '/', ..] && !IsSheetError(line.AsSpan().TrimStart(" \t\""));

    /// <summary>Reads a line, and returns whether it holds numbers alone.</summary>
    public bool TryRead(int number, string text)
    {
        _values.Clear();
        (WordCount, TrailingEmptyCount, _emptyCount) = (0, 0, 0);
        ReadOnlySpan<char> line = text.AsSpan(0, text.IndexOf(" #", StringComparison.Ordinal) is > 0 and var remark && !IsSheetError(text.AsSpan(remark + 1)) ? remark : text.Length);
        var before = (_first, _mayGroup, _hasBareNumber);
        char delimiter = _isLinedUp == true ? ' ' : Delimiter(line);
        for (bool isLast = false; !isLast;)
        {
            // A comma within quotes is a decimal mark.
            int quote = delimiter == ',' && line.TrimStart() is ['"', ..] ? line.IndexOf('"') + 1 : 0, from = quote > 0 ? quote + Math.Max(0, line[quote..].IndexOf('"')) : 0;
            int end = delimiter == ' ' ? line.IndexOfAny(' ', '\t', '\u00a0') : line[from..].IndexOf(delimiter) is >= 0 and var found ? from + found : -1;
            isLast = end < 0;
            ReadOnlySpan<char> field = Trim(isLast ? line : line[..end]);
            line = line[(end + 1)..];
            if (!field.IsEmpty || delimiter != ' ')
            {
                Add(field, number, delimiter);
            }
        }

        (_first, _mayGroup, _hasBareNumber) = WordCount > 0 ? before : (_first, _mayGroup, _hasBareNumber);
        if (WordCount == 0 && _isLinedUp is null)
        {
            _isLinedUp = delimiter == '\t' && 3 * (_emptyCount - TrailingEmptyCount) >= _values.Count;
            return _isLinedUp == false || TryRead(number, text);
        }

        return WordCount == 0;
    }

    /// <summary>Reads a line that has to hold numbers alone, and drops empty fields from its end.</summary>
    public ReadOnlySpan<double> Read(int number, string text) => TryRead(number, text) ? Values[..^TrailingEmptyCount] : throw NotANumber(number);

    public PulseStatesException NotANumber(int number) => file.Corrupt($"line {number} holds {_firstWord}, where a number is needed.");

    /// <summary>To be called after the last line. Between semicolons, 1.234 beside 987 is as likely to be over a thousand as not.</summary>
    public void CheckMarks()
    {
        if (_first.Mark != 0 && _mayGroup && _hasBareNumber)
        {
            throw file.Error(
                "AmbiguousNumbers", $"line {_first.Line} holds {_first.Text}, and nothing in the file tells whether '{_first.Mark}' marks decimals or thousands. {Remedy}");
        }
    }

    /// <summary>A spreadsheet's failed formula starts as a remark does, and is a missing value.</summary>
    private static bool IsSheetError(ReadOnlySpan<char> text) =>
        text[..Math.Min(text.Length, 8)].ToString() is var start && Array.Exists(SheetErrors, error => start.StartsWith(error, StringComparison.Ordinal));

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> field) =>
        field.IndexOfAnyExcept(Padding) is >= 0 and var start ? field[start..(field.LastIndexOfAnyExcept(Padding) + 1)] : [];

    /// <summary>A tab or a comma parts the fields unless blanks already do.</summary>
    private static char Delimiter(ReadOnlySpan<char> line)
    {
        if (line.IndexOfAny(';', '|') is >= 0 and var index)
        {
            return line[index];
        }

        foreach (char candidate in line.ContainsAny('\t', ',') ? "\t," : "")
        {
            (int fields, int spaced) = (0, 0);
            foreach (Range range in line.Split(candidate))
            {
                ReadOnlySpan<char> field = Trim(line[range].Trim());
                (fields, spaced) = (fields + 1, spaced + (field.ContainsAny(Blanks) ? 1 : 0));
            }

            if (fields > 1 && 3 * spaced < fields && (candidate == ',' || !line.Contains(",\t", StringComparison.Ordinal)))
            {
                return candidate;
            }
        }

        return ' ';
    }

    private void Add(ReadOnlySpan<char> field, int number, char delimiter)
    {
        field = field.Trim();
        TrailingEmptyCount = field.IsEmpty ? TrailingEmptyCount + 1 : 0;
        _emptyCount += field.IsEmpty ? 1 : 0;
        int mark = field.IndexOfAny('.', ',');
        if (NumberText.TryParse(field, out double value, mark >= 0 && field[mark] == ','))
        {
            NoteMark(field, mark, number, delimiter);
        }
        else
        {
            value = double.NaN;
            if (!field.IsEmpty && !IsSheetError(field) && !Missing.Contains(field.ToString(), StringComparer.OrdinalIgnoreCase) && WordCount++ == 0)
            {
                _firstWord = TextFields.Quote(field);
            }
        }

        _values.Add(value);
    }

    private void NoteMark(ReadOnlySpan<char> field, int mark, int number, char delimiter)
    {
        if (mark < 0)
        {
            _hasBareNumber |= _values.Count > 2 && field is not "0" && char.IsAsciiDigit(field[^1]);
            return;
        }

        _first = _first.Mark == 0 ? (field[mark], number, TextFields.Quote(field)) : _first;
        _mayGroup &= (field[mark] == ',' || delimiter == ';') && field.Length - mark == 4 && field[..mark].TrimStart('-') is [>= '1' and <= '9', ..] and { Length: <= 3 };
        if (field[mark] != _first.Mark && WordCount == 0)
        {
            throw file.Error(
                "AmbiguousNumbers", $"line {_first.Line} holds {_first.Text} and line {number} holds {TextFields.Quote(field)}, so its decimal mark is not clear. {Remedy}");
        }
    }
}
