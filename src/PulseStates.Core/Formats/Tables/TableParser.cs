using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>The numbers of a table, without its titles and its columns of text.</summary>
/// <param name="Cells">[line, column].</param>
/// <param name="HasLabelColumn">Whether a heading has shown that the first column is not a bin.</param>
internal sealed record Table(Memory<float> Cells, int ColumnCount, bool HasLabelColumn, List<string> Warnings);

/// <summary>Gathers the lines of a table, and checks each against the first.</summary>
internal sealed class TableParser(InputFile file)
{
    private static readonly string[] SummaryLabels = ["TOTAL", "GRAND TOTAL", "SUM", "MEAN", "AVERAGE", "MEDIAN"];

    private readonly List<string> _warnings = [];
    private readonly NumberLines _numbers = new(file);
    private readonly ValueList _cells = new(file);

    /// <summary>By column: the error that its first text would be, if the column turned out to hold numbers.</summary>
    private readonly Dictionary<int, PulseStatesException> _textColumns = [];
    private TableHeading? _heading;
    private TableHeading? _comment;

    /// <summary>[column]: whether it has held a number. Its length is the first line's width.</summary>
    private bool[] _hasNumber = [];

    /// <summary>Columns up to the last that any line has used.</summary>
    private int _filled;

    private int Width => _hasNumber.Length;

    private int LineCount => _cells.Count / Width;

    public void Read(int number, string text)
    {
        if (NumberLines.IsComment(text))
        {
            _comment = Width == 0 ? new TableHeading(number, text) : _comment;
            return;
        }

        bool isClean = _numbers.TryRead(number, text);
        if (Width == 0 && !isClean && AsHeading(number, text) is { } heading)
        {
            _heading = heading;
            return;
        }

        TableLine line = TableLine.Of(_numbers) ?? throw _numbers.NotANumber(_numbers.Words[0]);
        if (Width == 0)
        {
            Start(line);
        }
        else if (!isClean && IsSummary())
        {
            string label = TextFields.Quote(_numbers.Field(0));
            _warnings.Add(Invariant($"has a line, {number}, that is labelled {label}. It is not taken for a pulse."));
            return;
        }

        if (!isClean)
        {
            NoteText(line);
        }

        Add(number, line);
    }

    public Table Finish()
    {
        _numbers.CheckMarks();
        if (_filled == 0)
        {
            throw file.Error("NoData", $"is a table with no line that holds numbers alone.");
        }

        // One line cannot show that a word is a remark and not a slip.
        if (LineCount == 1 && _textColumns.Count > 0)
        {
            throw _textColumns.Values.First();
        }

        Dictionary<int, string> others = _heading?.OtherColumns(file, _hasNumber) ?? [];
        bool IsKept(int column) => !_textColumns.ContainsKey(column) && !others.ContainsKey(column);
        int[] kept = [.. Enumerable.Range(0, _filled).Where(IsKept)];
        bool hasLabelColumn = _heading is { ShowsLabels: true } && IsKept(0);
        NoteLostColumns([.. others.Values]);
        return new Table(Keep(kept), kept.Length, hasLabelColumn, _warnings);
    }

    /// <summary>Null for a line of numbers with a slip or a remark in it, which must not pass for a title.</summary>
    private TableHeading? AsHeading(int number, string text)
    {
        TableLine? line = TableLine.Of(_numbers);
        ReadOnlySpan<double> afterFirst = _numbers.Values[1..(line?.End ?? _numbers.UsedCount)];
        if (_numbers.Words[0] == 0 && afterFirst.Length > 2 && TableShape.Counts(afterFirst))
        {
            return new TableHeading(number, text, ShowsLabels: true);
        }

        bool isMuchText = 4 * _numbers.Words.Count >= _numbers.UsedCount;
        return line is null && isMuchText ? new TableHeading(number, text) : null;
    }

    /// <summary>A spreadsheet's line of totals would count every pulse again.</summary>
    private bool IsSummary() => SummaryLabels.Contains(_numbers.Field(0).TrimEnd(':').ToString().ToUpperInvariant());

    private void Start(TableLine line)
    {
        int fields = Math.Min(_numbers.Values.Length, line.End < _numbers.UsedCount ? line.End + 1 : int.MaxValue);
        _hasNumber = new bool[Limits.Count(file.Path, "columns", fields - line.First, Limits.Bins)];
        _heading?.CheckIsNoData(file, Width);
        _heading?.CheckOrder(file, Width);
    }

    private void NoteText(TableLine line)
    {
        _numbers.NoteMarks(line.End);
        foreach (int field in line.TextFields)
        {
            int column = field - line.First;
            if (column < Width && _hasNumber[column])
            {
                throw _numbers.NotANumber(field);
            }

            if (!_textColumns.ContainsKey(column))
            {
                _textColumns.Add(column, _numbers.NotANumber(field));
            }
        }
    }

    private void NoteNumber(int column)
    {
        if (_textColumns.TryGetValue(column, out PulseStatesException? slip))
        {
            throw slip;
        }

        _hasNumber[column] = true;
    }

    private void Add(int number, TableLine line)
    {
        ReadOnlySpan<double> values = _numbers.Values[line.First..line.End];
        for (int column = 0; column < Width; column++)
        {
            double value = column < values.Length ? values[column] : double.NaN;
            if (!_hasNumber[column] && !double.IsNaN(value))
            {
                NoteNumber(column);
            }

            _cells.Add(value);
        }

        if (values.Length > Width)
        {
            throw TextFields.Ragged(file, number, values.Length, Width);
        }

        // A remark that says "None" was read as a missing value, and other lines need not have it.
        int needed = _textColumns.ContainsKey(_filled - 1) ? _filled - 1 : _filled;
        if (_numbers.Values.Length - line.First < needed)
        {
            throw TextFields.Ragged(file, number, values.Length, needed);
        }

        _filled = Math.Max(_filled, values.Length);
    }

    private void NoteLostColumns(string[] otherNames)
    {
        if (otherNames.Length > 0)
        {
            string names = string.Join(" and ", otherNames.Select(name => TextFields.Quote(name)));
            _warnings.Add($"has {names} beside its numbered columns. Only those are taken for samples.");
        }

        if (_textColumns.Count > 0)
        {
            string columns = string.Join(" and ", _textColumns.Keys.Order().Select(column => column + 1));
            _warnings.Add($"has text in column {columns}. It is taken for remarks, and is not a bin.");
        }

        bool hasEmptyColumns = Width > _filled && !_textColumns.ContainsKey(_filled);
        if ((_heading ?? _comment)?.CheckCount(file, _filled, hasEmptyColumns) is { } warning)
        {
            _warnings.Add(warning);
        }
    }

    /// <summary>Packs the cells in place.</summary>
    private Memory<float> Keep(int[] columns)
    {
        Span<float> cells = _cells.Values.Span;
        int count = 0;
        for (int line = 0; line < LineCount; line++)
        {
            foreach (int column in columns)
            {
                cells[count] = cells[line * Width + column];
                count++;
            }
        }

        return _cells.Values[..count];
    }
}
