using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Numerics;

/// <summary>
/// Arithmetic on one profile. TensorPrimitives does the same, but on rows this short its checks, alignment and slow first
/// tier of compilation cost more than the sums.
/// </summary>
internal static class Rows
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>target += (source − level)·scale.</summary>
    [MethodImpl(Hot)]
    public static void Add(Span<float> target, ReadOnlySpan<float> source, float scale, float level = 0)
    {
        ref float to = ref MemoryMarshal.GetReference(target[..source.Length]), from = ref MemoryMarshal.GetReference(source);
        int i = 0;
        for (; i <= source.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> value = Vector.LoadUnsafe(ref from, (nuint)i) - Vector.Create(level);
            Vector.MultiplyAddEstimate(value, Vector.Create(scale), Vector.LoadUnsafe(ref to, (nuint)i)).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < source.Length; i++)
        {
            target[i] += (source[i] - level) * scale;
        }
    }

    /// <summary>target[b] += (source[b + lag] − level)·scale, wrapping round the end.</summary>
    public static void AddTurned(Span<float> target, ReadOnlySpan<float> source, int lag, float scale, float level)
    {
        Add(target, source[lag..], scale, level);
        Add(target[(source.Length - lag)..], source[..lag], scale, level);
    }

    /// <summary>target = (source − level)·scale. They may be the same.</summary>
    [MethodImpl(Hot)]
    public static void Set(Span<float> target, ReadOnlySpan<float> source, float scale, float level = 0)
    {
        ref float to = ref MemoryMarshal.GetReference(target[..source.Length]), from = ref MemoryMarshal.GetReference(source);
        int i = 0;
        for (; i <= source.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            ((Vector.LoadUnsafe(ref from, (nuint)i) - Vector.Create(level)) * scale).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < source.Length; i++)
        {
            target[i] = (source[i] - level) * scale;
        }
    }

    /// <summary>target = source − level in a run of bins, which wraps round the end.</summary>
    public static void CopyRun(Span<float> target, ReadOnlySpan<float> source, int start, int length, float level)
    {
        int head = Math.Min(length, source.Length - start);
        Set(target[start..], source.Slice(start, head), 1, level);
        Set(target, source[..(length - head)], 1, level);
    }

    /// <summary>The mean of a run of bins, which wraps round the end.</summary>
    public static float Mean(ReadOnlySpan<float> profile, int start, int length)
    {
        // Sums are taken about one sample, since a baseline can be a million times the noise.
        int head = Math.Min(length, profile.Length - start);
        float level = profile[start];
        float sum = Moments(profile.Slice(start, head), level).Sum + Moments(profile[..(length - head)], level).Sum;
        return level + sum / length;
    }

    /// <summary>Multiplies each x + iy by exp(i·angle).</summary>
    [MethodImpl(Hot)]
    public static void Rotate(Span<float> x, Span<float> y, double angle)
    {
        float cos = (float)Math.Cos(angle), sin = (float)Math.Sin(angle);
        int i = 0;
        for (; i <= x.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> re = new(x[i..]), im = new(y[i..]);
            (re * cos - im * sin).CopyTo(x[i..]);
            (re * sin + im * cos).CopyTo(y[i..]);
        }

        for (; i < x.Length; i++)
        {
            float re = x[i], im = y[i];
            x[i] = re * cos - im * sin;
            y[i] = re * sin + im * cos;
        }
    }

    /// <summary>The sum of the values less a level, and the sum of their squares.</summary>
    [MethodImpl(Hot)]
    public static (float Sum, float Squares) Moments(ReadOnlySpan<float> values, float level = 0)
    {
        ref float from = ref MemoryMarshal.GetReference(values);
        Vector<float> sums = default, squares = default, otherSquares = default;
        int i = 0, width = Vector<float>.Count;
        for (; i <= values.Length - 2 * width; i += 2 * width)
        {
            Vector<float> a = Vector.LoadUnsafe(ref from, (nuint)i) - Vector.Create(level);
            Vector<float> b = Vector.LoadUnsafe(ref from, (nuint)(i + width)) - Vector.Create(level);
            (sums, squares, otherSquares) = (sums + (a + b), Vector.MultiplyAddEstimate(a, a, squares), Vector.MultiplyAddEstimate(b, b, otherSquares));
        }

        float sum = Vector.Sum(sums), square = Vector.Sum(squares + otherSquares);
        for (; i < values.Length; i++)
        {
            float value = values[i] - level;
            (sum, square) = (sum + value, square + value * value);
        }

        return (sum, square);
    }

    /// <summary>The same over a window, which may wrap.</summary>
    public static (float Sum, float Squares) Moments(ReadOnlySpan<float> profile, PhaseWindow window)
    {
        int head = Math.Min(window.Length, profile.Length - window.Start);
        var (first, second) = (Moments(profile.Slice(window.Start, head)), Moments(profile[..(window.Length - head)]));
        return (first.Sum + second.Sum, first.Squares + second.Squares);
    }

    /// <summary>The unbiased variance in a window of a profile whose baseline is gone.</summary>
    public static float Variance(ReadOnlySpan<float> profile, PhaseWindow window)
    {
        var (sum, squares) = Moments(profile, window);
        return Math.Max(0, squares - sum * sum / window.Length) / Math.Max(1, window.Length - 1);
    }

    [MethodImpl(Hot)]
    public static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ref float left = ref MemoryMarshal.GetReference(a), right = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector<float> sums = default, otherSums = default;
        int i = 0, width = Vector<float>.Count;
        for (; i <= a.Length - 2 * width; i += 2 * width)
        {
            sums = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref left, (nuint)i), Vector.LoadUnsafe(ref right, (nuint)i), sums);
            otherSums = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref left, (nuint)(i + width)), Vector.LoadUnsafe(ref right, (nuint)(i + width)), otherSums);
        }

        float sum = Vector.Sum(sums + otherSums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(Hot)]
    public static float Max(ReadOnlySpan<float> values)
    {
        ref float from = ref MemoryMarshal.GetReference(values);
        Vector<float> highest = Vector.Create(values[0]);
        int i = 0;
        for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            highest = Vector.MaxNative(highest, Vector.LoadUnsafe(ref from, (nuint)i));
        }

        float best = values[0];
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            best = float.MaxNative(best, highest[lane]);
        }

        foreach (float value in values[i..])
        {
            best = float.MaxNative(best, value);
        }

        return best;
    }

    /// <summary>total += source·scale, in double precision.</summary>
    [MethodImpl(Hot)]
    public static void Accumulate(Span<double> total, ReadOnlySpan<float> source, double scale)
    {
        ref double to = ref MemoryMarshal.GetReference(total[..source.Length]);
        ref float from = ref MemoryMarshal.GetReference(source);
        int i = 0;
        for (; i <= source.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(Vector.LoadUnsafe(ref from, (nuint)i), out Vector<double> low, out Vector<double> high);
            nuint second = (nuint)(i + Vector<double>.Count);
            (Vector.LoadUnsafe(ref to, (nuint)i) + low * scale).StoreUnsafe(ref to, (nuint)i);
            (Vector.LoadUnsafe(ref to, second) + high * scale).StoreUnsafe(ref to, second);
        }

        for (; i < source.Length; i++)
        {
            total[i] += source[i] * scale;
        }
    }
}
