using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>Arithmetic in place on pairs of polarization profiles.</summary>
internal static class StokesMath
{
    /// <summary>In m·MHz.</summary>
    private const double SpeedOfLight = 299.792458;

    /// <summary>
    /// RM·λ² in radians: how far a position angle at this frequency in MHz has turned; 0 if it is unknown.
    /// </summary>
    public static double FaradayAngle(double rotationMeasure, double frequency)
    {
        double wavelength = frequency > 0 ? SpeedOfLight / frequency : 0;
        return rotationMeasure * wavelength * wavelength;
    }

    /// <summary>Adds to the position angle: Q + iU is multiplied by exp(2i·radians).</summary>
    public static void TurnPositionAngle(Span<float> q, Span<float> u, double radians)
    {
        if (radians != 0)
        {
            Rows.Rotate(q, u, 2 * radians);
        }
    }

    /// <summary>The same for one cell of a block.</summary>
    public static void TurnPositionAngle(PulseBlock block, int row, int channel, double radians) =>
        TurnPositionAngle(block.Profile(row, channel, 1), block.Profile(row, channel, 2), radians);

    public static void Negate(Span<float> values) => TensorPrimitives.Negate<float>(values, values);

    public static void Exchange(Span<float> x, Span<float> y) => Mix(x, y, 0, 1, 1, 0);

    /// <summary>(x, y) becomes (xx·x + xy·y, yx·x + yy·y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(Span<float> x, Span<float> y, float xx, float xy, float yx, float yy)
    {
        int bin = 0;
        for (; bin <= x.Length - Vector<float>.Count; bin += Vector<float>.Count)
        {
            var oldX = new Vector<float>(x[bin..]);
            var oldY = new Vector<float>(y[bin..]);
            (xx * oldX + xy * oldY).CopyTo(x[bin..]);
            (yx * oldX + yy * oldY).CopyTo(y[bin..]);
        }

        for (; bin < x.Length; bin++)
        {
            float oldX = x[bin];
            x[bin] = xx * oldX + xy * y[bin];
            y[bin] = yx * oldX + yy * y[bin];
        }
    }
}
