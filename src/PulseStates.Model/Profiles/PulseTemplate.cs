using Newtonsoft.Json;
using PulseStates.Json;

namespace PulseStates;

/// <summary>
/// A smooth mean pulse made from many observations, with its change across the band and its polarization.
/// </summary>
/// <remarks>Arrival times refer to its bin 0. Pass it to -Template, or write it with Export-PulseArchive.</remarks>
public sealed record PulseTemplate : PulseTemplateJson
{
    internal PulseTemplate(TemplateSource content, ObservationHeader header)
    {
        Content = content;
        Header = header;
    }

    /// <summary>The pulsar's name.</summary>
    public string Source => Header.Source;

    /// <summary>The name that arrival times carry until it is written to a file.</summary>
    public string Name => Content.Name;

    /// <summary>
    /// The total intensity in each bin, averaged over the band, with its baseline removed and a peak of 1.
    /// </summary>
    public double[] Intensity => Content.Intensity;

    /// <summary>The number of phase bins.</summary>
    public int BinCount => Intensity.Length;

    /// <summary>The number of channels in which it has a profile.</summary>
    public int ChannelCount => Frequencies.Length;

    /// <summary>The frequency of each channel in MHz; 0 if unknown.</summary>
    public double[] Frequencies => Content.Portrait?.Frequencies ?? Header.Frequencies;

    /// <summary>The centre of the band in MHz; 0 if unknown.</summary>
    public double Frequency => Header.CentreFrequency;

    /// <summary>The width of the band in MHz; 0 if unknown.</summary>
    public double Bandwidth => Header.Bandwidth;

    /// <summary>Whether it holds all four Stokes parameters.</summary>
    public bool HasPolarization => Content.Portrait?.StokesCount == 4;

    /// <summary>
    /// The profiles as [channel][Stokes][bin]: I alone, or I, Q, U and V. The channels are dedispersed.
    /// </summary>
    [JsonIgnore]
    public new ResultList<ResultList<ResultList<double>>> Profiles => [.. Samples.Select(Listed)];

    /// <summary>The dispersion measure in pc/cm³ at which its channels line up, if known.</summary>
    public double? DispersionMeasure => Header.DispersionMeasure;

    /// <summary>The period in seconds, if known.</summary>
    public double? Period => Header.Period;

    /// <summary>The number of observations in it.</summary>
    public int ObservationCount { get; internal init; }

    /// <summary>The number of rows in it.</summary>
    public long PulseCount { get; internal init; }

    /// <summary>Seconds of data in it; 0 if unknown.</summary>
    public double Duration { get; internal init; }

    /// <summary>The matched-filter signal-to-noise ratio of its observations together.</summary>
    public double SignalToNoise { get; internal init; }

    /// <summary>What each observation gave, in the order in which they came.</summary>
    [JsonIgnore]
    public new ResultList<PulseTemplateInput> Observations { get; internal init; } = [];

    /// <summary>What was doubtful.</summary>
    public ResultList<string> Warnings { get; internal init; } = [];

    /// <summary>What timing uses.</summary>
    internal TemplateSource Content { get; }

    /// <summary>The arrays behind Profiles.</summary>
    internal double[][][] Samples => Content.Portrait?.Profiles ?? [[Intensity]];

    /// <summary>
    /// One dedispersed, Faraday-corrected row with the channels of Profiles, as a file should describe it.
    /// </summary>
    internal ObservationHeader Header { get; }

    /// <summary>
    /// The weighted sum before smoothing, with the channels, Stokes parameters and scale of Profiles.
    /// </summary>
    internal Portrait? Unsmoothed { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Name;

    private static ResultList<ResultList<double>> Listed(double[][] channel) =>
        [.. channel.Select(profile => new ResultList<double>(profile))];
}
