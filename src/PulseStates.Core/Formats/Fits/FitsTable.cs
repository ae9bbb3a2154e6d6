using System.Globalization;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Fits;

/// <summary>Where a binary table's rows and columns are. It holds no data.</summary>
internal sealed class FitsTable
{
    private const int MostColumns = 999;

    private readonly Dictionary<string, FitsColumn> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly string _path;

    public FitsTable(InputFile file, FitsHeader header)
    {
        _path = file.Path;
        Header = header;
        RowLength = header.Size("NAXIS1");
        RowCount = header.Size("NAXIS2");
        long offset = 0, columns = Math.Min(header.Size("TFIELDS"), MostColumns);
        for (int i = 1; i <= columns; i++)
        {
            string index = i.ToString(CultureInfo.InvariantCulture), form = header.Text("TFORM" + index);
            int digits = form.AsSpan().IndexOfAnyExceptInRange('0', '9');
            FitsColumn? column = digits is < 0 or > 12 ? null : new FitsColumn(
                header.Text("TTYPE" + index),
                char.ToUpperInvariant(form[digits]),
                digits == 0 ? 1 : long.Parse(form.AsSpan(0, digits), CultureInfo.InvariantCulture),
                offset,
                header.Number("TSCAL" + index) ?? 1,
                header.Number("TZERO" + index) ?? 0);
            if (column is not { Width: > 0 })
            {
                throw file.Corrupt($"has TFORM{i} = '{form}' in its {Name} table, which is no column format.");
            }

            _columns.TryAdd(column.Name, column);
            offset = column.End;
        }

        if (offset != RowLength)
        {
            throw file.Corrupt($"has {Name} columns of {offset} bytes in all, and NAXIS1 says {RowLength}.");
        }
    }

    public FitsHeader Header { get; }

    public string Name => Header.Text("EXTNAME");

    public long RowLength { get; }

    public long RowCount { get; }

    public long Position(long row) => Header.DataPosition + row * RowLength;

    public FitsColumn? Column(string name) => _columns.GetValueOrDefault(name) is { Count: > 0 } column ? column : null;

    /// <summary>A column of numbers that may be missing, but if present has one of these lengths.</summary>
    public FitsColumn? Numbers(string name, params long[] counts) => Column(name) switch
    {
        { IsNumeric: false } => throw new PulseStatesException("CorruptFile", $"has a {Name} column {name} that holds no numbers.", _path),
        { } column when counts.Length > 0 && !counts.Contains(column.Count) => throw new PulseStatesException(
            "CorruptFile", Invariant($"has {column.Count} values in each row of {name}, and its header calls for {counts[0]}."), _path),
        var column => column,
    };

    public FitsColumn RequiredNumbers(string name, params long[] counts) =>
        Numbers(name, counts) ?? throw new PulseStatesException("CorruptFile", $"has no {name} column in its {Name} table.", _path);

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
}
