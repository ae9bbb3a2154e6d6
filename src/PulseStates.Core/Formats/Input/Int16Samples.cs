using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PulseStates.Core.Formats.Input;

/// <summary>The kernel that nearly every byte of an archive passes through.</summary>
internal static class Int16Samples
{
    /// <summary>Sets, or adds to, each value: big-endian signed sample × scale + offset. Swap, conversion and scaling share one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(ReadOnlySpan<byte> bytes, float scale, float offset, Span<float> values, bool add)
    {
        bytes = bytes[..(2 * values.Length)];
        ref ushort source = ref Unsafe.As<byte, ushort>(ref MemoryMarshal.GetReference(bytes));
        ref float target = ref MemoryMarshal.GetReference(values);
        int i = 0;
        for (; Vector512.IsHardwareAccelerated && BitConverter.IsLittleEndian && !add && i <= values.Length - Vector512<ushort>.Count; i += Vector512<ushort>.Count)
        {
            Vector512<ushort> raw = Vector512.LoadUnsafe(ref source, (nuint)i);
            Vector512<short> swapped = ((raw << 8) | (raw >>> 8)).AsInt16();
            (Vector512.ConvertToSingle(Vector512.WidenLower(swapped)) * scale + Vector512.Create(offset)).StoreUnsafe(ref target, (nuint)i);
            (Vector512.ConvertToSingle(Vector512.WidenUpper(swapped)) * scale + Vector512.Create(offset)).StoreUnsafe(ref target, (nuint)(i + Vector512<float>.Count));
        }

        Vector<float> scales = new(scale), offsets = new(offset);
        for (; BitConverter.IsLittleEndian && i <= values.Length - Vector<ushort>.Count; i += Vector<ushort>.Count)
        {
            Vector<ushort> raw = Vector.LoadUnsafe(ref source, (nuint)i);
            Vector.Widen(Vector.AsVectorInt16((raw << 8) | (raw >>> 8)), out Vector<int> first, out Vector<int> second);
            Vector<float> low = Vector.ConvertToSingle(first) * scales + offsets, high = Vector.ConvertToSingle(second) * scales + offsets;
            nuint next = (nuint)(i + Vector<float>.Count);
            if (add)
            {
                low += Vector.LoadUnsafe(ref target, (nuint)i);
                high += Vector.LoadUnsafe(ref target, next);
            }

            low.StoreUnsafe(ref target, (nuint)i);
            high.StoreUnsafe(ref target, next);
        }

        for (; i < values.Length; i++)
        {
            values[i] = BinaryPrimitives.ReadInt16BigEndian(bytes[(2 * i)..]) * scale + offset + (add ? values[i] : 0);
        }
    }
}
