namespace PulseStates.Core.Simulation;

/// <summary>What all the days of a simulation share: how the pulsar emits, and its exact mean pulse.</summary>
internal sealed class SimulatedPulsar
{
    public SimulatedPulsar(SimulationOptions options)
    {
        Emission = EmissionFamilies.Of(options.Emission).For(options.BinCount, options.Jitter);
        double[] mean = Emission.Mean(options.BinCount);
        Peak = mean.Max();

        double[] meanPulse = Array.ConvertAll(mean, value => value / Peak);
        Portrait? portrait = options.HasBeamPattern ? TruePortrait(meanPulse, options) : null;
        Template = new TemplateSource("simulated", meanPulse) { Portrait = portrait };
    }

    public EmissionModel Emission { get; }

    /// <summary>The peak of the emission's mean. Pulses are divided by it.</summary>
    public double Peak { get; }

    /// <summary>The mean pulse at the band's centre, which peaks at 1, and in each channel if that differs.</summary>
    public TemplateSource Template { get; }

    /// <summary>As emitted: with no dispersion, no Faraday rotation and a perfect receiver.</summary>
    private static Portrait TruePortrait(double[] meanPulse, SimulationOptions options)
    {
        SimulationOptions ideal = options with
        {
            RotationMeasure = 0,
            FeedAngle = 0,
            DifferentialGain = 0,
            DifferentialPhase = 0,
        };
        float[] total = Array.ConvertAll(meanPulse, value => (float)value);
        float[] polarized = Array.ConvertAll(meanPulse, value => (float)(Beam.MeanDegree * value));

        double[][] Channel(double frequency)
        {
            var response = new ChannelResponse(ideal, frequency, delay: 0);
            var profiles = new double[options.Polarization ? 4 : 1][];
            for (int stokes = 0; stokes < profiles.Length; stokes++)
            {
                var profile = new float[meanPulse.Length];
                response.Add(profile, stokes, total, polarized);
                profiles[stokes] = Array.ConvertAll(profile, value => (double)value);
            }

            return profiles;
        }

        double[] frequencies = options.ChannelFrequencies();
        return new Portrait(frequencies, Array.ConvertAll(frequencies, Channel));
    }
}
