using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
        if (IsBigEndian == BitConverter.IsLittleEndian)
        {
            Swap(bytes);
        }

        Converter convert = (Kind, Bits) switch
        {
            (SampleKind.Unsigned, 8) => Convert<byte>,
            (SampleKind.Unsigned, 16) => Convert<ushort>,
            (SampleKind.Unsigned, 32) => Convert<uint>,
            (SampleKind.Unsigned, _) => Convert<ulong>,
            (SampleKind.Signed, 8) => Convert<sbyte>,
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodePacked(ReadOnlySpan<byte> bytes, int first, Span<float> values)
    {
        // A byte holds 2^shift values.
        int shift = 3 - BitOperations.Log2((uint)Bits);
        int mask = (1 << shift) - 1;
        float[] table = _unpacked;
        for (int i = 0, index = first; i < values.Length; i++, index++)
        {
            values[i] = table[(bytes[index >> shift] << shift) + (index & mask)];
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
