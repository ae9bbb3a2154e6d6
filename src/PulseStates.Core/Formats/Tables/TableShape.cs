using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>Works out which rows and columns of a table are samples, and which only number them.</summary>
/// <param name="cells">[line, <paramref name="stride"/>], of which the first <paramref name="columns"/> are used. It is packed in place.</param>
internal sealed class TableShape(InputFile file, Memory<float> cells, int stride, int columns)
{
    /// <summary>A line with fewer values than this is no pulse, unless the table is as short as it is narrow.</summary>
    private const int FewestBins = 8;

    /// <summary>Lines in which chance cannot make a column rise throughout.</summary>
    private const int ManyLines = 12;

    private readonly List<string> _warnings = [];
    private int _firstLine, _firstColumn, _columns = columns;

    private int LineCount => cells.Length / stride - _firstLine;

    /// <summary>Whether the values are 0, 1, 2 ... or 1, 2, 3 ...</summary>
    public static bool Counts(ReadOnlySpan<double> values) => values is [0 or 1, _, ..] && Steps(values);

    /// <param name="hasLabelColumn">Whether a heading has already shown that the first column is not a bin.</param>
    public RowFile Interpret(bool hasLabelColumn)
    {
        // A sheet may start further right than its first column.
        while (_columns > 1 && LineCount > 1 && Column(0).All(double.IsNaN))
        {
            (_firstColumn, _columns) = (_firstColumn + 1, _columns - 1);
            _warnings.Add("starts with columns that hold no number. They are not taken for bins.");
        }

        if (_columns == 1)
        {
            return Pack(1, 1, LineCount, 0, 1);
        }

        if (_columns <= 12 && Indexed() is { } indexed)
        {
            return indexed;
        }

        // A ramp counts too, so a heading is known by the line below it, which does not.
        double[] top = Line(0);
        if (LineCount > 1 && _columns > 3 && Counts(top.AsSpan(double.IsNaN(top[0]) ? 1 : 0)) && !Steps(Line(1).AsSpan(1)))
        {
            (_firstLine, hasLabelColumn) = (1, double.IsNaN(top[0]));
            _warnings.AddRange(hasLabelColumn ? [] : ["starts with a line that counts the bins. It is taken for a heading, not a pulse."]);
        }

        bool isNumbered = hasLabelColumn || (LineCount >= 3 && Counts(Column(0)) && !Steps(Column(1))) || (LineCount >= ManyLines && Rises(Column(0)) && !Rises(Column(1)));
        if (isNumbered && _columns <= FewestBins && LineCount >= FewestBins && !hasLabelColumn)
        {
            return Profile();
        }

        if (_columns < FewestBins && LineCount > 4 * _columns)
        {
            throw file.Error("UnsupportedFormat", $"is a table of {LineCount} lines and only {_columns} columns, which are too few for phase bins. Put a pulse in each line.");
        }

        _warnings.AddRange(isNumbered && !hasLabelColumn ? ["has a first column that only rises. It is taken to number the pulses, and is not a bin."] : []);
        return Pack(LineCount, 1, _columns - (isNumbered ? 1 : 0), isNumbered ? 1 : 0, _columns - (isNumbered ? 1 : 0));
    }

    private static bool Steps(ReadOnlySpan<double> values)
    {
        int i = 1;
        while (i < values.Length && Math.Abs(values[i] - values[i - 1] - 1) < 1e-3)
        {
            i++;
        }

        return i >= values.Length;
    }

    private static bool Rises(double[] values) => values.Zip(values.Skip(1)).All(pair => pair.Second > pair.First);

    private float Cell(int line, int column) => cells.Span[(_firstLine + line) * stride + _firstColumn + column];

    private double[] Line(int line) => [.. Enumerable.Range(0, _columns).Select(column => (double)Cell(line, column))];

    private double[] Column(int column) => [.. Enumerable.Range(0, LineCount).Select(line => (double)Cell(line, column))];

    /// <summary>Lines of a bin or a phase, and its value.</summary>
    private RowFile Profile()
    {
        double[] phases = Column(0);
        double step = (phases[^1] - phases[0]) / (phases.Length - 1);
        if (phases.Zip(phases.Skip(1)).Any(pair => Math.Abs(pair.Second - pair.First - step) > 0.5 * step))
        {
            throw file.Error("UnsupportedFormat", $"is a table whose first column rises unevenly, so its lines are not the bins of a profile.");
        }

        _warnings.AddRange(_columns > 2 ? [Invariant($"is taken for one profile, with its bins in the first of {_columns} columns and its values in the second.")] : []);
        return Pack(1, 1, LineCount, 1, 1);
    }

    /// <summary>
    /// Lines of [pulse,] [channel,] bin and value, as pdv prints without its header; null if no column counts bins so.
    /// With the bin alone, each fresh start of the count is a pulse.
    /// </summary>
    private RowFile? Indexed()
    {
        int LinesAlike(int count) => Enumerable.Range(0, LineCount).TakeWhile(line => Enumerable.Range(0, count).All(column => Cell(line, column) == Cell(0, column))).Count();
        int Counted(int column) => Cell(0, column) is 0 or 1 ? Enumerable.Range(0, LineCount).TakeWhile(line => Cell(line, column) == Cell(0, column) + line).Count() : 0;

        int index = Enumerable.Range(0, Math.Min(3, _columns - 1)).FirstOrDefault(column => Counted(column) >= FewestBins && LinesAlike(column) >= Counted(column), -1);
        if (index < 0 || (index == 0 && Counted(0) == LineCount) || (index == 0 && Cell(Counted(0), 0) != Cell(0, 0)))
        {
            return null;
        }

        int bins = Counted(index), channels = index == 2 ? Math.Max(1, LinesAlike(1) / bins) : 1;
        for (int line = 0; line < LineCount; line++)
        {
            if (Cell(line, index) != Cell(0, index) + line % bins || (index == 2 && Cell(line, 1) != Cell(line % (channels * bins), 1)))
            {
                throw file.Corrupt($"is a table with a bin in each line and {bins} bins in its first pulse, but its row {line + 1} of numbers is out of turn.");
            }
        }

        if (LineCount % (channels * bins) != 0)
        {
            throw file.Error("FileTruncated", $"is a table with a bin in each line that is cut short: its last pulse has {LineCount % (channels * bins)} of {channels * bins} lines.");
        }

        _warnings.AddRange(_columns > index + 2 ? [Invariant($"has {_columns - index - 1} values for each bin. The first is taken for total intensity.")] : []);
        return Pack(LineCount / (channels * bins), channels, bins, index + 1, 1);
    }

    /// <summary>Keeps so many values of each line, from a column on.</summary>
    private RowFile Pack(int rows, int channels, int bins, int firstColumn, int perLine)
    {
        Limits.Shape(file.Path, channels, bins);
        for (int line = 0; line < LineCount; line++)
        {
            cells.Slice((_firstLine + line) * stride + _firstColumn + firstColumn, perLine).CopyTo(cells[(line * perLine)..]);
        }

        return new MemorySource(MemorySource.Bare("text table", rows, channels, bins), cells[..(LineCount * perLine)]).AsFile(file.Path) with { Warnings = [.. _warnings.Distinct()] };
    }
}
