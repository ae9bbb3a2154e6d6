using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>Turns stored profiles in place, for the rare rows that cannot be passed on as they are.</summary>
internal static class RowRotation
{
    /// <summary>Makes every Stokes parameter of a cell later by a fraction of the row's length.</summary>
    public static void Delay(PulseBlock block, int row, int channel, double fraction)
    {
        for (int stokes = 0; stokes < block.StokesCount; stokes++)
        {
            Delay(block.Profile(row, channel, stokes), fraction);
        }
    }

    /// <summary>A constant profile stays exactly constant, so that it is still seen as dead.</summary>
    public static void Delay(Span<float> profile, double fraction)
    {
        if (fraction == 0 || !profile.ContainsAnyExcept(profile[0]))
        {
            return;
        }

        var values = new double[profile.Length];
        TensorPrimitives.ConvertTruncating<float, double>(profile, values);
        double[] delayed = Fourier.Delay(values, fraction % 1 * values.Length);
        TensorPrimitives.ConvertTruncating<double, float>(delayed, profile);
    }
}
