using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>A pulsar's states, each a set of sub-pulses, and how it moves between them.</summary>
/// <param name="Dwell">Rotations, on average, before the state is drawn again.</param>
internal sealed record EmissionModel((double Share, Subpulse[] Subpulses)[] States, double Dwell = 1)
{
    /// <summary>Rotations in a cycle of the drift.</summary>
    private const double DriftPeriod = 11.3;

    private const long StateStream = -1, PulseStream = -2;

    public static EmissionModel Of(SimulatedEmission kind)
    {
        var core = new Subpulse(1, 256, 2.8, Wander: 3.5, Modulation: 0.5) { Lead = 1.5, Narrowing = 0.1 };
        var trail = new Subpulse(0.5, 350, 5.5, Wander: 12, Modulation: 0.5) { Lead = 1.5, Narrowing = 0.1 };
        Subpulse[] wings = [trail, trail with { Duty = 0.7 }, trail with { Duty = 0.7 }, new(0.2, 170, 4, Wander: 5, Modulation: 0.5)];
        Subpulse[] usual = [core, core with { Duty = 0.6 }, core with { Duty = 0.6 }, .. wings];
        var marching = new Subpulse(1, 256, 3, Wander: 1, Modulation: 0.3) { Drift = (18, 0) };
        return kind switch
        {
            SimulatedEmission.Jitter => new([(0.92, usual), (0.08, [core with { Height = 4, Centre = 253.5, Width = 2.4, Wander = 1.2, Lead = 0.5 }, .. wings])]),
            SimulatedEmission.TwoState => new([(0.9, [new(1, 257, 6, Wander: 4.5, Modulation: 0.3)]), (0.1, [new(4, 253, 2.2, Wander: 0.8, Modulation: 0.3)])]),
            SimulatedEmission.Faint => new([(1, [new(1, 256, 4.5, Wander: 1, Modulation: 1.1)])]),
            SimulatedEmission.Steady => new([(1, [new(1, 256, 5)])]),
            SimulatedEmission.Nulling => new([(0.65, usual), (0.35, [])], Dwell: 15),
            SimulatedEmission.ModeChanging => new(
                [(0.6, [core, core, trail]), (0.4, [core with { Centre = 260, Height = 0.7 }, core with { Centre = 260 }, trail with { Centre = 205, Wander = 4 }])], Dwell: 15),
            _ => new([(1, [marching, marching with { Drift = (18, 0.5) }])]),
        };
    }

    /// <summary>Adds a Gaussian to a profile, wrapping round its end. Centre and width are in bins of a 512-bin turn.</summary>
    public static void Draw(Span<float> profile, double height, double centre, double width)
    {
        double stride = Subpulse.TurnBins / profile.Length / width, middle = centre * profile.Length / Subpulse.TurnBins;
        int first = (int)Math.Ceiling(middle - 5 / stride), last = (int)Math.Floor(middle + 5 / stride);
        double z = (first - middle) * stride;
        double value = height * Math.Exp(-0.5 * z * z), ratio = Math.Exp(-(z + 0.5 * stride) * stride), decay = Math.Exp(-stride * stride);
        for (int i = first, bin = Circular.Index(first, profile.Length); i <= last; i++, bin = bin + 1 == profile.Length ? 0 : bin + 1)
        {
            profile[bin] += (float)value;
            (value, ratio) = (value * ratio, ratio * decay);
        }
    }

    /// <summary>The same pulsar with sub-pulses no narrower than a bin can show, and with its wander and lead times a factor.</summary>
    public EmissionModel For(int binCount, double jitter) => this with
    {
        States = [.. States.Select(state => (state.Share, Array.ConvertAll(state.Subpulses, subpulse => subpulse with
        {
            Width = Math.Max(subpulse.Width, Subpulse.TurnBins / binCount),
            Wander = jitter * subpulse.Wander,
            Lead = jitter * subpulse.Lead,
        })))],
    };

    /// <summary>Lists the Gaussians of one pulse, which depend on the seed and its index alone.</summary>
    public void Emit(int seed, int pulse, List<(double Height, double Centre, double Width)> gaussians)
    {
        // The state is that of the last pulse at which it was drawn again.
        long drawn = pulse;
        SeededRandom random;
        do
        {
            random = new SeededRandom(seed, drawn--, StateStream);
        }
        while (random.NextDouble() * Dwell >= 1);

        int state = 0;
        for (double share = random.NextDouble(); state < States.Length - 1 && share >= States[state].Share; state++)
        {
            share -= States[state].Share;
        }

        double cycle = pulse / DriftPeriod + new SeededRandom(seed, 0, StateStream + PulseStream).NextDouble();
        random = new SeededRandom(seed, pulse, PulseStream);
        gaussians.Clear();
        foreach (Subpulse subpulse in States[state].Subpulses)
        {
            if (random.NextDouble() < subpulse.Duty)
            {
                var (height, centre, width) = subpulse.At(random.NextGaussian(), cycle);
                gaussians.Add((height, centre + subpulse.Wander * random.NextGaussian(), width));
            }
        }
    }

    /// <summary>The exact mean pulse: wander widens a Gaussian in closed form, and brightness and drift are integrated over.</summary>
    public double[] Mean(int binCount)
    {
        const double Step = 0.5, Reach = 7;
        var mean = new float[binCount];
        foreach (var (share, subpulse) in States.SelectMany(state => state.Subpulses.Select(subpulse => (state.Share, subpulse))))
        {
            int cycles = subpulse.Drift.Reach > 0 ? 64 : 1;
            for (double z = -Reach; z <= Reach; z += Step)
            {
                for (int cycle = 0; cycle < cycles; cycle++)
                {
                    var (height, centre, width) = subpulse.At(z, (cycle + 0.5) / cycles);
                    double chance = share * subpulse.Duty * Step * Math.Exp(-0.5 * z * z) / Math.Sqrt(2 * Math.PI) / cycles, widened = double.Hypot(width, subpulse.Wander);
                    Draw(mean, chance * height * width / widened, centre, widened);
                }
            }
        }

        return Array.ConvertAll(mean, value => (double)value);
    }
}
