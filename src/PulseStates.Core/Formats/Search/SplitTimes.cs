using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Formats.Search;

/// <summary>
/// The evenly spaced times first + i × step, a vector at a time, each as a whole number and a fraction. A float would
/// lose the fraction's digits to the whole number, so the fraction is counted apart, in an integer that wraps at 1.
/// </summary>
internal struct SplitTimes
{
    private const double TicksPerUnit = 1L << 32;

    /// <summary>A float holds 24 of the 32 bits of a fraction.</summary>
    private const int SpareBits = 8;
    private const float FractionUnit = (float)((1 << SpareBits) / TicksPerUnit);

    private readonly Vector<float> _roughStride;
    private readonly Vector<uint> _tickStride;
    private Vector<float> _rough;
    private Vector<uint> _ticks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitTimes(double first, double step)
    {
        _rough = Vector.CreateSequence((float)first, (float)step);
        _roughStride = new Vector<float>((float)step * Vector<float>.Count);
        _ticks = Vector.CreateSequence(Ticks(first), Ticks(step));
        _tickStride = new Vector<uint>(Ticks(step * Vector<float>.Count));
    }

    public readonly Vector<float> Fraction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.ConvertToSingle(Vector.AsVectorInt32(_ticks >>> SpareBits)) * FractionUnit;
    }

    public readonly Vector<int> Whole
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.ConvertToInt32Native(Vector.Round(_rough - Fraction));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance()
    {
        _rough += _roughStride;
        _ticks += _tickStride;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Ticks(double time) =>
        unchecked((uint)double.ConvertToIntegerNative<long>(Math.Round(time * TicksPerUnit)));
}
