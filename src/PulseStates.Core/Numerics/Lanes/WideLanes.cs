using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>Sixteen lanes, on AVX-512.</summary>
internal readonly unsafe struct WideLanes(Vector512<float> lanes) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<float> _v = lanes;

    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512BW.IsSupported;

    public static int Count => Vector512<float>.Count;

    public static float PackedScale => 1 << 16;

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
    public static float Sum(WideLanes a)
    {
        // Vector512.Sum adds up each quarter by itself, which takes three times as long.
        Vector256<float> halves = a._v.GetLower() + a._v.GetUpper();
        return Vector128.Sum(halves.GetLower() + halves.GetUpper());
    }

    [MethodImpl(Inline)]
    public static void LoadPacked(byte* source, out WideLanes first, out WideLanes second)
    {
        // Each quarter gets four samples of the first sixteen, and then four of the second.
        Vector512<long> order = Vector512.Create(0L, 4, 1, 5, 2, 6, 3, 7);
        Vector512<byte> bytes = Avx512F.PermuteVar8x64(Vector512.Load((long*)source), order).AsByte();
        first = Samples(bytes, Pattern(0x00018080, 0x02038080, 0x04058080, 0x06078080));
        second = Samples(bytes, Pattern(0x08098080, 0x0A0B8080, 0x0C0D8080, 0x0E0F8080));
    }

    [MethodImpl(Inline)]
    public static void SplitPair(WideLanes bits, out WideLanes earlier, out WideLanes later)
    {
        earlier = Samples(bits._v.AsByte(), Pattern(0x00018080, 0x04058080, 0x08098080, 0x0C0D8080));
        later = Samples(bits._v.AsByte(), Pattern(0x02038080, 0x06078080, 0x0A0B8080, 0x0E0F8080));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Transpose<TSink>(byte* source, nint* starts, in TSink sink)
        where TSink : struct, IColumnSink<WideLanes>
    {
        // First each 4 by 4 square within itself, and then the squares.
        Squares(source, starts, out var a0, out var a1, out var a2, out var a3);
        Squares(source, starts + 4, out var b0, out var b1, out var b2, out var b3);
        Squares(source, starts + 8, out var c0, out var c1, out var c2, out var c3);
        Squares(source, starts + 12, out var d0, out var d1, out var d2, out var d3);
        TSink own = sink;
        TakeQuarters(ref own, 0, a0, b0, c0, d0);
        TakeQuarters(ref own, 1, a1, b1, c1, d1);
        TakeQuarters(ref own, 2, a2, b2, c2, d2);
        TakeQuarters(ref own, 3, a3, b3, c3, d3);
    }

    /// <param name="pattern">Each of its bytes names the byte of its quarter to take, and 0x80 takes 0.</param>
    [MethodImpl(Inline)]
    private static WideLanes Samples(Vector512<byte> bytes, Vector512<byte> pattern) =>
        new(Vector512.ConvertToSingle(Avx512BW.Shuffle(bytes, pattern).AsInt32()));

    [MethodImpl(Inline)]
    private static Vector512<byte> Pattern(int a, int b, int c, int d) =>
        Vector512.Create(a, b, c, d, a, b, c, d, a, b, c, d, a, b, c, d).AsByte();

    /// <summary>Transposes the four 4 by 4 squares of four rows.</summary>
    [MethodImpl(Inline)]
    private static void Squares(
        byte* source,
        nint* starts,
        out Vector512<float> first,
        out Vector512<float> second,
        out Vector512<float> third,
        out Vector512<float> fourth)
    {
        Vector512<float> r0 = Vector512.Load((float*)(source + starts[0]));
        Vector512<float> r1 = Vector512.Load((float*)(source + starts[1]));
        Vector512<float> r2 = Vector512.Load((float*)(source + starts[2]));
        Vector512<float> r3 = Vector512.Load((float*)(source + starts[3]));
        Vector512<float> low01 = Avx512F.UnpackLow(r0, r1), high01 = Avx512F.UnpackHigh(r0, r1);
        Vector512<float> low23 = Avx512F.UnpackLow(r2, r3), high23 = Avx512F.UnpackHigh(r2, r3);
        first = Avx512F.Shuffle(low01, low23, 0x44);
        second = Avx512F.Shuffle(low01, low23, 0xEE);
        third = Avx512F.Shuffle(high01, high23, 0x44);
        fourth = Avx512F.Shuffle(high01, high23, 0xEE);
    }

    /// <summary>The first quarters of four vectors are a column, their second quarters the fourth after it...</summary>
    [MethodImpl(Inline)]
    private static void TakeQuarters<TSink>(
        ref TSink sink, nint column, Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d)
        where TSink : struct, IColumnSink<WideLanes>
    {
        Vector512<float> evenAb = Avx512F.Shuffle4x128(a, b, 0x88), oddAb = Avx512F.Shuffle4x128(a, b, 0xDD);
        Vector512<float> evenCd = Avx512F.Shuffle4x128(c, d, 0x88), oddCd = Avx512F.Shuffle4x128(c, d, 0xDD);
        sink.Take(column, new(Avx512F.Shuffle4x128(evenAb, evenCd, 0x88)));
        sink.Take(column + 4, new(Avx512F.Shuffle4x128(oddAb, oddCd, 0x88)));
        sink.Take(column + 8, new(Avx512F.Shuffle4x128(evenAb, evenCd, 0xDD)));
        sink.Take(column + 12, new(Avx512F.Shuffle4x128(oddAb, oddCd, 0xDD)));
    }
}
