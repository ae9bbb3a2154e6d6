using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// The forward DFT, in place, of one complex series in each lane. Values alternate real and imaginary.
/// </summary>
internal sealed unsafe class LaneComplexFft<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _length;
    private readonly FftPlan _plan;

    /// <summary>The inputs of one butterfly of an odd radix.</summary>
    private readonly LaneBuffer<T> _butterfly;

    public LaneComplexFft(int length)
    {
        _length = length;
        _plan = new FftPlan(length);
        int largest = 1;
        foreach (int radix in _plan.Radices)
        {
            largest = Math.Max(largest, radix);
        }

        _butterfly = new LaneBuffer<T>(2 * largest);
    }

    /// <inheritdoc cref="FftPlan.Positions"/>
    public int[] Positions => _plan.Positions;

    /// <param name="upcoming">All but one part of it is fetched meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Forward(T* data, ref Lookahead upcoming)
    {
        fixed (float* roots = _plan.Roots)
        {
            int span = _length, partsLeft = _plan.Radices.Length + 1;
            foreach (int radix in _plan.Radices)
            {
                upcoming.Fetch(partsLeft--);
                if (radix == 4)
                {
                    Radix4(data, span, roots);
                }
                else if (span == 2)
                {
                    LastRadix2(data);
                }
                else
                {
                    OddRadix(data, span, radix, roots);
                }

                span /= radix;
            }
        }
    }

    /// <summary>target = (re + i·im)·root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTurned(T* target, T re, T im, float* root)
    {
        T cos = T.All(root[0]), sin = T.All(root[1]);
        target[0] = T.MultiplySubtract(im, sin, re * cos);
        target[1] = T.MultiplyAdd(re, sin, im * cos);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T* target, T re, T im)
    {
        target[0] = re;
        target[1] = im;
    }

    /// <summary>Divides each transform of length span into four of a quarter of that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Radix4(T* data, int span, float* roots)
    {
        nint quarter = span / 2, step = 2 * (_length / span);
        for (T* group = data, end = data + 2 * _length; group < end; group += 2 * span)
        {
            nint root = 0;
            for (T* a = group; a < group + quarter; a += 2, root += step)
            {
                T* b = a + quarter, c = b + quarter, d = c + quarter;
                T sumRe = a[0] + c[0], sumIm = a[1] + c[1];
                T gapRe = a[0] - c[0], gapIm = a[1] - c[1];
                T oddSumRe = b[0] + d[0], oddSumIm = b[1] + d[1];
                T oddGapRe = b[0] - d[0], oddGapIm = b[1] - d[1];
                Store(a, sumRe + oddSumRe, sumIm + oddSumIm);
                if (root == 0)
                {
                    Store(b, gapRe + oddGapIm, gapIm - oddGapRe);
                    Store(c, sumRe - oddSumRe, sumIm - oddSumIm);
                    Store(d, gapRe - oddGapIm, gapIm + oddGapRe);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LastRadix2(T* data)
    {
        for (T* a = data, end = data + 2 * _length; a < end; a += 4)
        {
            T re = a[0], im = a[1], otherRe = a[2], otherIm = a[3];
            Store(a, re + otherRe, im + otherIm);
            Store(a + 2, re - otherRe, im - otherIm);
        }
    }

    /// <summary>Each butterfly is a DFT by its definition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void OddRadix(T* data, int span, int radix, float* roots)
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
                    Store(input + 2 * n, first[2 * n * part], first[2 * n * part + 1]);
                }

                for (int k = 0; k < radix; k++)
                {
                    T re = input[0], im = input[1];
                    int power = 0;
                    for (int n = 1; n < radix; n++)
                    {
                        power += power + k < radix ? k : k - radix;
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
