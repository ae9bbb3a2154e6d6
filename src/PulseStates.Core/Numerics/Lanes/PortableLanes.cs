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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride)
    {
        if (!Avx.IsSupported || Count != 8)
        {
            for (int row = 0; row < Count; row++)
            {
                for (int column = 0; column < Count; column++)
                {
                    target[column * targetStride + row] = source[row * sourceStride + column];
                }
            }

            return;
        }

        for (int column = 0; column < 8; column += 4, source += 4, target += 4 * targetStride)
        {
            Vector256<float> r0 = Halves(source, 4 * sourceStride);
            Vector256<float> r1 = Halves(source + sourceStride, 4 * sourceStride);
            Vector256<float> r2 = Halves(source + 2 * sourceStride, 4 * sourceStride);
            Vector256<float> r3 = Halves(source + 3 * sourceStride, 4 * sourceStride);
            Vector256<float> low01 = Avx.UnpackLow(r0, r1), high01 = Avx.UnpackHigh(r0, r1);
            Vector256<float> low23 = Avx.UnpackLow(r2, r3), high23 = Avx.UnpackHigh(r2, r3);
            Avx.Shuffle(low01, low23, 0x44).Store(target);
            Avx.Shuffle(low01, low23, 0xEE).Store(target + targetStride);
            Avx.Shuffle(high01, high23, 0x44).Store(target + 2 * targetStride);
            Avx.Shuffle(high01, high23, 0xEE).Store(target + 3 * targetStride);
        }
    }

    [MethodImpl(Inline)]
    private static Vector256<float> Halves(float* source, nint stride) =>
        Vector256.Create(Vector128.Load(source), Vector128.Load(source + stride));
}
