using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>One block of a TEMPO polyco: φ = Phase + SpinFrequency·t + Σ c_j·(t/60)^j, with t in seconds.</summary>
internal sealed record PolycoSegment(
    Epoch Middle, double Reach, double Frequency, double Phase, double SpinFrequency, double[] Coefficients)
    : PredictorSegment(Middle, Reach, Frequency)
{
    public const int MostCoefficients = 64;

    /// <summary>As in PSRCHIVE, a block holds for a tenth more than its span.</summary>
    private const double ReachOverSpan = 0.55;

    /// <summary>A block from a file's numbers, which are checked.</summary>
    public static PolycoSegment Create(
        string path,
        decimal mjd,
        double spanMinutes,
        double frequency,
        double phase,
        double spinFrequency,
        double[] coefficients)
    {
        bool isSound = mjd is >= 0 and <= Limits.LastMjd
            && spanMinutes is > 0 and < 1e8
            && Limits.IsPeriod(1 / spinFrequency)
            && double.IsFinite(phase + coefficients.Sum());
        if (!isSound)
        {
            string values = Invariant($"MJD {mjd}, span {spanMinutes} min, F0 {spinFrequency} Hz");
            throw new PulseStatesException("CorruptFile", $"has a polyco block that cannot be right: {values}.", path);
        }

        double reach = ReachOverSpan * 60 * spanMinutes;
        double knownFrequency = Limits.IsFrequency(frequency) ? frequency : 0;
        return new PolycoSegment(Epoch.FromMjd(mjd), reach, knownFrequency, phase % 1, spinFrequency, coefficients);
    }

    /// <summary>TEMPO prints a site's number, which for the barycentre is −1; tempo2 and PINT print a name.</summary>
    public static bool IsBarycentre(string site) =>
        NumberText.Finite(site) == -1
        || site.ToUpperInvariant() is "@" or "BAT" or "SSB"
        || site.StartsWith("BARY", StringComparison.OrdinalIgnoreCase);

    public override (double Phase, double SpinFrequency) Evaluate(double seconds)
    {
        // Horner's rule gives the polynomial and its slope per minute together.
        double minutes = seconds / 60;
        double value = 0;
        double slope = 0;
        for (int j = Coefficients.Length - 1; j >= 0; j--)
        {
            slope = slope * minutes + value;
            value = value * minutes + Coefficients[j];
        }

        return (Phase + seconds * SpinFrequency + value, SpinFrequency + slope / 60);
    }
}
