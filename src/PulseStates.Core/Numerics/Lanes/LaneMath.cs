using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Numerics.Lanes;

internal static unsafe class LaneMath
{
    /// <summary>Adding this leaves the nearest whole number, plus the exponent's bias, in a float's low bits.</summary>
    private const float Rounder = 12582912 + 127;

    /// <summary>
    /// eˣ for x up to 0, to 4 parts in a million. It stops at 2⁻⁴⁰, so that products never become slow denormals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // eˣ = 2^power, which is 2^rounded times the series of 2^f.
        T power = T.Max(x * T.All(1.44269504f), T.All(-40));
        T rounded = power + T.All(Rounder);
        T f = power - (rounded - T.All(Rounder));
        T series = T.MultiplyAdd(f, T.All(1.3333558e-3f), T.All(9.6181291e-3f));
        series = T.MultiplyAdd(series, f, T.All(5.5504109e-2f));
        series = T.MultiplyAdd(series, f, T.All(0.24022651f));
        series = T.MultiplyAdd(series, f, T.All(0.69314718f));
        return T.MultiplyAdd(series, f, T.All(1)) * T.PowerOfTwo(rounded);
    }

    /// <summary>The standard normal distribution function, to within 4e-5.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T NormalDistribution<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T z = Clamp(x, T.All(-4), T.All(4)), square = z * z;
        T series = T.MultiplyAdd(square, T.All(-1.60530887e-9f), T.All(1.23117126e-7f));
        series = T.MultiplyAdd(series, square, T.All(-4.13245835e-6f));
        series = T.MultiplyAdd(series, square, T.All(8.10197007e-5f));
        series = T.MultiplyAdd(series, square, T.All(-1.05023727e-3f));
        series = T.MultiplyAdd(series, square, T.All(9.67060355e-3f));
        series = T.MultiplyAdd(series, square, T.All(-6.618195e-2f));
        series = T.MultiplyAdd(series, square, T.All(0.398849376f));
        return T.MultiplyAdd(series, z, T.All(0.5f));
    }

    /// <summary>The values in the first lanes, and 0 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Fill<T>(ReadOnlySpan<float> values)
        where T : unmanaged, ILanes<T>
    {
        if (values.Length >= T.Count)
        {
            return Unsafe.ReadUnaligned<T>(in MemoryMarshal.GetReference(MemoryMarshal.AsBytes(values)));
        }

        T lanes = default;
        for (int lane = 0; lane < values.Length; lane++)
        {
            ((float*)&lanes)[lane] = values[lane];
        }

        return lanes;
    }

    /// <summary>Sets the values to the first lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spill<T>(T lanes, Span<float> values)
        where T : unmanaged, ILanes<T>
    {
        if (values.Length == T.Count)
        {
            Unsafe.WriteUnaligned(ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(values)), lanes);
            return;
        }

        T copy = lanes;
        new ReadOnlySpan<float>(&copy, values.Length).CopyTo(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Clamp<T>(T x, T low, T high)
        where T : unmanaged, ILanes<T> => T.Min(T.Max(x, low), high);
}
