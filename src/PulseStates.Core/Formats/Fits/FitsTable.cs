using System.Globalization;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Fits;

/// <summary>Where a binary table's rows and columns are. It holds no data.</summary>
internal sealed class FitsTable
{
    private const int MostColumns = 999;
    private const int MostCountDigits = 12;

    /// <summary>Bytes at the start of a row that cost no more to read than one value.</summary>
    private const int CheapLength = 512;

    private readonly Dictionary<string, FitsColumn> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly string _path;

    public FitsTable(InputFile file, FitsHeader header)
    {
        _path = file.Path;
        Header = header;
        RowLength = header.Size("NAXIS1");
        RowCount = header.Size("NAXIS2");
        long columnCount = Math.Min(header.Size("TFIELDS"), MostColumns);
        long offset = 0;
        for (int number = 1; number <= columnCount; number++)
        {
            FitsColumn column = ParseColumn(number.ToString(CultureInfo.InvariantCulture), offset);
            _columns.TryAdd(column.Name, column);
            offset = column.End;
        }

        if (offset != RowLength)
        {
            throw Corrupt($"has {Name} columns of {offset} bytes in all, and NAXIS1 says {RowLength}.");
        }
    }

    public FitsHeader Header { get; }

    public string Name => Header.Text("EXTNAME");

    public long RowLength { get; }

    public long RowCount { get; }

    public long Position(long row) => Header.DataPosition + row * RowLength;

    public FitsColumn? Column(string name) => _columns.GetValueOrDefault(name) is { Count: > 0 } column ? column : null;

    /// <summary>A column of numbers that may be missing, but if present has one of these lengths.</summary>
    public FitsColumn? Numbers(string name, params long[] counts)
    {
        FitsColumn? column = Column(name);
        if (column is { IsNumeric: false })
        {
            throw Corrupt($"has a {Name} column {name} that holds no numbers.");
        }

        if (column is not null && counts.Length > 0 && !counts.Contains(column.Count))
        {
            throw Corrupt($"has {column.Count} values in each row of {name}, and its header calls for {counts[0]}.");
        }

        return column;
    }

    public FitsColumn RequiredNumbers(string name, params long[] counts) =>
        Numbers(name, counts) ?? throw Corrupt($"has no {name} column in its {Name} table.");

    /// <summary>Rows of a table of metadata, end to end.</summary>
    public byte[] ReadRows(InputFile file, long first, long count)
    {
        int length = Limits.Count(_path, $"bytes in its {Name} table", (double)count * RowLength, Limits.TextBytes);
        return file.Read(Position(first), length, $"the {Name} table");
    }

    /// <summary>The first <paramref name="count"/> values of one cell.</summary>
    public double[] ReadCell(InputFile file, long row, FitsColumn column, int count = 1)
    {
        byte[] bytes = file.Read(Position(row) + column.Offset, count * column.Width, column.Name);
        var values = new double[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = column.Element(bytes.AsSpan(i * column.Width));
        }

        return values;
    }

    /// <summary>One value from each of several columns of a row; 0 for a column that is missing.</summary>
    public double[] ReadNumbers(InputFile file, long row, params FitsColumn?[] columns)
    {
        long end = FitsColumn.EndOf(columns);
        if (end > CheapLength)
        {
            return Array.ConvertAll(columns, column => column is null ? 0 : ReadCell(file, row, column)[0]);
        }

        byte[] bytes = file.Read(Position(row), (int)end, "a row");
        return Array.ConvertAll(columns, column => column?.Number(bytes) ?? 0);
    }

    /// <summary>A text column with one line in each row.</summary>
    public string[] ReadLines(InputFile file, string name)
    {
        if (RowCount == 0 || Column(name) is not { Type: 'A' } column)
        {
            return [];
        }

        byte[] rows = ReadRows(file, 0, RowCount);
        return [.. Enumerable.Range(0, (int)RowCount).Select(row => column.Text(rows.AsSpan(row * (int)RowLength)))];
    }

    /// <summary>TFORM is a count, which may be left out if it is 1, and a letter.</summary>
    private FitsColumn ParseColumn(string number, long offset)
    {
        string form = Header.Text("TFORM" + number);
        int digits = form.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (digits is >= 0 and <= MostCountDigits)
        {
            var column = new FitsColumn(
                Header.Text("TTYPE" + number),
                char.ToUpperInvariant(form[digits]),
                digits == 0 ? 1 : long.Parse(form.AsSpan(0, digits), CultureInfo.InvariantCulture),
                offset,
                Header.Number("TSCAL" + number) ?? 1,
                Header.Number("TZERO" + number) ?? 0);
            if (column.Width > 0)
            {
                return column;
            }
        }

        throw Corrupt($"has TFORM{number} = '{form}' in its {Name} table, which is no column format.");
    }

    private PulseStatesException Corrupt(FormattableString cause) => new("CorruptFile", Invariant(cause), _path);
}
