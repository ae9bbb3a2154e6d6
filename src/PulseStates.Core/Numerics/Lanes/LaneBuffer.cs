using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// Zeroed, pinned vectors on cache-line boundaries. The pointers hold for as long as the buffer's owner lives.
/// </summary>
internal sealed unsafe class LaneBuffer<T>
    where T : unmanaged, ILanes<T>
{
    private const int CacheLine = 64;

    private readonly byte[] _bytes;

    public LaneBuffer(int length)
    {
        Length = length;
        _bytes = GC.AllocateArray<byte>(checked(length * sizeof(T) + CacheLine), pinned: true);
        Vectors = (T*)(((nint)Unsafe.AsPointer(ref _bytes[0]) + CacheLine - 1) & -CacheLine);
    }

    public int Length { get; }

    public T* Vectors { get; }

    /// <summary>[vector, lane].</summary>
    public float* Floats => (float*)Vectors;

    /// <summary>
    /// Sets vector b to bin (first + b) modulo binCount of each of <paramref name="rows"/> profiles, and other lanes
    /// to 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(float* profiles, int rows, int binCount, int first, int count)
    {
        var stored = StoredProfiles.Of(new ReadOnlySpan<float>(profiles, rows * binCount), rows, binCount);
        LaneGather<T>.Run(stored, first, count, Vectors);
        for (int lane = rows; lane < T.Count; lane++)
        {
            for (int bin = 0; bin < count; bin++)
            {
                Floats[bin * T.Count + lane] = 0;
            }
        }
    }

    /// <summary>
    /// Sets each vector i to <paramref name="lanes"/> floats from source + i·stride, and other lanes to 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(float* source, int lanes, nint stride)
    {
        T* vectors = Vectors;
        for (int i = 0; i < Length; i++, source += stride)
        {
            vectors[i] = lanes == T.Count ? T.Load(source) : default;
            if (lanes < T.Count)
            {
                new Span<float>(source, lanes).CopyTo(new Span<float>(vectors + i, lanes));
            }
        }
    }

    /// <summary>
    /// Writes the first binCount vectors out as <paramref name="rows"/> profiles that start <paramref name="stride"/>
    /// floats apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(float* profiles, int rows, nint stride, int binCount)
    {
        nint* starts = stackalloc nint[T.Count];
        for (int i = 0; i < T.Count; i++)
        {
            starts[i] = i * sizeof(T);
        }

        float* lanes = Floats;
        int bin = 0;
        for (; rows == T.Count && bin + T.Count <= binCount; bin += T.Count)
        {
            T.Transpose((byte*)(Vectors + bin), starts, new FloatSink<T>(profiles + bin, stride));
        }

        for (int row = 0; row < rows; row++)
        {
            for (int b = bin; b < binCount; b++)
            {
                profiles[row * stride + b] = lanes[b * T.Count + row];
            }
        }
    }
}
