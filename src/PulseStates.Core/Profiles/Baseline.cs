using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>The level and noise of a profile away from the pulse.</summary>
internal readonly record struct Baseline(double Level, double Noise)
{
    /// <summary>The mean and the sample standard deviation in a window.</summary>
    public static Baseline In(double[] profile, PhaseWindow window)
    {
        double sum = 0;
        foreach (int bin in window.Bins())
        {
            sum += profile[bin];
        }

        double mean = sum / window.Length;
        double squares = 0;
        foreach (int bin in window.Bins())
        {
            squares += (profile[bin] - mean) * (profile[bin] - mean);
        }

        return new Baseline(mean, Math.Sqrt(squares / Math.Max(1, window.Length - 1)));
    }

    /// <summary>The window of a given part of a turn that has the lowest mean.</summary>
    public static PhaseWindow Lowest(double[] profile, double turns)
    {
        int bins = profile.Length;
        int length = Math.Clamp((int)Math.Round(turns * bins), Math.Min(4, bins), bins);
        int start = Extremes.IndexOfMin(Circular.RunningSums(profile, length));
        return new PhaseWindow(start, length, bins);
    }

    /// <summary>For a profile whose pulse has not been found yet.</summary>
    public static Baseline Estimate(double[] profile)
    {
        PhaseWindow lowest = Lowest(profile, 0.125);
        double quietNoise = In(profile, lowest).Noise;
        double noise = Math.Max(quietNoise, Math.Min(2 * quietNoise, NoiseFromSteps(profile)));

        // The lowest window is too low by selection, so the level is the median of all that agree with it to 4 σ.
        double[] sums = Circular.RunningSums(profile, lowest.Length);
        double limit = sums[lowest.Start] + 4 * noise * Math.Sqrt(lowest.Length);
        double level = Robust.Median(Array.FindAll(sums, sum => sum <= limit)) / lowest.Length;
        return new Baseline(level, noise);
    }

    public double[] RemoveFrom(double[] profile)
    {
        double level = Level;
        return Array.ConvertAll(profile, value => value - level);
    }

    /// <summary>The best signal-to-noise ratio of any boxcar. Noise alone gives 3 to 4.</summary>
    public double Detect(double[] profile)
    {
        double best = 0;
        for (int width = 1; width <= Math.Max(1, profile.Length / 4); width *= 2)
        {
            double area = Circular.RunningSums(profile, width).Max() - width * Level;
            best = Math.Max(best, area / Math.Sqrt(width));
        }

        return best > 0 ? best / Noise : 0;
    }

    /// <summary>
    /// The rms of white noise, from the median step between neighbouring bins. A smooth pulse adds little.
    /// </summary>
    private static double NoiseFromSteps(double[] profile)
    {
        var steps = new double[profile.Length];
        for (int bin = 0; bin < steps.Length; bin++)
        {
            steps[bin] = Math.Abs(profile[bin] - profile[(bin + 1) % profile.Length]);
        }

        return Robust.Median(steps) * Robust.SigmaPerMad / Math.Sqrt(2);
    }
}
