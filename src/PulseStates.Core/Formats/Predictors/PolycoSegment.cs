using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>One block of a TEMPO polyco: a steady spin plus a polynomial in minutes.</summary>
internal sealed record PolycoSegment(Epoch Middle, double Reach, double Frequency, double Phase, double SpinFrequency, double[] Coefficients)
    : PredictorSegment(Middle, Reach, Frequency)
{
    public const int MostCoefficients = 64;

    /// <summary>A block from a file's numbers. Like PSRCHIVE, it holds for a tenth more than its span.</summary>
    public static PolycoSegment Create(string path, decimal mjd, double spanMinutes, double frequency, double phase, double spinFrequency, double[] coefficients)
    {
        if (mjd is < 0 or > Limits.LastMjd || !(spanMinutes is > 0 and < 1e8) || !Limits.IsPeriod(1 / spinFrequency) || !double.IsFinite(phase + coefficients.Sum()))
        {
            throw new PulseStatesException(
                "CorruptFile", Invariant($"has a polyco block that cannot be right: MJD {mjd}, span {spanMinutes} min, F0 {spinFrequency} Hz."), path);
        }

        return new PolycoSegment(Epoch.FromMjd(mjd), 0.55 * 60 * spanMinutes, Limits.IsFrequency(frequency) ? frequency : 0, phase % 1, spinFrequency, coefficients);
    }

    public static bool IsBarycentre(string site) => site.ToUpperInvariant() is "@" or "BAT" or "SSB" or "BARY" or "BARYCENTER";

    public override (double Phase, double SpinFrequency) Evaluate(double seconds)
    {
        double minutes = seconds / 60, value = 0, slope = 0;
        for (int j = Coefficients.Length - 1; j >= 0; j--)
        {
            slope = slope * minutes + value;
            value = value * minutes + Coefficients[j];
        }

        return (Phase + seconds * SpinFrequency + value, SpinFrequency + slope / 60);
    }
}
