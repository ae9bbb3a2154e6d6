using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace PulseStates.Core.Formats.Fits;

/// <summary>One column of a binary table.</summary>
/// <param name="Type">The TFORM letter.</param>
/// <param name="Count">Elements in each row.</param>
/// <param name="Offset">Bytes from the start of the row.</param>
internal sealed record FitsColumn(string Name, char Type, long Count, long Offset, double Scale = 1, double Zero = 0)
{
    /// <summary>Bytes in an element; 0 for a letter that FITS does not have.</summary>
    public int Width { get; } = Type switch
    {
        'L' or 'X' or 'B' or 'A' => 1,
        'I' => 2,
        'J' or 'E' => 4,
        'K' or 'D' or 'C' or 'P' => 8,
        'M' or 'Q' => 16,
        _ => 0,
    };

    public long Length => Type == 'X' ? (Count + 7) / 8 : Count * Width;

    public long End => Offset + Length;

    public bool IsNumeric => Type is 'B' or 'I' or 'J' or 'K' or 'E' or 'D';

    /// <summary>Bytes from the start of a row that hold all of these columns that exist.</summary>
    public static long EndOf(params ReadOnlySpan<FitsColumn?> columns)
    {
        long end = 0;
        foreach (FitsColumn? column in columns)
        {
            end = Math.Max(end, column?.End ?? 0);
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Number(ReadOnlySpan<byte> row, int index = 0) => Element(row[((int)Offset + index * Width)..]);

    /// <summary>Fills the span with the first elements of a row's cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Numbers(ReadOnlySpan<byte> row, Span<double> values)
    {
        ReadOnlySpan<byte> cell = row.Slice((int)Offset, values.Length * Width);
        double zero = Zero, scale = Scale;
        if (Type == 'E')
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = zero + scale * BinaryPrimitives.ReadSingleBigEndian(cell.Slice(4 * i, 4));
            }

            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Element(cell[(i * Width)..]);
        }
    }

    /// <summary>The value of the element that the bytes start with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Element(ReadOnlySpan<byte> bytes) => Zero + Scale * Type switch
    {
        'E' => BinaryPrimitives.ReadSingleBigEndian(bytes),
        'D' => BinaryPrimitives.ReadDoubleBigEndian(bytes),
        'I' => BinaryPrimitives.ReadInt16BigEndian(bytes),
        'J' => BinaryPrimitives.ReadInt32BigEndian(bytes),
        'K' => BinaryPrimitives.ReadInt64BigEndian(bytes),
        _ => (double)bytes[0],
    };

    public string Text(ReadOnlySpan<byte> row) => FitsHeader.Printable(row.Slice((int)Offset, (int)Length));

    /// <summary>Stores one element of a column of type D, E, J or I.</summary>
    public void Set(Span<byte> row, double value, int index = 0)
    {
        Span<byte> element = row[((int)Offset + index * Width)..];
        switch (Type)
        {
            case 'D':
                BinaryPrimitives.WriteDoubleBigEndian(element, value);
                break;
            case 'E':
                BinaryPrimitives.WriteSingleBigEndian(element, (float)value);
                break;
            case 'J':
                BinaryPrimitives.WriteInt32BigEndian(element, (int)value);
                break;
            default:
                BinaryPrimitives.WriteInt16BigEndian(element, (short)value);
                break;
        }
    }

    /// <summary>Stores text, cut or padded to the column's length.</summary>
    public void Set(Span<byte> row, string text)
    {
        string padded = FitsCards.Ascii(text).PadRight((int)Length);
        Encoding.ASCII.GetBytes(padded.AsSpan(0, (int)Length), row[(int)Offset..]);
    }
}
