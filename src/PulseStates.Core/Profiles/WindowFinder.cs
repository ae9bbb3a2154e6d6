using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>Finds the main, component and off-pulse windows of a template.</summary>
internal static class WindowFinder
{
    /// <summary>The paper's main window, in turns.</summary>
    private const double MainTurns = 0.125;

    /// <summary>A component's window reaches this many of its widths at half prominence to each side.</summary>
    private const double ComponentReach = 2.4;

    /// <summary>Of the main peak: a lesser bump is no component of its own.</summary>
    private const double LeastProminence = 0.05;

    /// <summary>Of the main peak: emission above this is not off pulse, even outside the component windows.</summary>
    private const double QuietLevel = 0.01;

    private const double LeastOffPulseTurns = 0.125;

    public static PulseWindows Find(double[] template)
    {
        int bins = template.Length;
        int middle = bins / 2;
        var (smooth, noise) = Denoise(template);
        int turn = Circular.Index(middle - Extremes.IndexOfMax(smooth), bins);
        smooth = Circular.Turn(smooth, turn);

        double leastProminence = Math.Max(LeastProminence * smooth[middle], 6 * noise);
        Peak[] peaks = new PeakFinder(smooth).Find(leastProminence);
        PhaseWindow[] components = Array.ConvertAll(peaks, peak => About(peak.Bin, ComponentReach * peak.Width, bins));
        PhaseWindow main = MainWindow(peaks.First(peak => peak.Bin == middle), bins);

        double quietLevel = Math.Max(QuietLevel * smooth[middle], 4 * noise);
        PhaseWindow offPulse = OffPulse(smooth, main, components, quietLevel);

        double[] turned = Circular.Turn(template, turn);
        return new PulseWindows(main, components, offPulse, Baseline.In(turned, offPulse).RemoveFrom(turned))
        {
            Peaks = Array.ConvertAll(peaks, peak => peak.Bin),
            TemplateTurn = turn,
        };
    }

    private static PhaseWindow About(int bin, double reach, int bins)
    {
        int side = (int)Math.Round(reach);
        return new PhaseWindow(bin - side, 2 * side + 1, bins);
    }

    /// <summary>The paper's window, or a wider one for a pulse that could not be fitted inside that.</summary>
    private static PhaseWindow MainWindow(Peak peak, int bins)
    {
        double paperReach = Math.Max(MainTurns / 2 * bins, 3);
        double reach = Math.Max(paperReach, 0.75 * peak.Width);
        return About(peak.Bin, Math.Min(reach, (bins - 1) / 2), bins);
    }

    /// <summary>
    /// The template less its baseline, smoothed if it is a noisy profile, and the noise that is left.
    /// </summary>
    private static (double[] Smooth, double Noise) Denoise(double[] template)
    {
        const double EnoughSignalToNoise = 100;
        const double LeastGain = 1.25;
        Baseline baseline = Baseline.Estimate(template);
        double[] unsmoothed = baseline.RemoveFrom(template);
        double[] best = unsmoothed;
        double bestNoise = baseline.Noise;

        // The Gaussian kernel's σ, in bins, doubles for as long as that raises the peak's S/N enough.
        double mostSigma = template.Length / 32.0;
        for (double sigma = 1; sigma <= mostSigma && best.Max() < EnoughSignalToNoise * bestNoise; sigma *= 2)
        {
            Complex Kernel(double frequency) => Math.Exp(-0.5 * frequency * frequency * sigma * sigma);
            double[] smooth = Fourier.Filter(unsmoothed, Kernel);
            double binsAveraged = 2 * Math.Sqrt(Math.PI) * sigma;
            double noise = baseline.Noise / Math.Sqrt(binsAveraged);
            if (smooth.Max() / noise < LeastGain * best.Max() / bestNoise)
            {
                break;
            }

            best = smooth;
            bestNoise = noise;
        }

        return (best, bestNoise);
    }

    /// <summary>The first of three choices that is long enough.</summary>
    private static PhaseWindow OffPulse(double[] profile, PhaseWindow main, PhaseWindow[] components, double quietLevel)
    {
        int bins = profile.Length;
        PhaseWindow lowest = Baseline.Lowest(profile, LeastOffPulseTurns);
        bool IsQuiet(int bin) => profile[bin] <= quietLevel && !main.Contains(bin);
        bool IsInComponent(int bin) => Array.Exists(components, component => component.Contains(bin));

        // The longest quiet run outside all windows.
        PhaseWindow outside = LongestRun(bins, bin => IsQuiet(bin) && !IsInComponent(bin));
        if (outside.Length >= lowest.Length)
        {
            return outside;
        }

        // The longest quiet run outside the main window, less an eighth at each end; else just the lowest bins.
        PhaseWindow quiet = LongestRun(bins, IsQuiet);
        int margin = quiet.Length / 8;
        var trimmed = new PhaseWindow(quiet.Start + margin, quiet.Length - 2 * margin, bins);
        return trimmed.Length >= lowest.Length ? trimmed : lowest;
    }

    /// <summary>Its length is 0 if no bin qualifies.</summary>
    private static PhaseWindow LongestRun(int bins, Func<int, bool> qualifies)
    {
        int longest = 0;
        int longestStart = 0;
        int length = 0;

        // From the main peak, which never qualifies, once round.
        for (int bin = bins / 2 + 1; bin <= bins / 2 + bins; bin++)
        {
            length = qualifies(bin % bins) ? length + 1 : 0;
            if (length > longest)
            {
                longest = length;
                longestStart = bin - length + 1;
            }
        }

        return new PhaseWindow(longestStart, longest, bins);
    }
}
