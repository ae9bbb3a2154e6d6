using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace PulseStates.Tests.Formats;

/// <summary>A FITS header and its table, written with none of the product's code. A null key is left out, and a char is written bare.</summary>
internal sealed class Hdu(string name)
{
    public Dictionary<string, object> Keys { get; } = [];

    /// <summary>Each column's TFORM letter, and its cell in a row: a string, bytes, or numbers.</summary>
    public Dictionary<string, (char Type, Func<int, object> Cell)> Columns { get; } = [];

    public int Rows { get; set; }

    public static Hdu Lines(string table, string column, string text)
    {
        string[] lines = text.Split('\n');
        return new Hdu(table) { Rows = lines.Length, Columns = { [column] = ('A', row => lines[row].PadRight(160)) } };
    }

    public static byte[] File(params Hdu[] parts) => [.. parts.Where(part => part is not null).SelectMany(part => part.Bytes())];

    private static byte[] Encode(char type, object cell) => cell switch
    {
        string text => Encoding.ASCII.GetBytes(text),
        byte[] bytes => bytes,
        IEnumerable<double> values => [.. values.SelectMany(value => Encode(type, value))],
        _ => BigEndian.Of(type, Convert.ToDouble(cell, CultureInfo.InvariantCulture)),
    };

    private static string Card(string key, object value) => (key.PadRight(8) + "= " + value switch
    {
        string text => $"'{text,-8}'",
        double number => number.ToString("E16", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture).PadLeft(20),
    }).PadRight(80);

    private static IEnumerable<byte> Padded(byte[] bytes, char filler) => bytes.Concat(Enumerable.Repeat((byte)filler, (2880 - bytes.Length % 2880) % 2880));

    private IEnumerable<byte> Bytes()
    {
        byte[] Row(int row) => [.. Columns.Values.SelectMany(column => Encode(column.Type, column.Cell(row)))];
        Dictionary<string, object> keys = name is null
            ? new() { ["SIMPLE"] = 'T', ["BITPIX"] = 8, ["NAXIS"] = 0 }
            : new() { ["XTENSION"] = "BINTABLE", ["BITPIX"] = 8, ["NAXIS"] = 2, ["NAXIS1"] = Row(0).Length, ["NAXIS2"] = Rows, ["PCOUNT"] = 0, ["GCOUNT"] = 1, ["TFIELDS"] = Columns.Count, ["EXTNAME"] = name };
        foreach (var (index, (column, (type, cell))) in Columns.Index())
        {
            keys[$"TTYPE{index + 1}"] = column;
            keys[$"TFORM{index + 1}"] = $"{Encode(type, cell(0)).Length / BigEndian.Of(type, 0).Length}{type}";
        }

        Keys.ToList().ForEach(key => keys[key.Key] = key.Value);
        string header = string.Concat(keys.Where(key => key.Value is not null).Select(key => Card(key.Key, key.Value))) + "END";
        return Padded(Encoding.ASCII.GetBytes(header), ' ').Concat(Padded([.. Enumerable.Range(0, Rows).SelectMany(Row)], '\0'));
    }
}

internal static class BigEndian
{
    /// <summary>By FITS's letters, with U for an unsigned 16-bit integer.</summary>
    public static byte[] Of(char type, double value)
    {
        var bytes = new byte[8];
        BinaryPrimitives.WriteInt64BigEndian(bytes, type switch
        {
            'D' => BitConverter.DoubleToInt64Bits(value),
            'E' => BitConverter.SingleToInt32Bits((float)value),
            _ => (long)Math.Round(value),
        });
        return bytes[^(type switch { 'D' => 8, 'E' or 'J' => 4, 'I' or 'U' => 2, _ => 1 })..];
    }
}
