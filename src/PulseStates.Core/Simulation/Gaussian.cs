using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>One sub-pulse as it shines in one rotation. Centre and width are in bins of a 512-bin turn.</summary>
internal readonly record struct Gaussian(double Height, double Centre, double Width)
{
    public const double TurnBins = 512;

    /// <summary>How far it is drawn to each side, in widths.</summary>
    private const double Reach = 5;

    /// <summary>Adds it to a profile of any length, wrapping round the end.</summary>
    public void AddTo(Span<float> profile)
    {
        double widthsPerBin = TurnBins / profile.Length / Width;
        double middle = Centre * profile.Length / TurnBins;
        int first = (int)Math.Ceiling(middle - Reach / widthsPerBin);
        int last = (int)Math.Floor(middle + Reach / widthsPerBin);

        // The ratio of neighbouring values falls by a constant factor, so the loop needs no exponential.
        double z = (first - middle) * widthsPerBin;
        double value = Height * Math.Exp(-0.5 * z * z);
        double ratio = Math.Exp(-(z + 0.5 * widthsPerBin) * widthsPerBin);
        double decay = Math.Exp(-widthsPerBin * widthsPerBin);
        int bin = Circular.Index(first, profile.Length);
        for (int i = first; i <= last; i++)
        {
            profile[bin] += (float)value;
            value *= ratio;
            ratio *= decay;
            bin = bin + 1 == profile.Length ? 0 : bin + 1;
        }
    }
}
