namespace PulseStates;

/// <summary>
/// A mean pulse, dedispersed, with its baseline removed and turned so that the main peak is at the middle bin.
/// </summary>
public sealed record PulseProfile
{
    internal PulseProfile(double[] intensity) => Intensity = intensity;

    /// <summary>The pulsar's name.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>The intensity in each bin, in the file's units.</summary>
    public double[] Intensity { get; }

    /// <summary>Stokes Q in each bin, at the reference frequency's position angle; null without polarization.</summary>
    public double[]? StokesQ { get; internal init; }

    /// <summary>Stokes U in each bin, at the reference frequency's position angle; null without polarization.</summary>
    public double[]? StokesU { get; internal init; }

    /// <summary>Stokes V in each bin; null without polarization.</summary>
    public double[]? StokesV { get; internal init; }

    /// <summary>The number of phase bins.</summary>
    public int BinCount => Intensity.Length;

    /// <summary>The number of rows in the mean.</summary>
    public int PulseCount { get; internal init; }

    /// <summary>The period in seconds, if known.</summary>
    public double? Period { get; internal init; }

    /// <summary>The off-pulse rms.</summary>
    public double Noise { get; internal init; }

    /// <summary>The peak over the off-pulse rms.</summary>
    public double SignalToNoise => Intensity.Max() / Noise;

    /// <summary>
    /// Bins by which the data were turned later: bin b of the file is bin b + Turn here, modulo BinCount.
    /// </summary>
    public int Turn { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{BinCount} bins, S/N {SignalToNoise:0.#}");
}
