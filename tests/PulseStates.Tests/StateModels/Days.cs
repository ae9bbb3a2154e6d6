using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.StateModels.Testing;
using PulseStates.Core.StateModels.Training;

namespace PulseStates.Tests.StateModels;

/// <summary>Days of a double pulse whose two parts vary apart. Its true arrival time is each day's Shift.</summary>
internal sealed record Days(int PulseCount = 400)
{
    private const int Bins = 128;

    /// <summary>Rms, of the logarithm of each part's height.</summary>
    public double Modulation { get; init; } = 0.5;

    /// <summary>In bins, rms: a shift of the whole pulse, which no weights can tell from a true one.</summary>
    public double Wander { get; init; }

    /// <summary>[day]: the mean height of the trailing part, over its usual one.</summary>
    public Func<int, double> Trailing { get; init; } = _ => 1;

    /// <summary>[day]: the noise in a bin, beside a leading part of height 1.</summary>
    public Func<int, double> Noise { get; init; } = _ => 0.2;

    /// <summary>Null to leave the template to the training.</summary>
    public double[] Template { get; init; } = Pulse(0, 1, 1);

    /// <summary>In bins.</summary>
    public static double Shift(int day) => 20 * Math.Sin(1.7 * day);

    public static double InBins(double microseconds, PulseToa toa) => microseconds * 1e-6 / toa.Period * Bins;

    /// <summary>In bins.</summary>
    public static double Miss(double offset, PulseToa toa, int day) => InBins(offset, toa) - Shift(day);

    public static PulseStateModel Train(IEnumerable<PulseObservation> days, FitOptions options = null) =>
        CampaignTrainer.Train([.. days], options ?? FitOptions.PhaseOnly, clusterCount: 3, seed: 0, new RunContext());

    public static PulseStateModelTest Test(PulseStateModel model, IEnumerable<PulseObservation> days, int? pulses = null)
    {
        var tester = new ModelTester(model, pulses);
        var context = new RunContext();
        foreach (PulseObservation day in days)
        {
            tester.Add(day, context);
        }

        return tester.Finish(context);
    }

    public PulseObservation[] Take(int first, int count) => [.. Enumerable.Range(first, count).Select(Observe)];

    /// <summary>Each day has a flux of its own, from a fifth to five times the usual.</summary>
    public PulseObservation Observe(int day)
    {
        double flux = Math.Pow(5, Math.Sin(2.3 * day));
        return Pulsar.Observe(ArraySource.Describe(PulseCount, 1, Bins), Template, (pulse, _) =>
        {
            var random = new SeededRandom(day, pulse, 77);
            double Height() => Math.Exp(Modulation * random.NextGaussian() - Modulation * Modulation / 2);
            double[] signal = Pulse(Shift(day) + Wander * new SeededRandom(day, pulse, 78).NextGaussian(), flux * Height(), flux * Trailing(day) * Height());
            return Pulsar.Noisy(signal, pulse, 0, flux * Noise(day), seed: day);
        });
    }

    private static double[] Pulse(double shift, double leading, double trailing) =>
        Vectors.Plus(Pulsar.Gaussian(Bins, 62 + shift, 2, leading), Pulsar.Gaussian(Bins, 67 + shift, 3, 0.7 * trailing));
}
