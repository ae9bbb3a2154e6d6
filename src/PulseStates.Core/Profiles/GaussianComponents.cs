using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace PulseStates.Core.Profiles;

/// <summary>A smooth copy of a profile: Gaussians are added one at a time until an F-test finds the newest insignificant.</summary>
internal sealed record GaussianComponents(double[] Template, int Count)
{
    private const int MostComponents = 10;
    private const double Significance = 0.05;

    /// <summary>The profile has its baseline removed. One with nothing above 0 gives no components.</summary>
    public static GaussianComponents Fit(double[] profile)
    {
        int bins = profile.Length;
        double peak = profile.Max();
        var accepted = new GaussianComponents(new double[bins], 0);
        if (!(peak > 0))
        {
            return accepted;
        }

        double[] unit = Array.ConvertAll(profile, value => value / peak), residual = unit, parameters = [];
        double squares = TensorPrimitives.SumOfSquares<double>(unit);
        var fitter = new GaussianSumFitter(unit, MostComponents);
        for (int count = 1; count <= MostComponents && (count == 1 || bins > 3 * count + 1); count++)
        {
            double[] trial = [.. parameters, .. StrongestBump(residual)];
            double left = fitter.Refine(trial), freedom = bins - 3 * count - 1;
            if (count > 1 && !(left < squares && FisherSnedecor.CDF(3, freedom, (squares - left) / 3 / (left / freedom + 1e-300)) > 1 - Significance))
            {
                break;
            }

            (parameters, squares, residual) = (trial, left, [.. fitter.Residual]);
            accepted = new GaussianComponents([.. unit.Select((value, bin) => peak * (value - residual[bin]))], count);
        }

        return accepted;
    }

    /// <summary>
    /// Height, centre and width of the boxcar that explains most of the residual. The highest single sample would be a
    /// noise spike whenever the missing component is broad and faint.
    /// </summary>
    private static double[] StrongestBump(double[] residual)
    {
        double[] best = [1e-6, 0, 1];
        double bestScore = 0;
        for (int width = 1; width <= Math.Max(1, residual.Length / 4); width *= 2)
        {
            double[] sums = Numerics.Circular.RunningSums(residual, width);
            int start = TensorPrimitives.IndexOfMax<double>(sums);
            if (sums[start] / Math.Sqrt(width) > bestScore)
            {
                bestScore = sums[start] / Math.Sqrt(width);
                best = [sums[start] / width, start + (width - 1) / 2.0, Math.Max(GaussianSumFitter.LeastWidth, width / 2.8)];
            }
        }

        return best;
    }
}
