using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Search;

/// <summary>Samples of a file that follow each other with no break.</summary>
/// <param name="Start">The leading edge of the first.</param>
internal sealed record Stretch(long First, long Count, Epoch Start);

/// <summary>Where a file's spectra lie and how they are scaled.</summary>
internal interface ISampleLayout
{
    /// <summary>Reads at least one and at most <paramref name="count"/> spectra that share their weights.</summary>
    void Read(InputFile file, SpectrumPacking packing, long first, int count, PackedSpectra spectra);
}

/// <summary>A filterbank or a time series, which is still to be cut into pulses.</summary>
/// <param name="Description">All of a header but its rows and bins. IsDedispersed marks a time series.</param>
/// <param name="SampleTime">In seconds.</param>
internal sealed record SampleFile(
    FileStamp Stamp,
    ObservationHeader Description,
    double SampleTime,
    Stretch[] Stretches,
    SpectrumPacking Packing,
    ISampleLayout Layout)
    : ArchiveFile(Stamp.Path)
{
    /// <summary>In pc/cm³: DMs this close are one that was rounded.</summary>
    private const double SameMeasure = 1e-3;

    public override ObservationHeader Header => Description;

    /// <summary>A predictor that the file itself holds.</summary>
    public PhasePredictor? Predictor { get; init; }

    public long SampleCount => Stretches.Sum(stretch => stretch.Count);

    public static double CheckSampleTime(InputFile file, double seconds) =>
        seconds is >= Limits.ShortestSample and <= Limits.LongestPeriod
            ? seconds
            : throw file.Corrupt($"claims a sample time of {seconds} s.");

    /// <summary>
    /// Adds the user's name and DM. A filterbank's own DM is only a hint; a time series' cannot be changed.
    /// </summary>
    public SampleFile Amend(GivenValues given)
    {
        ObservationHeader header = given.Complete(Header, trustFile: Header.IsDedispersed);
        if (Header is { IsDedispersed: true, DispersionMeasure: { } own }
            && Math.Abs(header.DispersionMeasure!.Value - own) > SameMeasure)
        {
            string warning = Invariant($"is a time series that was dedispersed at DM {own:G7}, which stands.");
            header = header with { DispersionMeasure = own };
            return this with { Description = header, Warnings = [.. Warnings, warning] };
        }

        return this with { Description = header };
    }
}
