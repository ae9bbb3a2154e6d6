using System.Buffers;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Formats.Input;

/// <summary>Reads one file's lines of numbers, one at a time. Its properties are of the last line.</summary>
internal sealed class NumberLines(InputFile file)
{
    private const string Indent = " \t\"";

    private static readonly SearchValues<char> Filler = SearchValues.Create(" \u00a0\f\v\"\t;|,");
    private static readonly string[] Missing = ["NA", "N/A", "NULL", "None", "--"];
    private static readonly string[] SheetErrors = ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"];

    private readonly DecimalMarks _marks = new(file);
    private readonly List<Range> _fields = [];
    private readonly List<double> _values = [];
    private readonly List<int> _words = [];
    private string _text = "";
    private int _number;

    /// <summary>
    /// Whether runs of tabs only line up columns, and stand for no missing values. The first line tells.
    /// </summary>
    private bool? _isLinedUp;

    /// <summary>The fields. One that is empty, says that it is missing, or is a word, is NaN.</summary>
    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(_values);

    /// <summary>The columns that hold words, in order.</summary>
    public IReadOnlyList<int> Words => _words;

    /// <summary>The fields before the empty ones at the end, which a spreadsheet may have added.</summary>
    public int UsedCount { get; private set; }

    public char Delimiter { get; private set; }

    /// <summary>Whether a line holds nothing, as a spreadsheet's empty row does.</summary>
    public static bool IsEmpty(string line) => !line.AsSpan().ContainsAnyExcept(Filler);

    public static bool IsComment(string line)
    {
        ReadOnlySpan<char> start = line.AsSpan().TrimStart(Indent);
        return start is ['#' or '%' or '!', ..] or ['/', '/', ..] && !IsSheetError(start);
    }

    public ReadOnlySpan<char> Field(int column) => _text.AsSpan(_fields[column]);

    /// <summary>Reads a line, and returns whether it holds numbers alone.</summary>
    public bool TryRead(int number, string text)
    {
        _number = number;
        _text = text;
        ReadOnlySpan<char> line = WithoutComment(text);
        Parse(line, _isLinedUp == true ? Delimiters.Blank : Delimiters.Of(line));
        if (_words.Count > 0)
        {
            return false;
        }

        if (_isLinedUp is null)
        {
            int gaps = Enumerable.Range(0, UsedCount).Count(column => Field(column).IsEmpty);
            _isLinedUp = Delimiter == '\t' && 3 * gaps >= _values.Count;
            return TryRead(number, text);
        }

        NoteMarks(UsedCount);
        return true;
    }

    /// <summary>Reads a line that has to hold numbers alone, and drops empty fields from its end.</summary>
    public ReadOnlySpan<double> Read(int number, string text) =>
        TryRead(number, text) ? Values[..UsedCount] : throw NotANumber(_words[0]);

    /// <summary>
    /// Counts the numbers in so many columns as the file's own. TryRead does so for a line without words.
    /// </summary>
    public void NoteMarks(int columns)
    {
        for (int column = 0; column < columns; column++)
        {
            if (!double.IsNaN(_values[column]))
            {
                _marks.Note(Field(column), _number, column, Delimiter);
            }
        }
    }

    /// <summary>For after the last line.</summary>
    public void CheckMarks() => _marks.Check();

    public PulseStatesException NotANumber(int column) =>
        file.Corrupt($"line {_number} holds {TextFields.Quote(Field(column))}, where a number is needed.");

    private static ReadOnlySpan<char> WithoutComment(string text)
    {
        int blank = text.IndexOf(" #", StringComparison.Ordinal);
        return blank > 0 && !IsSheetError(text.AsSpan(blank + 1)) ? text.AsSpan(0, blank) : text;
    }

    /// <summary>A spreadsheet's failed formula starts as a comment does, and is a missing value.</summary>
    private static bool IsSheetError(ReadOnlySpan<char> text)
    {
        foreach (string error in SheetErrors)
        {
            if (text.StartsWith(error, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsMissing(ReadOnlySpan<char> field) =>
        field.IsEmpty || IsSheetError(field) || Missing.Contains(field.ToString(), StringComparer.OrdinalIgnoreCase);

    private void Parse(ReadOnlySpan<char> line, char delimiter)
    {
        Delimiter = delimiter;
        Delimiters.Split(line, delimiter, _fields);
        _values.Clear();
        _words.Clear();
        UsedCount = 0;
        for (int column = 0; column < _fields.Count; column++)
        {
            ReadOnlySpan<char> field = Field(column);
            bool isNumber = NumberText.TryParse(field, out double value, decimalComma: field.Contains(','));
            _values.Add(isNumber ? value : double.NaN);
            UsedCount = field.IsEmpty ? UsedCount : column + 1;
            if (!isNumber && !IsMissing(field))
            {
                _words.Add(column);
            }
        }
    }
}
