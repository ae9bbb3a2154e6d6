using MathNet.Numerics.Distributions;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>A smooth copy of a profile: Gaussians are added until an F-test finds the newest insignificant.</summary>
internal sealed record GaussianComponents(double[] Template, int Count)
{
    private const int MostComponents = 10;
    private const double Significance = 0.05;

    /// <summary>The profile has its baseline removed. One with nothing above 0 gives no components.</summary>
    public static GaussianComponents Fit(double[] profile)
    {
        double peak = profile.Max();
        if (!(peak > 0))
        {
            return new GaussianComponents(new double[profile.Length], 0);
        }

        double[] unitProfile = Array.ConvertAll(profile, value => value / peak);
        var fitter = new GaussianSumFitter(unitProfile, MostComponents);
        double[] parameters = StrongestBump(unitProfile);
        double squares = fitter.Refine(parameters);
        double[] residual = [.. fitter.Residual];
        int count = 1;
        while (count < MostComponents && Freedom(profile.Length, count + 1) > 0)
        {
            double[] trial = [.. parameters, .. StrongestBump(residual)];
            double trialSquares = fitter.Refine(trial);
            if (!IsSignificant(squares, trialSquares, Freedom(profile.Length, count + 1)))
            {
                break;
            }

            parameters = trial;
            squares = trialSquares;
            residual = [.. fitter.Residual];
            count++;
        }

        var template = new double[profile.Length];
        for (int bin = 0; bin < template.Length; bin++)
        {
            template[bin] = peak * (unitProfile[bin] - residual[bin]);
        }

        return new GaussianComponents(template, count);
    }

    /// <summary>The degrees of freedom that so many components and the baseline leave.</summary>
    private static int Freedom(int binCount, int count) => binCount - GaussianSumFitter.ParametersEach * count - 1;

    /// <summary>The F-test of one more component, from the residual sums of squares without it and with it.</summary>
    private static bool IsSignificant(double without, double with, double freedom)
    {
        if (!(with < without))
        {
            return false;
        }

        double gainPerParameter = (without - with) / GaussianSumFitter.ParametersEach;
        double variance = with / freedom + 1e-300;
        double f = gainPerParameter / variance;
        return FisherSnedecor.CDF(GaussianSumFitter.ParametersEach, freedom, f) > 1 - Significance;
    }

    /// <summary>
    /// Height, centre and σ from the boxcar that explains most of the residual. The highest single sample would be a
    /// noise spike whenever the missing component is broad and faint.
    /// </summary>
    private static double[] StrongestBump(double[] residual)
    {
        // The boxcar that matches a Gaussian best is this many σ long.
        const double BoxcarSigmas = 2.8;
        double[] best = [1e-6, 0, 1];
        double bestScore = 0;
        for (int length = 1; length <= Math.Max(1, residual.Length / 4); length *= 2)
        {
            double[] sums = Circular.RunningSums(residual, length);
            int start = Extremes.IndexOfMax(sums);
            double score = sums[start] / Math.Sqrt(length);
            if (score > bestScore)
            {
                double height = sums[start] / length;
                double centre = start + (length - 1) / 2.0;
                double width = Math.Max(GaussianSumFitter.LeastWidth, length / BoxcarSigmas);
                best = [height, centre, width];
                bestScore = score;
            }
        }

        return best;
    }
}
