namespace PulseStates.Core.Simulation;

/// <summary>
/// How much of the emitted power reaches each Stokes parameter in one channel, bin by bin: the beam, then Faraday
/// rotation, then the receiver.
/// </summary>
internal sealed class ChannelResponse
{
    /// <summary>In m MHz.</summary>
    private const double SpeedOfLight = 299.792458;

    // [Stokes][bin], for a unit of total power and for a unit of polarized power.
    private readonly float[][] _toTotal;
    private readonly float[][] _toPolarized;

    /// <param name="delay">How much later than in the template the pulse is in this channel, in turns.</param>
    public ChannelResponse(SimulationOptions options, double frequency, double delay)
    {
        int stokesCount = options.Polarization ? 4 : 1;
        _toTotal = [.. Enumerable.Range(0, stokesCount).Select(_ => new float[options.BinCount])];
        _toPolarized = [.. Enumerable.Range(0, stokesCount).Select(_ => new float[options.BinCount])];

        StokesVector unpolarized = Received(StokesVector.Unpolarized, options, frequency);
        for (int bin = 0; bin < options.BinCount; bin++)
        {
            double longitude = Beam.Longitude((double)bin / options.BinCount - delay);
            double spectrum = Beam.Spectrum(longitude, frequency / options.Frequency, options.ProfileEvolution);
            StokesVector emitted = options.Polarization ? Beam.Direction(longitude) : default;
            StokesVector polarized = Received(emitted, options, frequency);
            for (int stokes = 0; stokes < stokesCount; stokes++)
            {
                _toTotal[stokes][bin] = (float)(spectrum * unpolarized[stokes]);
                _toPolarized[stokes][bin] = (float)(spectrum * polarized[stokes]);
            }
        }
    }

    /// <summary>Adds one Stokes parameter of a pulse with the given total and polarized power. All are [bin].</summary>
    public void Add(Span<float> profile, int stokes, ReadOnlySpan<float> total, ReadOnlySpan<float> polarized)
    {
        float[] toTotal = _toTotal[stokes];
        float[] toPolarized = _toPolarized[stokes];
        for (int bin = 0; bin < profile.Length; bin++)
        {
            profile[bin] += toTotal[bin] * total[bin] + toPolarized[bin] * polarized[bin];
        }
    }

    private static StokesVector Received(StokesVector emitted, SimulationOptions options, double frequency)
    {
        double fromCentre = WavelengthSquared(frequency) - WavelengthSquared(options.Frequency);
        double faradayAngle = options.RotationMeasure * fromCentre;
        return emitted
            .Rotated(faradayAngle + double.DegreesToRadians(options.FeedAngle))
            .WithDifferentialGain(options.DifferentialGain)
            .WithDifferentialPhase(double.DegreesToRadians(options.DifferentialPhase));
    }

    private static double WavelengthSquared(double frequency) => Math.Pow(SpeedOfLight / frequency, 2);
}
