using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>Turns a stored profile in place, for the rare rows that cannot be passed on as they are.</summary>
internal static class RowRotation
{
    /// <summary>Makes the profile later by a fraction of its length. A constant profile stays exactly constant, so that it is still seen as dead.</summary>
    public static void Delay(Span<float> profile, double fraction)
    {
        if (fraction == 0 || !profile.ContainsAnyExcept(profile[0]))
        {
            return;
        }

        var values = new double[profile.Length];
        TensorPrimitives.ConvertTruncating<float, double>(profile, values);
        TensorPrimitives.ConvertTruncating<double, float>(Fourier.Delay(values, fraction % 1 * values.Length), profile);
    }
}
