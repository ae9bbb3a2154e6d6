using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics;

/// <summary>The cold-plasma delay, with the rounded constant that PSRCHIVE, tempo2 and PINT share.</summary>
internal static class Dispersion
{
    /// <summary>In s MHz² cm³/pc.</summary>
    public const double Constant = 1 / 2.41e-4;

    /// <summary>
    /// Seconds by which a frequency arrives later than the reference (both MHz); 0 if either is unknown.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Delay(double dispersionMeasure, double frequency, double reference)
    {
        if (!(frequency > 0 && reference > 0))
        {
            return 0;
        }

        return Constant * dispersionMeasure * (1 / (frequency * frequency) - 1 / (reference * reference));
    }
}
