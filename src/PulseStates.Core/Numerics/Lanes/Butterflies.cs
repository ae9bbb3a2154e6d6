using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// The passes of a transform by decimation in frequency, for radices that are powers of two. Each divides every
/// transform between data and end into radix shorter ones. Values alternate real and imaginary.
/// </summary>
internal static unsafe class Butterflies<T>
    where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The last pass has transforms of one value left, and turns nothing.</summary>
    public interface IPass
    {
        /// <summary>The same, as a constant if it is known.</summary>
        static abstract nint Part(nint part);

        static abstract void Store(T* target, T re, T im, float* twiddle);
    }

    /// <summary>Only ever a last pass.</summary>
    [MethodImpl(Kernel)]
    public static void Radix2(T* data, T* end)
    {
        for (T* a = data; a < end; a += 4)
        {
            T re = a[0], im = a[1], otherRe = a[2], otherIm = a[3];
            Last.Store(a, re + otherRe, im + otherIm, null);
            Last.Store(a + 2, re - otherRe, im - otherIm, null);
        }
    }

    /// <param name="part">Vectors between a butterfly's inputs.</param>
    /// <param name="twiddles">As in <see cref="FftPlan.Twiddles"/>.</param>
    [MethodImpl(Kernel)]
    public static void Radix4(T* data, T* end, nint part, float* twiddles)
    {
        nint gap = part * sizeof(T);
        for (T* group = data; group < end; group = After(group, 4 * gap))
        {
            float* turn = twiddles;
            for (T* a = group, stop = After(group, gap); a < stop; a += 2, turn += 6)
            {
                T* b = After(a, gap), c = After(b, gap), d = After(c, gap);
                SumAndGap(a, c, out T sumRe, out T sumIm, out T gapRe, out T gapIm);
                SumAndGap(b, d, out T oddSumRe, out T oddSumIm, out T oddGapRe, out T oddGapIm);
                Last.Store(a, sumRe + oddSumRe, sumIm + oddSumIm, null);
                Early.Store(b, gapRe + oddGapIm, gapIm - oddGapRe, turn);
                Early.Store(c, sumRe - oddSumRe, sumIm - oddSumIm, turn + 2);
                Early.Store(d, gapRe - oddGapIm, gapIm + oddGapRe, turn + 4);
            }
        }
    }

    /// <inheritdoc cref="Radix4"/>
    [MethodImpl(Kernel)]
    public static void Radix8<TPass>(T* data, T* end, nint part, float* twiddles)
        where TPass : struct, IPass
    {
        nint gap = TPass.Part(part) * sizeof(T);
        T rootHalf = T.All(0.70710678f);
        for (T* group = data; group < end; group = After(group, 8 * gap))
        {
            float* turn = twiddles;
            for (T* x0 = group, stop = After(group, gap); x0 < stop; x0 += 2, turn += 14)
            {
                T* x1 = After(x0, gap), x2 = After(x1, gap), x3 = After(x2, gap), x4 = After(x3, gap);
                T* x5 = After(x4, gap), x6 = After(x5, gap), x7 = After(x6, gap);
                SumAndGap(x0, x4, out T sum0Re, out T sum0Im, out T gap0Re, out T gap0Im);
                SumAndGap(x2, x6, out T sum2Re, out T sum2Im, out T gap2Re, out T gap2Im);
                SumAndGap(x1, x5, out T sum1Re, out T sum1Im, out T gap1Re, out T gap1Im);
                SumAndGap(x3, x7, out T sum3Re, out T sum3Im, out T gap3Re, out T gap3Im);

                // The sums give the even outputs, as a butterfly of four.
                T aRe = sum0Re + sum2Re, aIm = sum0Im + sum2Im, bRe = sum1Re + sum3Re, bIm = sum1Im + sum3Im;
                Last.Store(x0, aRe + bRe, aIm + bIm, null);
                TPass.Store(x4, aRe - bRe, aIm - bIm, turn + 6);
                T cRe = sum0Re - sum2Re, cIm = sum0Im - sum2Im, dRe = sum1Re - sum3Re, dIm = sum1Im - sum3Im;
                TPass.Store(x2, cRe + dIm, cIm - dRe, turn + 2);
                TPass.Store(x6, cRe - dIm, cIm + dRe, turn + 10);

                // The gaps give the odd ones: e ± f·(1 − i)/√2, and g ∓ h·(1 + i)/√2.
                T eRe = gap0Re + gap2Im, eIm = gap0Im - gap2Re, fRe = gap1Re + gap3Im, fIm = gap1Im - gap3Re;
                T re = fRe + fIm, im = fIm - fRe;
                TPass.Store(x1, T.MultiplyAdd(re, rootHalf, eRe), T.MultiplyAdd(im, rootHalf, eIm), turn);
                TPass.Store(x5, T.MultiplySubtract(re, rootHalf, eRe), T.MultiplySubtract(im, rootHalf, eIm), turn + 8);
                T gRe = gap0Re - gap2Im, gIm = gap0Im + gap2Re, hRe = gap1Re - gap3Im, hIm = gap1Im + gap3Re;
                re = hRe - hIm;
                im = hRe + hIm;
                TPass.Store(x3, T.MultiplySubtract(re, rootHalf, gRe), T.MultiplySubtract(im, rootHalf, gIm), turn + 4);
                TPass.Store(x7, T.MultiplyAdd(re, rootHalf, gRe), T.MultiplyAdd(im, rootHalf, gIm), turn + 12);
            }
        }
    }

    [MethodImpl(Inline)]
    private static T* After(T* vector, nint bytes) => (T*)((byte*)vector + bytes);

    [MethodImpl(Inline)]
    private static void SumAndGap(T* a, T* b, out T sumRe, out T sumIm, out T gapRe, out T gapIm)
    {
        T aRe = T.Load((float*)a), aIm = T.Load((float*)(a + 1));
        T bRe = T.Load((float*)b), bIm = T.Load((float*)(b + 1));
        sumRe = aRe + bRe;
        gapRe = aRe - bRe;
        sumIm = aIm + bIm;
        gapIm = aIm - bIm;
    }

    public struct Early : IPass
    {
        [MethodImpl(Inline)]
        public static nint Part(nint part) => part;

        /// <summary>target = (re + i·im)·twiddle.</summary>
        [MethodImpl(Inline)]
        public static void Store(T* target, T re, T im, float* twiddle)
        {
            T cos = T.All(twiddle[0]), sin = T.All(twiddle[1]);
            target[0] = T.MultiplySubtract(im, sin, re * cos);
            target[1] = T.MultiplyAdd(re, sin, im * cos);
        }
    }

    public struct Last : IPass
    {
        [MethodImpl(Inline)]
        public static nint Part(nint part) => 2;

        [MethodImpl(Inline)]
        public static void Store(T* target, T re, T im, float* twiddle)
        {
            target[0] = re;
            target[1] = im;
        }
    }
}
