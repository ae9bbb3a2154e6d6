using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Search;

/// <summary>Samples of a file that follow each other with no break.</summary>
/// <param name="Start">The leading edge of the first.</param>
internal sealed record Stretch(long First, long Count, Epoch Start);

/// <summary>Where a file's spectra lie and how they are scaled.</summary>
internal interface ISampleLayout
{
    /// <summary>Fills the chunk with at least one and at most <paramref name="count"/> spectra that share their weights.</summary>
    void Read(InputFile file, long first, int count, SampleChunk chunk);
}

/// <summary>A filterbank or a time series, which is still to be cut into pulses.</summary>
/// <param name="Description">All of a header but its rows and bins. IsDedispersed marks a time series.</param>
/// <param name="SampleTime">In seconds.</param>
internal sealed record SampleFile(FileStamp Stamp, ObservationHeader Description, double SampleTime, Stretch[] Stretches, ISampleLayout Layout)
    : ArchiveFile(Stamp.Path)
{
    public override ObservationHeader Header => Description;

    /// <summary>A predictor that the file itself holds.</summary>
    public PhasePredictor? Predictor { get; init; }

    public static double CheckSampleTime(InputFile file, double seconds) =>
        seconds is >= Limits.ShortestSample and <= Limits.LongestPeriod ? seconds : throw file.Corrupt($"claims a sample time of {seconds} s.");

    /// <summary>The header with the user's name and DM. A filterbank's own DM is only a hint, and a time series' cannot be changed.</summary>
    public SampleFile Amend(GivenValues given)
    {
        ObservationHeader header = given.Complete(Header, trustFile: Header.IsDedispersed);
        return Header is { IsDedispersed: true, DispersionMeasure: { } own } && Math.Abs(header.DispersionMeasure!.Value - own) > 1e-3
            ? this with
            {
                Description = header with { DispersionMeasure = own },
                Warnings = [.. Warnings, Invariant($"is a time series that was dedispersed at DM {own:G7}, which stands.")],
            }
            : this with { Description = header };
    }
}
