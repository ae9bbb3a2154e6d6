using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>Sixteen lanes, on AVX-512.</summary>
internal readonly unsafe struct WideLanes(Vector512<float> lanes) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<float> _v = lanes;

    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512DQ.IsSupported;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(Inline)]
    public static WideLanes All(float value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public static void Store(WideLanes value, float* target) => value._v.Store(target);

    [MethodImpl(Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a._v + b._v);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a._v - b._v);

    [MethodImpl(Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a._v * b._v);

    [MethodImpl(Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a._v / b._v);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Inline)]
    public static WideLanes MultiplySubtract(WideLanes a, WideLanes b, WideLanes c) =>
        new(Avx512F.FusedMultiplyAddNegated(a._v, b._v, c._v));

    [MethodImpl(Inline)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a._v, b._v));

    [MethodImpl(Inline)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a._v, b._v));

    [MethodImpl(Inline)]
    public static WideLanes Abs(WideLanes a) => new(Vector512.Abs(a._v));

    [MethodImpl(Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a._v));

    [MethodImpl(Inline)]
    public static WideLanes IfLess(WideLanes a, WideLanes b, WideLanes yes, WideLanes no) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._v, b._v), yes._v, no._v));

    [MethodImpl(Inline)]
    public static WideLanes PowerOfTwo(WideLanes biased) => new(Vector512.AsSingle(Vector512.AsInt32(biased._v) << 23));

    [MethodImpl(Inline)]
    public static float Sum(WideLanes a) => Vector512.Sum(a._v);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride)
    {
        // Four columns at a time: the loads gather 128-bit pieces of rows r, r + 4, r + 8 and r + 12, which leaves 4
        // by 4 squares.
        for (int column = 0; column < 16; column += 4, source += 4, target += 4 * targetStride)
        {
            Vector512<float> r0 = Quarters(source, 4 * sourceStride);
            Vector512<float> r1 = Quarters(source + sourceStride, 4 * sourceStride);
            Vector512<float> r2 = Quarters(source + 2 * sourceStride, 4 * sourceStride);
            Vector512<float> r3 = Quarters(source + 3 * sourceStride, 4 * sourceStride);
            Vector512<float> low01 = Avx512F.UnpackLow(r0, r1), high01 = Avx512F.UnpackHigh(r0, r1);
            Vector512<float> low23 = Avx512F.UnpackLow(r2, r3), high23 = Avx512F.UnpackHigh(r2, r3);
            Avx512F.Shuffle(low01, low23, 0x44).Store(target);
            Avx512F.Shuffle(low01, low23, 0xEE).Store(target + targetStride);
            Avx512F.Shuffle(high01, high23, 0x44).Store(target + 2 * targetStride);
            Avx512F.Shuffle(high01, high23, 0xEE).Store(target + 3 * targetStride);
        }
    }

    [MethodImpl(Inline)]
    private static Vector512<float> Quarters(float* source, nint stride)
    {
        Vector512<float> value = Vector128.Load(source).ToVector256Unsafe().ToVector512Unsafe();
        value = Avx512F.InsertVector128(value, Vector128.Load(source + stride), 1);
        value = Avx512F.InsertVector128(value, Vector128.Load(source + 2 * stride), 2);
        return Avx512F.InsertVector128(value, Vector128.Load(source + 3 * stride), 3);
    }
}
