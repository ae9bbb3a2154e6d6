using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// Takes profiles from where they lie into lanes, and decodes packed samples on the way. It works in tiles: one vector
/// of bytes from each profile, which is a square of 32-bit words to transpose.
/// </summary>
internal static unsafe class LaneGather<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>In bins.</summary>
    private static int LongestTile => 2 * T.Count;

    /// <summary>
    /// Sets target[b] to bin (first + b) modulo the bin count of each profile. Lanes beyond the last profile
    /// hold nothing of use.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    public static void Run(in StoredProfiles profiles, int first, int count, T* target)
    {
        if (profiles.BinCount * profiles.Width < sizeof(T))
        {
            SampleBySample(profiles, first, count, target);
            return;
        }

        nint* starts = stackalloc nint[T.Count];
        for (int lane = 0; lane < T.Count; lane++)
        {
            starts[lane] = (nint)Math.Min(lane, profiles.Count - 1) * profiles.RowStride;
        }

        Tiles tiles;
        tiles.Starts = starts;
        tiles.Width = profiles.Width;
        tiles.BinCount = profiles.BinCount;
        tiles.Step = LaneMath.Fill<T>(profiles.Steps) * PackedSamples.Steps<T>(1);
        tiles.Zero = LaneMath.Fill<T>(profiles.Zeros);
        fixed (byte* bytes = profiles.Bytes)
        {
            tiles.Bytes = bytes;
            int head = Math.Min(count, profiles.BinCount - first);
            tiles.Gather(first, head, target);
            tiles.Gather(0, count - head, target + head);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SampleBySample(in StoredProfiles profiles, int first, int count, T* target)
    {
        for (int i = 0; i < count; i++)
        {
            int bin = (first + i) % profiles.BinCount;
            target[i] = default;
            for (int lane = 0; lane < profiles.Count; lane++)
            {
                ((float*)(target + i))[lane] = profiles[lane, bin];
            }
        }
    }

    private struct Tiles
    {
        public T Step, Zero;
        public byte* Bytes;

        /// <summary>[lane]: where its profile starts in the bytes.</summary>
        public nint* Starts;
        public int Width, BinCount;

        /// <summary>The run may not wrap.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        [SkipLocalsInit]
        public readonly void Gather(int first, int count, T* target)
        {
            int tileLength = Width == sizeof(short) ? LongestTile : T.Count;
            if (count >= tileLength)
            {
                GatherWhole(first, count, tileLength, target);
            }
            else if (count > 0)
            {
                T* tile = stackalloc T[LongestTile];
                int start = Math.Min(first, BinCount - tileLength);
                GatherWhole(start, tileLength, tileLength, tile);
                for (int i = 0; i < count; i++)
                {
                    target[i] = tile[first - start + i];
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly void GatherWhole(int first, int count, int tileLength, T* target)
        {
            // Tiles start on multiples of their length, which loads faster. Those at the ends overlap, to stay inside.
            int lastStart = first + count - tileLength;
            for (int grid = first & -tileLength; grid < first + count; grid += tileLength)
            {
                int start = Math.Min(Math.Max(grid, first), lastStart);
                T* tile = target + (start - first);
                if (Width == sizeof(short))
                {
                    T.Transpose(Bytes + start * sizeof(short), Starts, new PackedSink(tile, Step, Zero));
                }
                else
                {
                    T.Transpose(Bytes + start * sizeof(float), Starts, new FloatSink<T>((float*)tile, T.Count));
                }
            }
        }
    }

    /// <summary>Each column holds two samples of each profile.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct PackedSink(T* target, T step, T zero) : IColumnSink<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Take(nint column, T values)
        {
            T.SplitPair(values, out T earlier, out T later);
            target[2 * column] = T.MultiplyAdd(earlier, step, zero);
            target[2 * column + 1] = T.MultiplyAdd(later, step, zero);
        }
    }
}
