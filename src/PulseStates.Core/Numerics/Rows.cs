using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Numerics;

/// <summary>
/// Arithmetic on one profile. TensorPrimitives does the same, but on rows this short its checks, alignment and slow
/// first tier of compilation cost more than the sums. Each loop takes whole vectors, and then what is left.
/// </summary>
internal static class Rows
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private static int Width => Vector<float>.Count;

    /// <summary>target += (source − level)·scale.</summary>
    [MethodImpl(Hot)]
    public static void Add(Span<float> target, ReadOnlySpan<float> source, float scale, float level = 0)
    {
        target = target[..source.Length];
        Vector<float> levels = Vector.Create(level), scales = Vector.Create(scale);
        int i = 0;
        for (; i <= source.Length - Width; i += Width)
        {
            Store(Vector.MultiplyAddEstimate(Load(source, i) - levels, scales, Load(target, i)), target, i);
        }

        for (; i < source.Length; i++)
        {
            target[i] += (source[i] - level) * scale;
        }
    }

    /// <summary>target = Σ scales[i]·(the profile that starts i·stride into the sources).</summary>
    [MethodImpl(Hot)]
    public static void Combine(Span<float> target, ReadOnlySpan<float> sources, int stride, ReadOnlySpan<float> scales)
    {
        sources = sources[..((scales.Length - 1) * stride + target.Length)];
        int i = 0;
        for (; i <= target.Length - 4 * Width; i += 4 * Width)
        {
            Vector<float> a = default, b = default, c = default, d = default;
            for (int source = 0, at = i; source < scales.Length; source++, at += stride)
            {
                Vector<float> scale = Vector.Create(scales[source]);
                a = Vector.MultiplyAddEstimate(Load(sources, at), scale, a);
                b = Vector.MultiplyAddEstimate(Load(sources, at + Width), scale, b);
                c = Vector.MultiplyAddEstimate(Load(sources, at + 2 * Width), scale, c);
                d = Vector.MultiplyAddEstimate(Load(sources, at + 3 * Width), scale, d);
            }

            Store(a, target, i);
            Store(b, target, i + Width);
            Store(c, target, i + 2 * Width);
            Store(d, target, i + 3 * Width);
        }

        for (; i < target.Length; i++)
        {
            float sum = 0;
            for (int source = 0; source < scales.Length; source++)
            {
                sum += sources[source * stride + i] * scales[source];
            }

            target[i] = sum;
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
        target = target[..source.Length];
        Vector<float> levels = Vector.Create(level), scales = Vector.Create(scale);
        int i = 0;
        for (; i <= source.Length - Width; i += Width)
        {
            Store((Load(source, i) - levels) * scales, target, i);
        }

        for (; i < source.Length; i++)
        {
            target[i] = (source[i] - level) * scale;
        }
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
        y = y[..x.Length];
        float cos = (float)Math.Cos(angle), sin = (float)Math.Sin(angle);
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector<float> re = Load(x, i), im = Load(y, i);
            Store(re * cos - im * sin, x, i);
            Store(re * sin + im * cos, y, i);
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
        // Two sums of squares take turns, so that neither waits for its last addition.
        Vector<float> levels = Vector.Create(level), sums = default, squares = default, otherSquares = default;
        int i = 0;
        for (; i <= values.Length - 2 * Width; i += 2 * Width)
        {
            Vector<float> a = Load(values, i) - levels, b = Load(values, i + Width) - levels;
            sums += a + b;
            squares = Vector.MultiplyAddEstimate(a, a, squares);
            otherSquares = Vector.MultiplyAddEstimate(b, b, otherSquares);
        }

        float sum = Vector.Sum(sums), square = Vector.Sum(squares + otherSquares);
        for (; i < values.Length; i++)
        {
            float value = values[i] - level;
            sum += value;
            square += value * value;
        }

        return (sum, square);
    }

    /// <summary>The same over a window, which may wrap.</summary>
    [MethodImpl(Hot)]
    public static (float Sum, float Squares) Moments(ReadOnlySpan<float> profile, PhaseWindow window)
    {
        int head = Math.Min(window.Length, profile.Length - window.Start);
        var first = Moments(profile.Slice(window.Start, head));
        var second = Moments(profile[..(window.Length - head)]);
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
        b = b[..a.Length];
        Vector<float> sums = default, otherSums = default;
        int i = 0;
        for (; i <= a.Length - 2 * Width; i += 2 * Width)
        {
            sums = Vector.MultiplyAddEstimate(Load(a, i), Load(b, i), sums);
            otherSums = Vector.MultiplyAddEstimate(Load(a, i + Width), Load(b, i + Width), otherSums);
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
        Vector<float> highest = Vector.Create(values[0]);
        int i = 0;
        for (; i <= values.Length - Width; i += Width)
        {
            highest = Vector.MaxNative(highest, Load(values, i));
        }

        float best = values[0];
        for (int lane = 0; lane < Width; lane++)
        {
            best = float.MaxNative(best, highest[lane]);
        }

        for (; i < values.Length; i++)
        {
            best = float.MaxNative(best, values[i]);
        }

        return best;
    }

    /// <summary>total += source·scale, in double precision.</summary>
    [MethodImpl(Hot)]
    public static void Accumulate(Span<double> total, ReadOnlySpan<float> source, double scale)
    {
        ref double sums = ref MemoryMarshal.GetReference(total[..source.Length]);
        int i = 0;
        for (; i <= source.Length - Width; i += Width)
        {
            Vector.Widen(Load(source, i), out Vector<double> low, out Vector<double> high);
            nuint first = (nuint)i, second = (nuint)(i + Vector<double>.Count);
            (Vector.LoadUnsafe(ref sums, first) + low * scale).StoreUnsafe(ref sums, first);
            (Vector.LoadUnsafe(ref sums, second) + high * scale).StoreUnsafe(ref sums, second);
        }

        for (; i < source.Length; i++)
        {
            total[i] += source[i] * scale;
        }
    }

    /// <summary>The caller has checked the bounds.</summary>
    [MethodImpl(Inline)]
    private static Vector<float> Load(ReadOnlySpan<float> values, int first) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)first);

    [MethodImpl(Inline)]
    private static void Store(Vector<float> vector, Span<float> values, int first) =>
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)first);
}
