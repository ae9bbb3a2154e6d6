using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Portraits;

/// <summary>A run of channels, in MHz; all zeros if the frequencies are unknown.</summary>
/// <param name="Frequency">The mean of its channels by their weights, which dead channels move off the centre.</param>
internal readonly record struct Subband(double Frequency, double Low, double High);

/// <summary>The sub-bands of an observation, and how dispersion delays them.</summary>
/// <param name="Centre">The frequency that sweeps are counted from, in MHz; 0 if the frequencies are unknown.</param>
/// <param name="BinsPerSecond">0 if the period is unknown.</param>
internal sealed record Subbands(Subband[] Parts, double Centre, double BinsPerSecond)
{
    public int Count => Parts.Length;

    public Subband this[int subband] => Parts[subband];

    /// <param name="frequencies">[subband], as a pass weighted them; null for the plain means.</param>
    public static Subbands Of(ObservationHeader header, int count, double[]? frequencies = null)
    {
        double binsPerSecond = header.BinCount / (header.Period * header.TurnFraction) ?? 0;
        var parts = new Subband[count];
        if (header.Frequencies.Contains(0))
        {
            return new Subbands(parts, 0, binsPerSecond);
        }

        var resolution = new Resolution(count, 1);
        double halfChannel = header.Bandwidth / header.ChannelCount / 2;
        for (int subband = 0; subband < count; subband++)
        {
            int first = resolution.FirstChannel(subband, header.ChannelCount);
            double[] channels = header.Frequencies[first..resolution.FirstChannel(subband + 1, header.ChannelCount)];
            double frequency = frequencies?[subband] > 0 ? frequencies[subband] : channels.Average();
            parts[subband] = new Subband(frequency, channels.Min() - halfChannel, channels.Max() + halfChannel);
        }

        return new Subbands(parts, header.CentreFrequency, binsPerSecond);
    }

    /// <summary>x: the bins by which 1 pc/cm³ makes a frequency later than the centre.</summary>
    public double SweepAt(double frequency) => BinsPerSecond * Dispersion.Delay(1, frequency, Centre);

    public double Sweep(int subband) => SweepAt(Parts[subband].Frequency);

    /// <summary>The inverse of <see cref="SweepAt"/>, kept within the band.</summary>
    public double FrequencyAt(double sweep)
    {
        if (Count == 1 || Centre == 0 || BinsPerSecond == 0)
        {
            return Parts.Average(part => part.Frequency);
        }

        double inverseSquare = sweep / (BinsPerSecond * Dispersion.Constant) + 1 / (Centre * Centre);
        double frequency = 1 / Math.Sqrt(Math.Max(inverseSquare, double.Epsilon));
        return Math.Clamp(frequency, Parts.Min(part => part.Low), Parts.Max(part => part.High));
    }
}
