using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>Works out which lines and columns of a table are samples, and which only number them.</summary>
internal sealed class TableShape(InputFile file, Table table, PolarizationType? given)
{
    /// <summary>A line with fewer values than this is no pulse, unless the table is as short as it is narrow.</summary>
    private const int FewestBins = 8;

    /// <summary>Lines in which chance cannot make a column rise throughout.</summary>
    private const int ManyLines = 12;

    /// <summary>A table with a bin in each line has at most so many columns, and so many of them are indices.</summary>
    private const int MostIndexedColumns = 12;
    private const int MostIndices = 3;

    private const string ColumnsRemedy = "If each column is a pulse, transpose it.";

    private readonly List<string> _warnings = table.Warnings;
    private bool _hasLabelColumn = table.HasLabelColumn;

    // What lies above and to the left of these has been found to hold no samples.
    private int _firstLine;
    private int _firstColumn;

    private int LineCount => table.Cells.Length / table.ColumnCount - _firstLine;

    private int ColumnCount => table.ColumnCount - _firstColumn;

    /// <summary>Whether the values are 0, 1, 2 ... or 1, 2, 3 ...</summary>
    public static bool Counts(ReadOnlySpan<double> values) => values is [0 or 1, _, ..] && Steps(values);

    public RowFile Interpret()
    {
        SkipEmptyColumns();
        if (ColumnCount == 1)
        {
            return AsFile(Take(0, 1), 1, 1, LineCount);
        }

        if (BinIndexColumn() is { } index)
        {
            return Indexed(index);
        }

        SkipCountingLine();
        bool isNumbered = !_hasLabelColumn && NumbersLines();
        if (isNumbered && ColumnCount <= FewestBins && LineCount >= FewestBins)
        {
            return Profile();
        }

        if (ColumnCount < FewestBins && LineCount > 4 * ColumnCount)
        {
            string shape = Invariant($"is a table of {LineCount} lines and only {ColumnCount} columns");
            const string Remedy = $"Put a pulse in each line. {ColumnsRemedy}";
            throw file.Error("UnsupportedFormat", $"{shape}, which are too few for phase bins. {Remedy}");
        }

        if (isNumbered)
        {
            _warnings.Add("has a first column that only rises. It is taken to number the lines, and is not a bin.");
        }

        _firstColumn += isNumbered || _hasLabelColumn ? 1 : 0;
        return Stack();
    }

    private static bool Steps(ReadOnlySpan<double> values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i] - values[i - 1] - 1) < 1e-3))
            {
                return false;
            }
        }

        return true;
    }

    private static bool Rises(double[] values) => values.Zip(values.Skip(1)).All(pair => pair.Second > pair.First);

    private int Place(int line, int column) => (_firstLine + line) * table.ColumnCount + _firstColumn + column;

    private double Cell(int line, int column) => table.Cells.Span[Place(line, column)];

    private double[] Line(int line) => [.. Enumerable.Range(0, ColumnCount).Select(column => Cell(line, column))];

    private double[] Column(int column) => [.. Enumerable.Range(0, LineCount).Select(line => Cell(line, column))];

    /// <summary>A sheet may start further right than its first column.</summary>
    private void SkipEmptyColumns()
    {
        while (ColumnCount > 1 && LineCount > 1 && Column(0).All(double.IsNaN))
        {
            _firstColumn++;
            _warnings.Add("starts with columns that hold no number. They are not taken for bins.");
        }
    }

    /// <summary>A ramp counts too, so a heading is known by the line below it, which does not.</summary>
    private void SkipCountingLine()
    {
        double[] top = Line(0);
        bool hasEmptyCorner = double.IsNaN(top[0]);
        bool counts = Counts(top.AsSpan(hasEmptyCorner ? 1 : 0));
        if (LineCount < 2 || ColumnCount <= 3 || !counts || Steps(Line(1).AsSpan(1)))
        {
            return;
        }

        _firstLine = 1;
        _hasLabelColumn = hasEmptyCorner;
        if (Column(ColumnCount - 1).All(double.IsNaN))
        {
            const string Remedy = "Fill it, or delete its heading if it is no bin.";
            throw file.Corrupt($"starts with a line that counts the bins, but its last column is empty. {Remedy}");
        }

        if (!hasEmptyCorner)
        {
            _warnings.Add("starts with a line that counts the bins. It is taken for a heading, not a pulse.");
        }
    }

    /// <summary>Whether the first column counts or rises, as samples do not, and the second does not.</summary>
    private bool NumbersLines()
    {
        double[] first = Column(0);
        double[] second = Column(1);
        bool counts = LineCount >= 3 && Counts(first) && !Steps(second);
        bool rises = LineCount >= ManyLines && Rises(first) && !Rises(second);
        return counts || rises;
    }

    /// <summary>A pulse in each line, or in each column.</summary>
    private RowFile Stack()
    {
        int lines = LineCount;
        int columns = ColumnCount;
        Memory<float> samples = Take(0, columns);
        Orientation orientation = StackOrientation.Of(samples, columns);
        _warnings.AddRange(StackOrientation.Warnings(orientation, lines, columns));
        return orientation == Orientation.Columns
            ? AsFile(Transposed.Of(samples.Span, columns), columns, 1, lines)
            : AsFile(samples, lines, 1, columns);
    }

    /// <summary>Lines of a bin or a phase, and its value.</summary>
    private RowFile Profile()
    {
        double[] phases = Column(0);
        double step = (phases[^1] - phases[0]) / (phases.Length - 1);
        if (phases.Zip(phases.Skip(1)).Any(pair => Math.Abs(pair.Second - pair.First - step) > 0.5 * step))
        {
            throw file.Error(
                "UnsupportedFormat",
                $"is a table whose first column rises unevenly, so its lines are not the bins of a profile.");
        }

        if (ColumnCount > 2)
        {
            _warnings.Add(Invariant($"is taken for one profile, with its bins in the first of {ColumnCount} columns ")
                + $"and its values in the second. {ColumnsRemedy}");
        }

        return AsFile(Take(1, 1), 1, 1, LineCount);
    }

    /// <summary>Leading lines through which a column counts up from 0 or 1.</summary>
    private int CountedLines(int column)
    {
        double first = Cell(0, column);
        return first is 0 or 1 ? LeadingLines(line => Cell(line, column) == first + line) : 0;
    }

    /// <summary>Leading lines that agree in their first so many columns.</summary>
    private int LinesAlike(int columns) =>
        LeadingLines(line => Enumerable.Range(0, columns).All(column => Cell(line, column) == Cell(0, column)));

    private int LeadingLines(Func<int, bool> holds) => Enumerable.Range(0, LineCount).TakeWhile(holds).Count();

    /// <summary>
    /// The column that counts bins in lines of [pulse,] [channel,] bin and value; null if there is none.
    /// </summary>
    private int? BinIndexColumn()
    {
        int candidates = ColumnCount <= MostIndexedColumns ? Math.Min(MostIndices, ColumnCount - 1) : 0;
        for (int column = 0; column < candidates; column++)
        {
            int bins = CountedLines(column);
            if (bins >= FewestBins && LinesAlike(column) >= bins)
            {
                // With the bin alone, each fresh start of the count is a pulse, and there must be one.
                bool startsAfresh = bins < LineCount && Cell(bins, 0) == Cell(0, 0);
                return column > 0 || startsAfresh ? column : null;
            }
        }

        return null;
    }

    /// <summary>A bin in each line, as pdv prints without its header.</summary>
    private RowFile Indexed(int index)
    {
        int bins = CountedLines(index);
        int channels = index == 2 ? Math.Max(1, LinesAlike(1) / bins) : 1;
        int rowLength = channels * bins;
        CheckIndices(index, bins, rowLength);

        int valueCount = ColumnCount - index - 1;
        Polarizations products = Polarizations.Intensity;
        if (given is not null)
        {
            products = Polarizations.Of(Math.Min(valueCount, Limits.Polarizations), given);
        }
        else if (valueCount > 1)
        {
            _warnings.Add(Invariant($"has {valueCount} values for each bin. The first is taken for total intensity. ")
                + "Pass -PolarizationType if they are polarizations.");
        }

        var columns = new Memory<float>[ProductRows.Needed(products)];
        for (int product = 0; product < columns.Length; product++)
        {
            columns[product] = Array.ConvertAll(Column(index + 1 + product), value => (float)value);
        }

        Memory<float> samples = ProductRows.Combine(columns, products, rowLength);
        return AsFile(samples, LineCount / rowLength, channels, bins, hasPolarization: products.Stokes is not null);
    }

    private void CheckIndices(int index, int bins, int rowLength)
    {
        const string Kind = "is a table with a bin in each line";
        for (int line = 0; line < LineCount; line++)
        {
            bool hasItsBin = Cell(line, index) == Cell(0, index) + line % bins;
            bool hasItsChannel = index < 2 || Cell(line, 1) == Cell(line % rowLength, 1);
            if (!hasItsBin || !hasItsChannel)
            {
                throw file.Corrupt(
                    $"{Kind} and {bins} bins in its first pulse, but its row {line + 1} of numbers is out of turn.");
            }
        }

        int spare = LineCount % rowLength;
        if (spare != 0)
        {
            throw file.Error(
                "FileTruncated", $"{Kind} that is cut short: its last pulse has {spare} of {rowLength} lines.");
        }
    }

    /// <summary>
    /// So many values of each line, from a column on. They are packed in place, which uses the table up.
    /// </summary>
    private Memory<float> Take(int firstColumn, int perLine)
    {
        for (int line = 0; line < LineCount; line++)
        {
            table.Cells.Slice(Place(line, firstColumn), perLine).CopyTo(table.Cells[(line * perLine)..]);
        }

        return table.Cells[..(LineCount * perLine)];
    }

    private RowFile AsFile(Memory<float> samples, int rows, int channels, int bins, bool hasPolarization = false)
    {
        Limits.Shape(file.Path, channels, bins);
        ObservationHeader header = MemorySource.Bare("text table", rows, channels, bins);
        var source = new MemorySource(header with { HasPolarization = hasPolarization }, samples);
        return source.AsFile(file.Path) with { Warnings = [.. _warnings.Distinct()] };
    }
}
