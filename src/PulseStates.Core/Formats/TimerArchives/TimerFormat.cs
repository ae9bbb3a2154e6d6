using System.Text;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.TimerArchives;

/// <summary>PSRCHIVE's TIMER archives, which DSPSR long wrote by default.</summary>
internal sealed class TimerFormat : IArchiveFormat
{
    /// <summary>Until this MJD some back ends wrote times that need repairs which depend on their version.</summary>
    private const int FirstSoundDay = 51401;

    /// <summary>There is no magic number, so the date, the period and the frequency have to look right.</summary>
    public bool Recognizes(InputFile file) => file.Length >= 352 && new TimerFields(file.Head) is { Day: > 40_000 and < 100_000, DayFraction: >= 0 and <= 1 } fields
        && fields.CentreFrequency is >= 1 and < 1e6 && (fields.Period == 0 || Limits.IsPeriod(fields.Period));

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        var fields = new TimerFields(file.Read(0, TimerFields.Length, "its TIMER header"));
        if (fields.IsCalibrator)
        {
            throw file.Error("CalibratorFile", $"is a TIMER archive of a calibrator, and holds no pulses.");
        }

        (int channels, int bins) = Limits.Shape(file.Path, fields.ChannelCount, fields.BinCount);
        int rows = Limits.Count(file.Path, "rows", fields.RowCount, Limits.Rows), polarizations = Limits.Count(file.Path, "polarizations", fields.PolarizationCount, Limits.Polarizations);
        if (fields is { BackendLength: < 0 } or { PredictorLength: < 0 or > Limits.TextBytes } or { EphemerisLength: < 0 })
        {
            throw file.Corrupt($"is a TIMER archive that claims blocks of {fields.BackendLength}, {fields.PredictorLength} and {fields.EphemerisLength} bytes before its rows.");
        }

        long text = TimerFields.Length + (long)fields.BackendLength;
        var layout = new TimerLayout(
            text + fields.PredictorLength + fields.EphemerisLength, channels, bins, polarizations, Polarizations.Summed(polarizations, fields.PolarizationType), fields.HasProfileHeaders);
        double end = layout.Start + (double)rows * layout.RowLength;
        file.Require(0, end, Invariant($"the {rows} rows of this TIMER archive"));
        if (end < file.Length)
        {
            throw file.Corrupt($"is a TIMER archive of {file.Length} bytes, and its header accounts for {end:0}.");
        }

        PhasePredictor? predictor = ReadPredictor(file, text, fields.PredictorLength);
        var source = new TimerSource(Describe(file, fields, rows), file.Stamp, layout, null, 0);
        RowTiming[] probes = source.Probe(file);
        string? problem =
            fields is { Day: < FirstSoundDay, Machine: "CPSR" or "S2" or "FPTM" or ['A', '=', ..] } ? "TIMER files of this age and back end need clock repairs"
            : predictor is not null && !probes.All(probe => predictor.Covers(probe.Epoch)) ? "the file's predictor does not cover the rows' times"
            : predictor is { IsBarycentric: true } ? RowFile.Barycentric
            : null;
        predictor = problem is null ? predictor : null;
        source = source with { Predictor = predictor, FirstPhase = predictor?.At(probes[0].Epoch).Phase ?? 0 };
        probes = source.Probe(file);
        ObservationHeader header = source.Header with
        {
            Period = probes[0].Period > 0 ? probes[0].Period : null,
            RowDuration = probes.Select(probe => probe.Duration).Order().ElementAt(probes.Length / 2),
            Start = probes[0].Epoch,
            EpochProblem = problem,
        };
        return new RowFile(file.Path, source with { Header = header }, probes)
        {
            Predictor = predictor,
            Warnings = fields.PolarizationType == "" ? Polarizations.Doubts(polarizations) : [],
        };
    }

    private static ObservationHeader Describe(InputFile file, TimerFields fields, int rows)
    {
        (double centre, double width, int channels) = (fields.CentreFrequency, fields.Bandwidth, fields.ChannelCount);
        double[] frequencies = [.. Enumerable.Range(0, channels).Select(channel => centre + width * ((channel + 0.5) / channels - 0.5))];
        return new ObservationHeader
        {
            Format = "TIMER",
            Source = fields.Source,
            RightAscension = Sexagesimal.RightAscension(fields.RightAscension * 12 / Math.PI),
            Declination = Sexagesimal.Declination(fields.Declination * 180 / Math.PI),
            Telescope = Telescopes.OfTempoCode(fields.Telescope),
            Frontend = fields.Receiver,
            Backend = fields.Machine,
            PulseCount = rows,
            BinCount = fields.BinCount,
            Frequencies = frequencies.All(Limits.IsFrequency) ? frequencies : throw file.Corrupt($"claims a band of {width} MHz about {centre} MHz."),
            Bandwidth = Math.Abs(width),
            ReferenceFrequency = centre,
            DispersionMeasure = Limits.CheckDispersionMeasure(file.Path, fields.DispersionMeasure),
            IsDedispersed = fields.IsDedispersed,
            Period = fields.Period > 0 ? fields.Period : null,
            RowDuration = fields.RowDuration is > 0 and < 1e9 ? fields.RowDuration : 0,
        };
    }

    private static PhasePredictor? ReadPredictor(InputFile file, long position, int length)
    {
        string text = Encoding.Latin1.GetString(file.Read(position, length, "its predictor")).TrimEnd('\0');
        return string.IsNullOrWhiteSpace(text) ? null
            : PredictorText.Parse(file.Path, text) ?? throw file.Corrupt($"is a TIMER archive whose predictor is neither a polyco nor tempo2's.");
    }
}
