using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// The machine's own vector: eight lanes on AVX2, four on Arm, and software where there are no vectors.
/// </summary>
internal readonly unsafe struct PortableLanes(Vector<float> lanes) : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<float> _v = lanes;

    public static int Count => Vector<float>.Count;

    public static float PackedScale
    {
        [MethodImpl(Inline)]
        get => IsAvx2 ? 1 << 16 : 1;
    }

    private static bool IsAvx2
    {
        [MethodImpl(Inline)]
        get => Avx2.IsSupported && Count == 8;
    }

    [MethodImpl(Inline)]
    public static PortableLanes All(float value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static PortableLanes Load(float* source) => new(Vector.Load(source));

    [MethodImpl(Inline)]
    public static void Store(PortableLanes value, float* target) => value._v.Store(target);

    [MethodImpl(Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a._v + b._v);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a._v - b._v);

    [MethodImpl(Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a._v * b._v);

    [MethodImpl(Inline)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a._v / b._v);

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Inline)]
    public static PortableLanes MultiplySubtract(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(-a._v, b._v, c._v));

    [MethodImpl(Inline)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector.MinNative(a._v, b._v));

    [MethodImpl(Inline)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a._v, b._v));

    [MethodImpl(Inline)]
    public static PortableLanes Abs(PortableLanes a) => new(Vector.Abs(a._v));

    [MethodImpl(Inline)]
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a._v));

    [MethodImpl(Inline)]
    public static PortableLanes IfLess(PortableLanes a, PortableLanes b, PortableLanes yes, PortableLanes no) =>
        new(Vector.ConditionalSelect(Vector.LessThan(a._v, b._v), yes._v, no._v));

    [MethodImpl(Inline)]
    public static PortableLanes PowerOfTwo(PortableLanes biased) =>
        new(Vector.AsVectorSingle(Vector.AsVectorInt32(biased._v) << 23));

    [MethodImpl(Inline)]
    public static float Sum(PortableLanes a) => Vector.Sum(a._v);

    [MethodImpl(Inline)]
    public static void LoadPacked(byte* source, out PortableLanes first, out PortableLanes second)
    {
        if (IsAvx2)
        {
            // Both halves get the same eight samples, and keep four each.
            Vector256<uint> pattern = Vector256.Create(
                0x00018080u, 0x02038080, 0x04058080, 0x06078080, 0x08098080, 0x0A0B8080, 0x0C0D8080, 0x0E0F8080);
            first = Samples(Avx2.BroadcastVector128ToVector256(source), pattern);
            second = Samples(Avx2.BroadcastVector128ToVector256(source + 16), pattern);
            return;
        }

        Vector<short> samples = Vector.AsVectorInt16(Swapped(Vector.Load((ushort*)source)));
        first = new(Vector.ConvertToSingle(Vector.WidenLower(samples)));
        second = new(Vector.ConvertToSingle(Vector.WidenUpper(samples)));
    }

    [MethodImpl(Inline)]
    public static void SplitPair(PortableLanes bits, out PortableLanes earlier, out PortableLanes later)
    {
        if (IsAvx2)
        {
            Vector256<byte> bytes = bits._v.AsVector256().AsByte();
            earlier = Samples(bytes, InBothHalves(0x00018080, 0x04058080, 0x08098080, 0x0C0D8080));
            later = Samples(bytes, InBothHalves(0x02038080, 0x06078080, 0x0A0B8080, 0x0E0F8080));
            return;
        }

        Vector<int> pairs = Vector.AsVectorInt32(Swapped(Vector.AsVectorUInt16(bits._v)));
        earlier = new(Vector.ConvertToSingle(pairs << 16 >> 16));
        later = new(Vector.ConvertToSingle(pairs >> 16));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Transpose<TSink>(byte* source, nint* starts, in TSink sink)
        where TSink : struct, IColumnSink<PortableLanes>
    {
        TSink own = sink;
        if (!IsAvx2)
        {
            for (int column = 0; column < Count; column++, source += sizeof(float))
            {
                own.Take(column, Column(source, starts));
            }

            return;
        }

        for (int column = 0; column < 8; column += 4, source += 4 * sizeof(float))
        {
            Vector256<float> r0 = Halves(source + starts[0], source + starts[4]);
            Vector256<float> r1 = Halves(source + starts[1], source + starts[5]);
            Vector256<float> r2 = Halves(source + starts[2], source + starts[6]);
            Vector256<float> r3 = Halves(source + starts[3], source + starts[7]);
            Vector256<float> low01 = Avx.UnpackLow(r0, r1), high01 = Avx.UnpackHigh(r0, r1);
            Vector256<float> low23 = Avx.UnpackLow(r2, r3), high23 = Avx.UnpackHigh(r2, r3);
            own.Take(column, new(Avx.Shuffle(low01, low23, 0x44).AsVector()));
            own.Take(column + 1, new(Avx.Shuffle(low01, low23, 0xEE).AsVector()));
            own.Take(column + 2, new(Avx.Shuffle(high01, high23, 0x44).AsVector()));
            own.Take(column + 3, new(Avx.Shuffle(high01, high23, 0xEE).AsVector()));
        }
    }

    [MethodImpl(Inline)]
    private static PortableLanes Column(byte* source, nint* starts)
    {
        PortableLanes column = default;
        for (int row = 0; row < Count; row++)
        {
            ((int*)&column)[row] = Unsafe.ReadUnaligned<int>(source + starts[row]);
        }

        return column;
    }

    [MethodImpl(Inline)]
    private static Vector256<float> Halves(byte* low, byte* high) =>
        Vector256.Create(Vector128.Load((float*)low), Vector128.Load((float*)high));

    /// <summary>Moves two bytes to the top of each lane. A byte of 0x80 in the pattern gives 0.</summary>
    [MethodImpl(Inline)]
    private static PortableLanes Samples(Vector256<byte> bytes, Vector256<uint> pattern) =>
        new(Avx.ConvertToVector256Single(Avx2.Shuffle(bytes, pattern.AsByte()).AsInt32()).AsVector());

    [MethodImpl(Inline)]
    private static Vector256<uint> InBothHalves(uint a, uint b, uint c, uint d) =>
        Vector256.Create(a, b, c, d, a, b, c, d);

    [MethodImpl(Inline)]
    private static Vector<ushort> Swapped(Vector<ushort> samples) => (samples << 8) | (samples >>> 8);
}
