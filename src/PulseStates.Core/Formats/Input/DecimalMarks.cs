namespace PulseStates.Core.Formats.Input;

/// <summary>
/// Follows a file's decimal mark, so that one that mixes marks or may group thousands is not misread.
/// </summary>
internal sealed class DecimalMarks(InputFile file)
{
    private const string Remedy = "Save it with decimal points and no grouping.";

    /// <summary>Columns that may number the lines, and so hold whole numbers in any table.</summary>
    private const int IndexColumns = 3;

    private char _mark;

    /// <summary>Where the mark was first met, as a clause.</summary>
    private string _example = "";
    private bool _mayGroup = true;
    private bool _hasWholeNumber;

    /// <summary>Takes a field that was read as a number.</summary>
    public void Note(ReadOnlySpan<char> field, int line, int column, char delimiter)
    {
        int place = field.IndexOfAny('.', ',');
        if (place < 0)
        {
            _hasWholeNumber |= column >= IndexColumns && field is not "0" && char.IsAsciiDigit(field[^1]);
            return;
        }

        if (_mark == 0)
        {
            _mark = field[place];
            _example = Example(line, field);
        }

        if (field[place] != _mark)
        {
            string conflict = $"{_example} and {Example(line, field)}";
            throw file.Error("AmbiguousNumbers", $"{conflict}, so its decimal mark is not clear. {Remedy}");
        }

        _mayGroup = _mayGroup && (_mark == ',' || delimiter == ';') && LooksGrouped(field, place);
    }

    /// <summary>For after the last line. Between semicolons, 1.234 beside 987 may well be over a thousand.</summary>
    public void Check()
    {
        if (_mark != 0 && _mayGroup && _hasWholeNumber)
        {
            string doubt = $"nothing in the file tells whether '{_mark}' marks decimals or thousands";
            throw file.Error("AmbiguousNumbers", $"{_example}, and {doubt}. {Remedy}");
        }
    }

    /// <summary>One to three digits with no leading zero, the mark, and three more.</summary>
    private static bool LooksGrouped(ReadOnlySpan<char> field, int place)
    {
        ReadOnlySpan<char> leading = field[..place].TrimStart('-');
        return field.Length - place == 4 && leading.Length <= 3 && leading is [>= '1' and <= '9', ..];
    }

    private static string Example(int line, ReadOnlySpan<char> field) =>
        Invariant($"line {line} holds {TextFields.Quote(field)}");
}
