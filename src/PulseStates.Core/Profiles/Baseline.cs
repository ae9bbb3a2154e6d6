using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>The level and noise of a profile away from the pulse.</summary>
internal readonly record struct Baseline(double Level, double Noise)
{
    public static Baseline In(double[] profile, PhaseWindow window)
    {
        double[] values = [.. window.Bins().Select(bin => profile[bin])];
        double mean = values.Average();
        return new Baseline(mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, values.Length - 1)));
    }

    /// <summary>The stretch of a given part of a turn that has the lowest mean.</summary>
    public static PhaseWindow Lowest(double[] profile, double turns)
    {
        int length = Math.Clamp((int)Math.Round(turns * profile.Length), Math.Min(4, profile.Length), profile.Length);
        return new PhaseWindow(TensorPrimitives.IndexOfMin<double>(Circular.RunningSums(profile, length)), length, profile.Length);
    }

    /// <summary>For a profile whose pulse has not been found yet.</summary>
    public static Baseline Estimate(double[] profile)
    {
        // The lowest stretch is too low by selection, so every stretch that agrees with it is averaged.
        PhaseWindow lowest = Lowest(profile, 0.125);
        Baseline quiet = In(profile, lowest);
        double steps = Robust.Median(profile.Select((value, bin) => Math.Abs(value - profile[(bin + 1) % profile.Length])));
        double noise = Math.Max(quiet.Noise, Math.Min(2 * quiet.Noise, steps * Robust.SigmaPerMad / Math.Sqrt(2)));
        double[] sums = Circular.RunningSums(profile, lowest.Length);
        double limit = sums.Min() + 4 * noise * Math.Sqrt(lowest.Length);
        return new Baseline(Robust.Median(sums.Where(sum => sum <= limit)) / lowest.Length, noise);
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
            best = Math.Max(best, (Circular.RunningSums(profile, width).Max() - width * Level) / Math.Sqrt(width));
        }

        return best > 0 ? best / Noise : 0;
    }
}
