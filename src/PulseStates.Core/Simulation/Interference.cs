using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>Interference in about a given fraction of the cells: noisy channels, hum, and undispersed bursts.</summary>
internal sealed class Interference(int channelCount, double fraction, int seed)
{
    // The shares of the spoilt cells.
    private const double NoisyShare = 0.6;
    private const double HumShare = 0.3;
    private const double BurstShare = 0.1;

    // Strengths, in units of a clean channel's noise.
    private const float NoisyRms = 4;
    private const float HumAmplitude = 4;
    private const float BurstHeight = 10;

    private readonly HashSet<int> _noisyChannels = ChooseNoisyChannels(channelCount, fraction, seed);

    /// <param name="noise">The rms of a clean channel.</param>
    /// <param name="random">The cell's own stream.</param>
    public void Add(Span<float> profile, int row, int channel, float noise, ref SeededRandom random)
    {
        if (_noisyChannels.Contains(channel))
        {
            WhiteNoise.Add(profile, NoisyRms * noise, ref random);
        }

        if (random.NextDouble() < HumShare * fraction)
        {
            AddHum(profile, HumAmplitude * noise, ref random);
        }

        // A burst is drawn from the row's stream, so that every channel has it at the same phase.
        var burst = new SeededRandom(seed, row, RandomStreams.Bursts);
        if (burst.NextDouble() < BurstShare * fraction)
        {
            double centre = Gaussian.TurnBins * burst.NextDouble();
            double width = Math.Max(3, Gaussian.TurnBins / profile.Length);
            new Gaussian(BurstHeight * noise, centre, width).AddTo(profile);
        }
    }

    private static HashSet<int> ChooseNoisyChannels(int channelCount, double fraction, int seed)
    {
        ulong Lot(int channel) => new SeededRandom(seed, channel, RandomStreams.NoisyChannels).NextBits();
        int count = (int)Math.Round(NoisyShare * fraction * channelCount);
        return count == 0 ? [] : [.. Enumerable.Range(0, channelCount).OrderBy(Lot).Take(count)];
    }

    /// <summary>A sine wave of 2 to 30 cycles in a turn.</summary>
    private static void AddHum(Span<float> profile, float amplitude, ref SeededRandom random)
    {
        double cycles = 2 + 28 * random.NextDouble();
        double phase = random.NextDouble();
        for (int bin = 0; bin < profile.Length; bin++)
        {
            profile[bin] += amplitude * (float)double.SinPi(2 * (cycles * bin / profile.Length + phase));
        }
    }
}
