using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

internal static class LaneMath
{
    /// <summary>Adding this leaves the nearest whole number, plus the exponent's bias, in a float's low bits.</summary>
    private const float Rounder = 12582912 + 127;

    /// <summary>eˣ for x up to 0, to 4 parts in a million. It stops at 2⁻⁴⁰, so that products never become slow denormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T power = T.Max(x * T.All(1.44269504f), T.All(-40)), rounded = power + T.All(Rounder), f = power - (rounded - T.All(Rounder));
        T series = T.MultiplyAdd(f, T.All(1.3333558e-3f), T.All(9.6181291e-3f));
        series = T.MultiplyAdd(series, f, T.All(5.5504109e-2f));
        series = T.MultiplyAdd(series, f, T.All(0.24022651f));
        series = T.MultiplyAdd(series, f, T.All(0.69314718f));
        return T.MultiplyAdd(series, f, T.All(1)) * T.PowerOfTwo(rounded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Clamp<T>(T x, T low, T high)
        where T : unmanaged, ILanes<T> => T.Min(T.Max(x, low), high);
}
