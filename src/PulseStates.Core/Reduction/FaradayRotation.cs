using PulseStates.Core.Formats;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>
/// The turn of the position angle across the band: ψ = RM·(λ² − λ₀²), with λ₀ at the reference frequency.
/// </summary>
/// <param name="RotationMeasure">In rad/m²; 0 where there is nothing to take out.</param>
/// <param name="Reference">In MHz.</param>
internal sealed record FaradayRotation(double RotationMeasure, double Reference)
{
    public static FaradayRotation Of(PulseObservation observation)
    {
        ObservationHeader header = observation.Root.Header;
        double reference = header.ReferenceFrequency > 0 ? header.ReferenceFrequency : header.CentreFrequency;
        return new FaradayRotation(header.IsFaradayCorrected ? 0 : header.RotationMeasure, reference);
    }

    /// <summary>ψ in radians at a frequency in MHz; 0 if that is unknown.</summary>
    public double Angle(double frequency) => frequency > 0 && Reference > 0
        ? StokesMath.FaradayAngle(RotationMeasure, frequency) - StokesMath.FaradayAngle(RotationMeasure, Reference)
        : 0;

    /// <summary>Multiplies Q + iU of each cell by exp(−2iψ).</summary>
    public void Remove(PulseBlock block)
    {
        if (block.StokesCount == 1 || RotationMeasure == 0)
        {
            return;
        }

        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int row = 0; row < block.PulseCount; row++)
            {
                double angle = Angle(block.Frequencies[block.Cell(row, channel)]);
                Rows.Rotate(block.Profile(row, channel, 1), block.Profile(row, channel, 2), -2 * angle);
            }
        }
    }
}
