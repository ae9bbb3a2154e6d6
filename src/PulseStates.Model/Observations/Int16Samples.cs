using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PulseStates;

/// <summary>Decodes the 16-bit samples of PSRFITS.</summary>
internal static unsafe class Int16Samples
{
    /// <summary>
    /// Sets, or adds to, each value: big-endian signed sample × scale + offset. Swap, conversion and scaling share one
    /// pass, in the widest vectors first and then in narrower ones for what is left.
    /// </summary>
    /// <param name="ahead">Floats from these values to the next ones, which are fetched meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(
        ReadOnlySpan<byte> bytes, float scale, float offset, Span<float> values, bool add, nint ahead = 0)
    {
        ReadOnlySpan<ushort> samples = MemoryMarshal.Cast<byte, ushort>(bytes[..(2 * values.Length)]);
        int done = 0;
        if (BitConverter.IsLittleEndian)
        {
            done = Vector512.IsHardwareAccelerated ? DecodeWidest(samples, scale, offset, values, add, ahead) : 0;
            done += DecodeVectors(samples[done..], scale, offset, values[done..], add, ahead);
        }

        for (int i = done; i < values.Length; i++)
        {
            float value = BinaryPrimitives.ReadInt16BigEndian(bytes[(2 * i)..]) * scale + offset;
            values[i] = add ? value + values[i] : value;
        }
    }

    /// <summary>Returns how many values were done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DecodeWidest(
        ReadOnlySpan<ushort> samples, float scale, float offset, Span<float> values, bool add, nint ahead)
    {
        ref ushort source = ref MemoryMarshal.GetReference(samples);
        ref float target = ref MemoryMarshal.GetReference(values);
        float* upcoming = (float*)Unsafe.AsPointer(ref target) + ahead;
        Vector512<float> scales = Vector512.Create(scale);
        Vector512<float> offsets = Vector512.Create(offset);
        int i = 0;
        for (; i <= values.Length - Vector512<ushort>.Count; i += Vector512<ushort>.Count)
        {
            Vector512<ushort> raw = Vector512.LoadUnsafe(ref source, (nuint)i);
            Vector512<short> swapped = ((raw << 8) | (raw >>> 8)).AsInt16();
            Vector512<float> low = Vector512.ConvertToSingle(Vector512.WidenLower(swapped)) * scales + offsets;
            Vector512<float> high = Vector512.ConvertToSingle(Vector512.WidenUpper(swapped)) * scales + offsets;
            nuint next = (nuint)(i + Vector512<float>.Count);
            if (add)
            {
                low += Vector512.LoadUnsafe(ref target, (nuint)i);
                high += Vector512.LoadUnsafe(ref target, next);
            }

            CacheHint.Fetch(upcoming + i);
            CacheHint.Fetch(upcoming + next);
            low.StoreUnsafe(ref target, (nuint)i);
            high.StoreUnsafe(ref target, next);
        }

        return i;
    }

    /// <summary>Returns how many values were done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DecodeVectors(
        ReadOnlySpan<ushort> samples, float scale, float offset, Span<float> values, bool add, nint ahead)
    {
        ref ushort source = ref MemoryMarshal.GetReference(samples);
        ref float target = ref MemoryMarshal.GetReference(values);
        float* upcoming = (float*)Unsafe.AsPointer(ref target) + ahead;
        var scales = new Vector<float>(scale);
        var offsets = new Vector<float>(offset);
        int i = 0;
        for (; i <= values.Length - Vector<ushort>.Count; i += Vector<ushort>.Count)
        {
            Vector<ushort> raw = Vector.LoadUnsafe(ref source, (nuint)i);
            Vector<short> swapped = Vector.AsVectorInt16((raw << 8) | (raw >>> 8));
            Vector<float> low = Vector.ConvertToSingle(Vector.WidenLower(swapped)) * scales + offsets;
            Vector<float> high = Vector.ConvertToSingle(Vector.WidenUpper(swapped)) * scales + offsets;
            nuint next = (nuint)(i + Vector<float>.Count);
            if (add)
            {
                low += Vector.LoadUnsafe(ref target, (nuint)i);
                high += Vector.LoadUnsafe(ref target, next);
            }

            CacheHint.Fetch(upcoming + i);
            low.StoreUnsafe(ref target, (nuint)i);
            high.StoreUnsafe(ref target, next);
        }

        return i;
    }
}
