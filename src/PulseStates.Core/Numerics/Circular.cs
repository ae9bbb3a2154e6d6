namespace PulseStates.Core.Numerics;

/// <summary>Arithmetic on phase, which wraps.</summary>
internal static class Circular
{
    /// <summary>From 0 to count − 1.</summary>
    public static int Index(int bin, int count) => (bin % count + count) % count;

    /// <summary>From −period/2 to period/2.</summary>
    public static double Nearest(double value, double period) => value - period * Math.Round(value / period);

    /// <summary>The profile made later by whole bins.</summary>
    public static double[] Turn(double[] profile, int bins)
    {
        int split = Index(-bins, profile.Length);
        return [.. profile.AsSpan(split), .. profile.AsSpan(0, split)];
    }

    /// <summary>Fills the target from a profile, starting at a bin and wrapping round its end.</summary>
    public static void Copy(ReadOnlySpan<float> profile, int start, Span<float> target)
    {
        int head = Math.Min(target.Length, profile.Length - start);
        profile.Slice(start, head).CopyTo(target);
        profile[..(target.Length - head)].CopyTo(target[head..]);
    }

    /// <summary>The sum of <paramref name="width"/> bins from each bin on.</summary>
    public static double[] RunningSums(ReadOnlySpan<double> profile, int width)
    {
        var sums = new double[profile.Length];
        double sum = 0;
        foreach (double value in profile[..width])
        {
            sum += value;
        }

        for (int bin = 0; bin < sums.Length; bin++)
        {
            sums[bin] = sum;
            int entering = bin + width < sums.Length ? bin + width : bin + width - sums.Length;
            sum += profile[entering] - profile[bin];
        }

        return sums;
    }
}
