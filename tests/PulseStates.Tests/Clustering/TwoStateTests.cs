using MathNet.Numerics.Statistics;
using PulseStates.Core.Clustering.TwoStates;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Tests.Clustering;

public class TwoStateTests
{
    private static readonly double WidthPerSigma = Math.Sqrt(8 * Math.Log(2));

    [Theory]
    [InlineData(0, 512)]
    [InlineData(-7.5, 512)]
    [InlineData(3, 375)]
    public void Gaussian_states_match_the_closed_forms(double offset, int bins)
    {
        const double HighSigma = 3, LowSigma = 9, Period = 0.016, Noise = 1.5;
        var result = TwoStateTheory.Evaluate(
            EmissionState.Gaussian(5, HighSigma * WidthPerSigma, offset, 300, bins), EmissionState.Gaussian(0.5, LowSigma * WidthPerSigma, 0, 9700, bins), Noise, Period);

        // ∫U′V′ for Gaussians of unit height, a distance apart.
        static double Overlap(double a, double b, double distance)
        {
            double both = (a * a) + (b * b), apart = distance * distance / both;
            return Math.Sqrt(2 * Math.PI) * a * b / Math.Pow(both, 1.5) * (1 - apart) * Math.Exp(-apart / 2);
        }

        double high = Math.Sqrt(2 * bins * HighSigma / Math.Sqrt(Math.PI)), low = Math.Sqrt(2 * bins * LowSigma / Math.Sqrt(Math.PI)), ratio = 1500 / 4850.0;
        double combined = Math.Sqrt(bins * Math.Pow(ratio + 1, 2) / ((ratio * ratio * bins / (high * high)) + (bins / (low * low)) + (2 * ratio * Overlap(HighSigma, LowSigma, offset))));
        double Error(double width, double intensity, int count) => 1e6 * Period / bins * width * Noise / (intensity * Math.Sqrt(count * bins));

        double[] expected = [ratio, high, low, combined, low, Error(high, 5, 300), Error(low, 0.5, 9700), Error(combined, 0.635, 10000), Error(low, 0.5, 10000)];
        double[] actual =
        [
            result.FluenceRatio, result.HighEffectiveWidth, result.LowEffectiveWidth, result.CombinedEffectiveWidth, result.ApproximateEffectiveWidth,
            result.HighError, result.LowError, result.CombinedError, result.ApproximateError,
        ];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(1, pair.Second / pair.First, 1e-6));
    }

    [Fact]
    public void The_approximation_holds_for_a_rare_high_state()
    {
        var result = TwoStateTheory.Evaluate(EmissionState.Gaussian(2, 15, 0, 10, 512), EmissionState.Gaussian(1, 20, 0, 100_000, 512), 1, 0.016);
        Assert.Equal(1, result.ApproximateEffectiveWidth / result.CombinedEffectiveWidth, 1e-3);
        Assert.Equal(1, result.ApproximateError / result.CombinedError, 1e-3);
    }

    [Fact]
    public void The_errors_are_the_scatter_of_simulated_arrival_times()
    {
        const int Bins = 128, Trials = 1000;
        EmissionState high = EmissionState.Gaussian(6, 5, -2, 40, Bins), low = EmissionState.Gaussian(1, 14, 0, 900, Bins);
        var result = TwoStateTheory.Evaluate(high, low, 1, Bins * 1e-6);
        double[] Mix(double[] bright, double[] faint) => [.. bright.Zip(faint, (a, b) => ((40 * a) + (900 * b)) / 940)];
        var random = new SeededRandom(5);
        double[] Observe(EmissionState state) => Array.ConvertAll(state.Profile, value => value + (random.NextGaussian() / Math.Sqrt(state.Count)));

        var shifts = new double[Trials][];
        for (int trial = 0; trial < Trials; trial++)
        {
            double[] bright = Observe(high), faint = Observe(low);
            double a = TemplateFit.Of(bright, high.Profile).Shift, b = TemplateFit.Of(faint, low.Profile).Shift;
            double share = Math.Pow(result.WeightedError / result.HighError, 2);
            shifts[trial] = [a, b, TemplateFit.Of(Mix(bright, faint), Mix(high.Profile, low.Profile)).Shift, (share * a) + ((1 - share) * b)];
        }

        // A thousand trials measure a scatter to 2.2 %.
        double[] errors = [result.HighError, result.LowError, result.CombinedError, result.WeightedError];
        Assert.All(errors, (error, kind) => Assert.InRange(shifts.Select(row => row[kind]).RootMeanSquare() / error, 0.92, 1.08));
    }

    [Fact]
    public void States_that_have_no_effective_width_are_refused()
    {
        var good = EmissionState.Gaussian(1, 10, 0, 10, 64);
        Func<object>[] cases =
        [
            () => EmissionState.Gaussian(1, 0.5, 0, 10, 64),
            () => TwoStateTheory.Evaluate(good, EmissionState.Gaussian(-1, 10, 0, 10, 64), 1, 1),
            () => TwoStateTheory.Evaluate(good, new EmissionState([.. Enumerable.Repeat(1.0, 64)], 10), 1, 1),
            () => TwoStateTheory.Evaluate(good, EmissionState.Gaussian(1, 10, 0, 10, 128), 1, 1),
            () => TwoStateTheory.Evaluate(good, good, 0, 1),
        ];
        Assert.All(cases, attempt => Assert.Equal("InvalidSetting", Assert.Throws<PulseStatesException>(attempt).ErrorId));
    }
}
