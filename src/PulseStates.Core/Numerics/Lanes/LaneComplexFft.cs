using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>The forward DFT of any length, in place, of one complex series in each lane. Values alternate real and imaginary.</summary>
internal sealed unsafe class LaneComplexFft<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _length;
    private readonly int[] _radices;

    /// <summary>exp(−2πi·j/length), real and imaginary in turn.</summary>
    private readonly float[] _roots;
    private readonly LaneBuffer<T> _butterfly;

    public LaneComplexFft(int length)
    {
        _length = length;
        _radices = Factor(length);
        _butterfly = new LaneBuffer<T>(2 * _radices.DefaultIfEmpty(1).Max());
        _roots = Roots(length, length);
        Position = new int[length];
        for (int k = 0; k < length; k++)
        {
            int rest = k, span = length;
            foreach (int radix in _radices)
            {
                span /= radix;
                Position[k] += 2 * span * (rest % radix);
                rest /= radix;
            }
        }
    }

    /// <summary>Floats fetched with each butterfly, so that four passes fetch them all.</summary>
    private static int FetchStep => 2 * T.Count;

    /// <summary>Where the real part of harmonic k is left: decimation in frequency reverses the digits.</summary>
    public int[] Position { get; }

    /// <summary>The first <paramref name="count"/> powers of exp(−2πi/length), real and imaginary in turn.</summary>
    public static float[] Roots(int length, int count)
    {
        var roots = new float[2 * count];
        for (int j = 0; j < count; j++)
        {
            var (sin, cos) = double.SinCosPi(-2.0 * j / length);
            (roots[2 * j], roots[2 * j + 1]) = ((float)cos, (float)sin);
        }

        return roots;
    }

    /// <param name="upcoming">As many floats as the data, which are fetched into the cache meanwhile.</param>
    public void Forward(T* data, float* upcoming)
    {
        fixed (float* roots = _roots)
        {
            int span = _length;
            foreach (int radix in _radices)
            {
                if (radix == 4)
                {
                    Radix4(data, span, roots, upcoming);
                    upcoming += _length / 4 * FetchStep;
                }
                else if (span == 2)
                {
                    LastRadix2(data);
                }
                else
                {
                    AnyRadix(data, span, radix, roots);
                }

                span /= radix;
            }
        }
    }

    private static int[] Factor(int length)
    {
        var radices = new List<int>();
        for (; length % 4 == 0; length /= 4)
        {
            radices.Add(4);
        }

        bool even = length % 2 == 0;
        length /= even ? 2 : 1;
        for (int prime = 3; length > 1; prime += 2)
        {
            for (; length % prime == 0; length /= prime)
            {
                radices.Add(prime);
            }
        }

        return even ? [.. radices, 2] : [.. radices];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTurned(T* target, T re, T im, float* root)
    {
        T cos = T.All(root[0]), sin = T.All(root[1]);
        target[0] = T.MultiplySubtract(im, sin, re * cos);
        target[1] = T.MultiplyAdd(re, sin, im * cos);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Radix4(T* data, int span, float* roots, float* upcoming)
    {
        nint quarter = span / 2, step = 2 * (_length / span);
        for (T* group = data, end = data + 2 * _length; group < end; group += 2 * span)
        {
            nint root = 0;
            for (T* a = group; a < group + quarter; a += 2, root += step, upcoming += FetchStep)
            {
                CacheHint.Fetch(upcoming);
                CacheHint.Fetch(upcoming + FetchStep / 2);
                T* b = a + quarter, c = b + quarter, d = c + quarter;
                T sumRe = a[0] + c[0], sumIm = a[1] + c[1], gapRe = a[0] - c[0], gapIm = a[1] - c[1];
                T oddSumRe = b[0] + d[0], oddSumIm = b[1] + d[1], oddGapRe = b[0] - d[0], oddGapIm = b[1] - d[1];
                (a[0], a[1]) = (sumRe + oddSumRe, sumIm + oddSumIm);
                if (root == 0)
                {
                    (b[0], b[1]) = (gapRe + oddGapIm, gapIm - oddGapRe);
                    (c[0], c[1]) = (sumRe - oddSumRe, sumIm - oddSumIm);
                    (d[0], d[1]) = (gapRe - oddGapIm, gapIm + oddGapRe);
                }
                else
                {
                    StoreTurned(b, gapRe + oddGapIm, gapIm - oddGapRe, roots + root);
                    StoreTurned(c, sumRe - oddSumRe, sumIm - oddSumIm, roots + 2 * root);
                    StoreTurned(d, gapRe - oddGapIm, gapIm + oddGapRe, roots + 3 * root);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LastRadix2(T* data)
    {
        for (T* a = data, end = data + 2 * _length; a < end; a += 4)
        {
            (a[0], a[1], a[2], a[3]) = (a[0] + a[2], a[1] + a[3], a[0] - a[2], a[1] - a[3]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AnyRadix(T* data, int span, int radix, float* roots)
    {
        int part = span / radix, turn = _length / radix, step = _length / span;
        T* input = _butterfly.Vectors;
        for (int group = 0; group < _length; group += span)
        {
            for (int j = 0; j < part; j++)
            {
                T* first = data + 2 * (group + j);
                for (int n = 0; n < radix; n++)
                {
                    (input[2 * n], input[2 * n + 1]) = (first[2 * n * part], first[2 * n * part + 1]);
                }

                for (int k = 0; k < radix; k++)
                {
                    T re = input[0], im = input[1];
                    for (int n = 1, power = k; n < radix; n++, power = power + k < radix ? power + k : power + k - radix)
                    {
                        T cos = T.All(roots[2 * power * turn]), sin = T.All(roots[2 * power * turn + 1]);
                        re += input[2 * n] * cos - input[2 * n + 1] * sin;
                        im += input[2 * n] * sin + input[2 * n + 1] * cos;
                    }

                    StoreTurned(first + 2 * k * part, re, im, roots + 2 * j * k * step);
                }
            }
        }
    }
}
