using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <param name="Share">The fraction of the rotations that the pulsar spends in it.</param>
internal sealed record PulsarState(double Share, Subpulse[] Subpulses);

/// <summary>A pulsar's states, each a set of sub-pulses, and how it moves between them.</summary>
/// <param name="Dwell">Rotations, on average, before the state is drawn again.</param>
internal sealed record EmissionModel(PulsarState[] States, double Dwell = 1)
{
    /// <summary>Rotations in a cycle of the drift.</summary>
    private const double DriftPeriod = 11.3;

    /// <summary>
    /// The same pulsar with no sub-pulse narrower than a bin, and its wander and lead times a factor.
    /// </summary>
    public EmissionModel For(int binCount, double jitter)
    {
        Subpulse Adjusted(Subpulse subpulse) => subpulse with
        {
            Width = Math.Max(subpulse.Width, Gaussian.TurnBins / binCount),
            Wander = jitter * subpulse.Wander,
            Lead = jitter * subpulse.Lead,
        };

        PulsarState AdjustedState(PulsarState state) => new(state.Share, Array.ConvertAll(state.Subpulses, Adjusted));
        return this with { States = Array.ConvertAll(States, AdjustedState) };
    }

    /// <summary>Lists the sub-pulses of one rotation, which depend on the seed and its index alone.</summary>
    public void Emit(int seed, long rotation, List<Gaussian> gaussians)
    {
        double firstCycle = new SeededRandom(seed, 0, RandomStreams.DriftPhase).NextDouble();
        double cycle = rotation / DriftPeriod + firstCycle;
        var random = new SeededRandom(seed, rotation, RandomStreams.Subpulses);
        gaussians.Clear();
        foreach (Subpulse subpulse in StateAt(seed, rotation).Subpulses)
        {
            if (random.NextDouble() < subpulse.Duty)
            {
                Gaussian gaussian = subpulse.At(random.NextGaussian(), cycle);
                double wander = subpulse.Wander * random.NextGaussian();
                gaussians.Add(gaussian with { Centre = gaussian.Centre + wander });
            }
        }
    }

    /// <summary>The exact mean pulse.</summary>
    public double[] Mean(int binCount)
    {
        var mean = new float[binCount];
        foreach (PulsarState state in States)
        {
            foreach (Subpulse subpulse in state.Subpulses)
            {
                AddMean(mean, subpulse, state.Share);
            }
        }

        return Array.ConvertAll(mean, value => (double)value);
    }

    /// <summary>Brightness and drift are integrated over; wander widens a Gaussian in closed form.</summary>
    private static void AddMean(float[] mean, Subpulse subpulse, double share)
    {
        const double Step = 0.5;
        const double Reach = 7;
        int cycleCount = subpulse.DriftReach > 0 ? 64 : 1;
        for (double z = -Reach; z <= Reach; z += Step)
        {
            double chance = share * subpulse.Duty * Step * Math.Exp(-0.5 * z * z) / Math.Sqrt(2 * Math.PI) / cycleCount;
            for (int cycle = 0; cycle < cycleCount; cycle++)
            {
                Gaussian gaussian = subpulse.At(z, (cycle + 0.5) / cycleCount);
                double width = double.Hypot(gaussian.Width, subpulse.Wander);
                double height = chance * gaussian.Height * gaussian.Width / width;
                new Gaussian(height, gaussian.Centre, width).AddTo(mean);
            }
        }
    }

    /// <summary>The state is that of the last rotation at which it was drawn again.</summary>
    private PulsarState StateAt(int seed, long rotation)
    {
        var random = new SeededRandom(seed, rotation, RandomStreams.State);
        while (random.NextDouble() * Dwell >= 1)
        {
            rotation--;
            random = new SeededRandom(seed, rotation, RandomStreams.State);
        }

        double draw = random.NextDouble();
        int state = 0;
        while (state < States.Length - 1 && draw >= States[state].Share)
        {
            draw -= States[state].Share;
            state++;
        }

        return States[state];
    }
}
