using System.Numerics.Tensors;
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
        int bins = template.Length, middle = bins / 2;
        var (smooth, noise) = Denoise(template);
        int turn = Circular.Index(middle - TensorPrimitives.IndexOfMax<double>(smooth), bins);
        smooth = Circular.Turn(smooth, turn);

        var peaks = Peaks(smooth, Math.Max(LeastProminence * smooth[middle], 6 * noise)).ToArray();
        PhaseWindow[] components = [.. peaks.Select(peak => About(peak.Bin, ComponentReach * peak.Width, bins))];

        // A pulse wider than the paper's window could not be fitted inside it.
        double reach = Math.Max(Math.Max(MainTurns / 2 * bins, 3), 0.75 * peaks.First(peak => peak.Bin == middle).Width);
        PhaseWindow main = About(middle, Math.Min(reach, (bins - 1) / 2), bins);
        PhaseWindow offPulse = OffPulse(smooth, [main, .. components], Math.Max(QuietLevel * smooth[middle], 4 * noise));
        double[] turned = Circular.Turn(template, turn);
        return new PulseWindows(main, components, offPulse, Baseline.In(turned, offPulse).RemoveFrom(turned))
        {
            Peaks = [.. peaks.Select(peak => peak.Bin)],
            TemplateTurn = turn,
        };
    }

    private static PhaseWindow About(int bin, double reach, int bins) => new(bin - (int)Math.Round(reach), 2 * (int)Math.Round(reach) + 1, bins);

    /// <summary>The template less its baseline, smoothed if it is a noisy profile, and the noise that is left.</summary>
    private static (double[] Smooth, double Noise) Denoise(double[] template)
    {
        Baseline baseline = Baseline.Estimate(template);
        double[] level = baseline.RemoveFrom(template), best = level;
        double bestNoise = baseline.Noise;
        for (double sigma = 1; best.Max() < 100 * bestNoise && sigma <= template.Length / 32.0; sigma *= 2)
        {
            double[] smooth = Fourier.Filter(level, frequency => Math.Exp(-0.5 * frequency * frequency * sigma * sigma));
            double noise = baseline.Noise / Math.Sqrt(2 * Math.Sqrt(Math.PI) * sigma);
            if (smooth.Max() / noise < 1.25 * best.Max() / bestNoise)
            {
                break;
            }

            (best, bestNoise) = (smooth, noise);
        }

        return (best, bestNoise);
    }

    /// <summary>The main peak and every other that stands out enough, with its width at half prominence.</summary>
    private static IEnumerable<(int Bin, double Width)> Peaks(double[] profile, double leastProminence)
    {
        int bins = profile.Length;
        double At(int bin) => profile[Circular.Index(bin, bins)];
        for (int bin = 0; bin < bins; bin++)
        {
            bool isMain = bin == bins / 2;
            if (!isMain && !(profile[bin] > At(bin - 1) && profile[bin] >= At(bin + 1)))
            {
                continue;
            }

            // The lowest point before higher ground is reached. Of two equal peaks the earlier is the higher.
            double Saddle(int way) => Enumerable.Range(0, bins).Select(step => At(bin + way * step))
                .TakeWhile((value, step) => isMain || step == 0 || value < profile[bin] || (value == profile[bin] && way > 0)).Min();
            double prominence = profile[bin] - Math.Max(Math.Max(Saddle(-1), Saddle(1)), Math.Min(0, profile[bin]));
            if (isMain || prominence >= leastProminence && prominence > 0)
            {
                double half = profile[bin] - prominence / 2;
                double Side(int way)
                {
                    int step = 1;
                    for (; step < bins / 2 && At(bin + way * step) > half; step++)
                    {
                    }

                    double inner = At(bin + way * (step - 1)), outer = At(bin + way * step);
                    return step - 1 + (inner > outer ? Math.Clamp((inner - half) / (inner - outer), 0, 1) : 1);
                }

                yield return (bin, Side(-1) + Side(1));
            }
        }
    }

    /// <summary>The longest quiet stretch outside the windows. A pulse that fills them all gets the quietest stretch there is.</summary>
    private static PhaseWindow OffPulse(double[] profile, PhaseWindow[] onPulse, double quietLevel)
    {
        int bins = profile.Length;
        PhaseWindow lowest = Baseline.Lowest(profile, LeastOffPulseTurns);
        PhaseWindow? outside = LongestRun(bins, bin => profile[bin] <= quietLevel && !onPulse.Any(window => window.Contains(bin)));
        if (outside?.Length >= lowest.Length)
        {
            return outside;
        }

        PhaseWindow? quiet = LongestRun(bins, bin => profile[bin] <= quietLevel && !onPulse[0].Contains(bin));
        int margin = (quiet?.Length ?? 0) / 8;
        return quiet?.Length - 2 * margin >= lowest.Length ? new PhaseWindow(quiet!.Start + margin, quiet.Length - 2 * margin, bins) : lowest;
    }

    private static PhaseWindow? LongestRun(int bins, Func<int, bool> qualifies)
    {
        PhaseWindow? longest = null;

        // From the main peak, which never qualifies, once round.
        for (int step = 1, length = 0; step <= bins; step++)
        {
            length = qualifies((bins / 2 + step) % bins) ? length + 1 : 0;
            if (length > (longest?.Length ?? 0))
            {
                longest = new PhaseWindow(bins / 2 + step - length + 1, length, bins);
            }
        }

        return longest;
    }
}
