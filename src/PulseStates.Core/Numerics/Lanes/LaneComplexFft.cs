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
        int[] radices = _plan.Radices;
        if (radices.Length == 0)
        {
            return;
        }

        // The first pass leaves independent transforms. Each is finished while it is in the nearest cache.
        int part = _length / radices[0], stepsLeft = radices[0] + 2;
        upcoming.Fetch(stepsLeft--);
        Pass(0, data, _length, _length);
        for (int first = 0; first < _length; first += part)
        {
            upcoming.Fetch(stepsLeft--);
            for (int pass = 1, span = part; pass < radices.Length; span /= radices[pass++])
            {
                Pass(pass, data + 2 * first, part, span);
            }
        }
    }

    /// <summary>Divides each transform of length span, among so many values, into shorter ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Pass(int pass, T* data, int count, int span)
    {
        int radix = _plan.Radices[pass];
        T* end = data + 2 * count;
        fixed (float* twiddles = _plan.Twiddles[pass])
        {
            switch (radix)
            {
                case 8 when span == 8:
                    Butterflies<T>.Radix8<Butterflies<T>.Last>(data, end, 2, twiddles);
                    break;
                case 8:
                    Butterflies<T>.Radix8<Butterflies<T>.Early>(data, end, span / 4, twiddles);
                    break;
                case 4:
                    Butterflies<T>.Radix4(data, end, span / 2, twiddles);
                    break;
                case 2:
                    Butterflies<T>.Radix2(data, end);
                    break;
                default:
                    OddRadix(data, count, span, radix);
                    break;
            }
        }
    }

    /// <summary>Each butterfly is a DFT by its definition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void OddRadix(T* data, int count, int span, int radix)
    {
        int part = span / radix, turn = _length / radix, step = _length / span;
        float[] roots = _plan.Roots;
        T* input = _butterfly.Vectors;
        for (int group = 0; group < count; group += span)
        {
            for (int j = 0; j < part; j++)
            {
                T* first = data + 2 * (group + j);
                for (int n = 0; n < radix; n++)
                {
                    input[2 * n] = first[2 * n * part];
                    input[2 * n + 1] = first[2 * n * part + 1];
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

                    fixed (float* twiddle = &roots[2 * j * k * step])
                    {
                        Butterflies<T>.Early.Store(first + 2 * k * part, re, im, twiddle);
                    }
                }
            }
        }
    }
}
