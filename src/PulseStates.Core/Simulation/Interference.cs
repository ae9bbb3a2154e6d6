using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>Radio interference in about a given fraction of the cells: noisy channels, cells that hum, and undispersed bursts.</summary>
internal sealed class Interference(int channelCount, double fraction, int seed)
{
    private const double NoisyShare = 0.6, HumShare = 0.3, BurstShare = 0.1;

    private readonly HashSet<int> _noisy = [.. Enumerable.Range(0, channelCount)
        .OrderBy(channel => new SeededRandom(seed, channel, -20).NextBits()).Take((int)Math.Round(NoisyShare * fraction * channelCount))];

    /// <param name="noise">The rms of a clean channel.</param>
    /// <param name="random">The cell's own stream.</param>
    public void Add(Span<float> profile, int pulse, int channel, float noise, ref SeededRandom random)
    {
        if (_noisy.Contains(channel))
        {
            WhiteNoise.Add(profile, 4 * noise, ref random);
        }

        if (random.NextDouble() < HumShare * fraction)
        {
            double cycles = 2 + 28 * random.NextDouble(), phase = random.NextDouble();
            for (int bin = 0; bin < profile.Length; bin++)
            {
                profile[bin] += 4 * noise * (float)double.SinPi(2 * (cycles * bin / profile.Length + phase));
            }
        }

        var burst = new SeededRandom(seed, pulse, -21);
        if (burst.NextDouble() < BurstShare * fraction)
        {
            EmissionModel.Draw(profile, 10 * noise, Subpulse.TurnBins * burst.NextDouble(), Math.Max(3, Subpulse.TurnBins / profile.Length));
        }
    }
}
