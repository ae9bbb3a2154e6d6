using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PulseStates.Core.Formats.Input;

internal enum SampleKind
{
    Unsigned,
    Signed,
    Float,
}

/// <summary>How a file stores one value.</summary>
/// <param name="Bits">1, 2, 4, 8, 16, 32 or 64.</param>
/// <param name="IsBigEndian">Below 8 bits: whether a byte's first value is in its highest bits.</param>
internal sealed record SampleEncoding(SampleKind Kind, int Bits, bool IsBigEndian)
{
    /// <summary>[byte, value within it], below 8 bits.</summary>
    private readonly float[] _unpacked = Bits < 8 ? Unpack(Bits, Kind == SampleKind.Signed, IsBigEndian) : [];

    /// <summary>
    /// Decodes values from the one at <paramref name="first"/>, once only: bytes are swapped in place.
    /// </summary>
    public void Decode(Span<byte> bytes, int first, Span<float> values)
    {
        if (Bits < 8)
        {
            DecodePacked(bytes, first, values);
            return;
        }

        bytes = bytes.Slice(first * (Bits / 8), values.Length * (Bits / 8));
        if (Bits == 8)
        {
            DecodeBytes(bytes, Kind == SampleKind.Signed, values);
            return;
        }

        if (IsBigEndian == BitConverter.IsLittleEndian)
        {
            Swap(bytes);
        }

        Converter convert = (Kind, Bits) switch
        {
            (SampleKind.Unsigned, 16) => Convert<ushort>,
            (SampleKind.Unsigned, 32) => Convert<uint>,
            (SampleKind.Unsigned, _) => Convert<ulong>,
            (SampleKind.Signed, 16) => Convert<short>,
            (SampleKind.Signed, 32) => Convert<int>,
            (SampleKind.Signed, _) => Convert<long>,
            (_, 16) => Convert<Half>,
            (_, 32) => Convert<float>,
            _ => Convert<double>,
        };
        convert(bytes, values);
    }

    private delegate void Converter(ReadOnlySpan<byte> bytes, Span<float> values);

    private static void Convert<T>(ReadOnlySpan<byte> bytes, Span<float> values)
        where T : struct, INumberBase<T> =>
        TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(bytes), values);

    /// <summary>TensorPrimitives goes by way of unsigned integers, which only AVX-512 converts in one step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DecodeBytes(ReadOnlySpan<byte> bytes, bool isSigned, Span<float> values)
    {
        ref byte source = ref MemoryMarshal.GetReference(bytes[..values.Length]);
        ref float target = ref MemoryMarshal.GetReference(values);

        // A signed byte with its top bit flipped is unsigned, and 128 too large.
        byte flip = isSigned ? (byte)128 : (byte)0;
        Vector<byte> flips = Vector.Create(flip);
        Vector<float> excess = Vector.Create((float)flip);
        int i = 0;
        for (; i <= values.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Vector<byte> unsigned = Vector.LoadUnsafe(ref source, (nuint)i) ^ flips;
            StoreWidened(Vector.WidenLower(unsigned), excess, ref Unsafe.Add(ref target, i));
            StoreWidened(Vector.WidenUpper(unsigned), excess, ref Unsafe.Add(ref target, i + Vector<ushort>.Count));
        }

        for (; i < values.Length; i++)
        {
            values[i] = (bytes[i] ^ flip) - flip;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreWidened(Vector<ushort> values, Vector<float> excess, ref float target)
    {
        Vector<float> lower = Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(values)));
        Vector<float> upper = Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(values)));
        (lower - excess).StoreUnsafe(ref target);
        (upper - excess).StoreUnsafe(ref target, (nuint)Vector<float>.Count);
    }

    /// <summary>Copies each byte's values from the table, as one <typeparamref name="TValues"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LookUp<TValues>(ReadOnlySpan<byte> bytes, float[] table, Span<float> values)
        where TValues : struct
    {
        ReadOnlySpan<TValues> entries = MemoryMarshal.Cast<float, TValues>(table.AsSpan())[..256];
        Span<TValues> targets = MemoryMarshal.Cast<float, TValues>(values)[..bytes.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            targets[i] = entries[bytes[i]];
        }
    }

    private static float[] Unpack(int bits, bool isSigned, bool highFirst)
    {
        int perByte = 8 / bits;
        var table = new float[256 * perByte];
        for (int i = 0; i < table.Length; i++)
        {
            (int packed, int within) = Math.DivRem(i, perByte);
            int place = highFirst ? perByte - 1 - within : within;
            int code = (packed >> (place * bits)) & ((1 << bits) - 1);

            // One bit has no sign to carry: set means more power.
            bool isNegative = isSigned && bits > 1 && code >= 1 << (bits - 1);
            table[i] = isNegative ? code - (1 << bits) : code;
        }

        return table;
    }

    /// <summary>A run may start and end within a byte.</summary>
    private void DecodePacked(ReadOnlySpan<byte> bytes, int first, Span<float> values)
    {
        int perByte = 8 / Bits;
        (int firstByte, int skipped) = Math.DivRem(first, perByte);
        if (skipped > 0 && !values.IsEmpty)
        {
            int head = Math.Min(values.Length, perByte - skipped);
            _unpacked.AsSpan(bytes[firstByte++] * perByte + skipped, head).CopyTo(values);
            values = values[head..];
        }

        (int wholeBytes, int tail) = Math.DivRem(values.Length, perByte);
        ReadOnlySpan<byte> whole = bytes.Slice(firstByte, wholeBytes);
        switch (perByte)
        {
            case 2:
                LookUp<long>(whole, _unpacked, values);
                break;
            case 4:
                LookUp<Vector128<float>>(whole, _unpacked, values);
                break;
            default:
                LookUp<Vector256<float>>(whole, _unpacked, values);
                break;
        }

        if (tail > 0)
        {
            _unpacked.AsSpan(bytes[firstByte + wholeBytes] * perByte, tail).CopyTo(values[^tail..]);
        }
    }

    private void Swap(Span<byte> bytes)
    {
        switch (Bits)
        {
            case 16:
                Span<short> shorts = MemoryMarshal.Cast<byte, short>(bytes);
                BinaryPrimitives.ReverseEndianness(shorts, shorts);
                break;
            case 32:
                Span<int> ints = MemoryMarshal.Cast<byte, int>(bytes);
                BinaryPrimitives.ReverseEndianness(ints, ints);
                break;
            case 64:
                Span<long> longs = MemoryMarshal.Cast<byte, long>(bytes);
                BinaryPrimitives.ReverseEndianness(longs, longs);
                break;
        }
    }
}
