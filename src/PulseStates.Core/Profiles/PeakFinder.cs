using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <param name="Width">At half its prominence, in bins.</param>
internal sealed record Peak(int Bin, double Width);

/// <summary>Finds the peaks of a smooth profile that has no baseline and has its main peak at the middle bin.</summary>
internal sealed class PeakFinder(double[] profile)
{
    private const int Earlier = -1;
    private const int Later = 1;

    private readonly int _mainBin = profile.Length / 2;

    /// <summary>The main peak and every other that stands out enough, in order of phase.</summary>
    public Peak[] Find(double leastProminence)
    {
        List<Peak> peaks = [];
        for (int bin = 0; bin < profile.Length; bin++)
        {
            bool isLocalMaximum = profile[bin] > At(bin - 1) && profile[bin] >= At(bin + 1);
            if (bin != _mainBin && !isLocalMaximum)
            {
                continue;
            }

            double prominence = Prominence(bin);
            bool standsOut = prominence >= leastProminence && prominence > 0;
            if (bin == _mainBin || standsOut)
            {
                double halfLevel = profile[bin] - prominence / 2;
                double width = DistanceTo(halfLevel, bin, Earlier) + DistanceTo(halfLevel, bin, Later);
                peaks.Add(new Peak(bin, width));
            }
        }

        return [.. peaks];
    }

    private double At(int bin) => profile[Circular.Index(bin, profile.Length)];

    /// <summary>The height above the higher of its two saddles. A dip below 0 adds nothing.</summary>
    private double Prominence(int peak)
    {
        double saddle = Math.Max(Saddle(peak, Earlier), Saddle(peak, Later));
        double floor = Math.Min(0, profile[peak]);
        return profile[peak] - Math.Max(saddle, floor);
    }

    /// <summary>
    /// The lowest point before higher ground is reached. Of two equal peaks the earlier is the higher.
    /// </summary>
    private double Saddle(int peak, int direction)
    {
        double lowest = profile[peak];
        for (int step = 1; step < profile.Length; step++)
        {
            double value = At(peak + direction * step);
            bool isHigher = value > profile[peak] || (value == profile[peak] && direction == Earlier);
            if (isHigher && peak != _mainBin)
            {
                break;
            }

            lowest = Math.Min(lowest, value);
        }

        return lowest;
    }

    /// <summary>Bins from a peak to where the profile first falls to a level, by linear interpolation.</summary>
    private double DistanceTo(double level, int peak, int direction)
    {
        int step = 1;
        while (step < profile.Length / 2 && At(peak + direction * step) > level)
        {
            step++;
        }

        double inner = At(peak + direction * (step - 1));
        double outer = At(peak + direction * step);
        double fraction = inner > outer ? Math.Clamp((inner - level) / (inner - outer), 0, 1) : 1;
        return step - 1 + fraction;
    }
}
