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
    public bool Recognizes(InputFile file)
    {
        if (file.Length < TimerFields.RecognizableLength)
        {
            return false;
        }

        var fields = new TimerFields(file.Head);
        bool hasDate = fields is { Day: > 40_000 and < 100_000, DayFraction: >= 0 and <= 1 };
        bool hasSoundPeriod = fields.Period == 0 || Limits.IsPeriod(fields.Period);
        return hasDate && hasSoundPeriod && fields.CentreFrequency is >= 1 and < 1e6;
    }

    public ArchiveFile Open(InputFile file, RunContext context) => Open(file, null, context);

    public ArchiveFile Open(InputFile file, PolarizationType? given, RunContext context)
    {
        var fields = new TimerFields(file.Read(0, TimerFields.Length, "its TIMER header"));
        if (fields.IsCalibrator)
        {
            throw file.Error("CalibratorFile", $"is a TIMER archive of a calibrator, and holds no pulses.");
        }

        var products = StoredProducts.Of(fields.PolarizationCount, fields.PolarizationType, given);
        TimerLayout layout = CheckedLayout(file, fields, products);
        PhasePredictor? predictor = ReadPredictor(file, fields);
        StokesConversion? ideal = products.Conversion;
        StokesConversion? stokes = ideal is null ? null : ideal with { IsCircular = fields.IsCircular };
        var source = new TimerSource(Describe(file, fields), file.Stamp, layout, stokes);

        int[] probed = RowFile.ProbedRows(fields.RowCount);
        string? problem = EpochProblem(fields, predictor, source.ReadTimings(file, probed));
        if (problem is null && predictor is not null)
        {
            source = WithPredictor(file, source, predictor);
        }

        RowTiming[] probes = source.ReadTimings(file, probed);
        ObservationHeader header = source.Header with
        {
            HasPolarization = stokes is not null,
            Period = probes[0].Period > 0 ? probes[0].Period : null,
            RowDuration = RowFile.TypicalDuration(probes),
            Start = probes[0].Epoch,
            EpochProblem = problem,
        };
        return new RowFile(file.Path, source with { Header = header }, probes)
        {
            Predictor = source.Predictor,
            Warnings = products.Doubts,
        };
    }

    /// <summary>The layout, which must account for every byte of the file.</summary>
    private static TimerLayout CheckedLayout(InputFile file, TimerFields fields, StoredProducts products)
    {
        (int channels, int bins) = Limits.Shape(file.Path, fields.ChannelCount, fields.BinCount);
        int rows = Limits.Count(file.Path, "rows", fields.RowCount, Limits.Rows);
        Limits.Count(file.Path, "polarizations", products.Count, Limits.Polarizations);
        int[] blocks = [fields.BackendLength, fields.PredictorLength, fields.EphemerisLength];
        if (blocks.Min() < 0 || fields.PredictorLength > Limits.TextBytes)
        {
            string lengths = Invariant($"{blocks[0]}, {blocks[1]} and {blocks[2]}");
            throw file.Corrupt($"is a TIMER archive that claims blocks of {lengths} bytes before its rows.");
        }

        long start = fields.PredictorPosition + fields.PredictorLength + fields.EphemerisLength;
        var layout = new TimerLayout(start, channels, bins, products.Count, products.Summed, fields.HasProfileHeaders);
        double end = start + (double)rows * layout.RowLength;
        file.Require(0, end, Invariant($"the {rows} rows of this TIMER archive"));
        if (end < file.Length)
        {
            throw file.Corrupt($"is a TIMER archive of {file.Length} bytes, and its header accounts for {end:0}.");
        }

        return layout;
    }

    private static PhasePredictor? ReadPredictor(InputFile file, TimerFields fields)
    {
        byte[] bytes = file.Read(fields.PredictorPosition, fields.PredictorLength, "its predictor");
        string text = Encoding.Latin1.GetString(bytes).TrimEnd('\0');
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        return PredictorText.Parse(file.Path, text)
            ?? throw file.Corrupt($"is a TIMER archive whose predictor is neither a polyco nor tempo2's.");
    }

    private static ObservationHeader Describe(InputFile file, TimerFields fields) => new()
    {
        Format = "TIMER",
        Source = fields.Source,
        RightAscension = Sexagesimal.RightAscension(fields.RightAscension * 12 / Math.PI),
        Declination = Sexagesimal.Declination(fields.Declination * 180 / Math.PI),
        Telescope = Telescopes.OfTempoCode(fields.Telescope),
        Frontend = fields.Receiver,
        Backend = fields.Machine,
        PulseCount = fields.RowCount,
        BinCount = fields.BinCount,
        Frequencies = Frequencies(file, fields.CentreFrequency, fields.Bandwidth, fields.ChannelCount),
        Bandwidth = Math.Abs(fields.Bandwidth),
        ReferenceFrequency = fields.CentreFrequency,
        DispersionMeasure = Limits.CheckDispersionMeasure(file.Path, fields.DispersionMeasure),
        IsDedispersed = fields.IsDedispersed,
        RotationMeasure = fields.RotationMeasure,
        IsFaradayCorrected = fields.IsFaradayCorrected,
        Period = fields.Period > 0 ? fields.Period : null,
        RowDuration = fields.RowDuration is > 0 and < 1e9 ? fields.RowDuration : 0,
    };

    private static double[] Frequencies(InputFile file, double centre, double width, int channels)
    {
        double Centre(int channel) => centre + width * ((channel + 0.5) / channels - 0.5);

        double[] frequencies = [.. Enumerable.Range(0, channels).Select(Centre)];
        return frequencies.All(Limits.IsFrequency)
            ? frequencies
            : throw file.Corrupt($"claims a band of {width} MHz about {centre} MHz.");
    }

    /// <summary>Why the rows' epochs cannot give site arrival times; null if they can.</summary>
    private static string? EpochProblem(TimerFields fields, PhasePredictor? predictor, RowTiming[] probes)
    {
        if (fields is { Day: < FirstSoundDay, Machine: "CPSR" or "S2" or "FPTM" or ['A', '=', ..] })
        {
            return "TIMER files of this age and back end need clock repairs";
        }

        if (predictor is not null && !probes.All(probe => predictor.Covers(probe.Epoch)))
        {
            return RowFile.BeyondPredictor;
        }

        return predictor is { IsBarycentric: true } ? RowFile.Barycentric : null;
    }

    /// <summary>Counts phases from the first row's, and steadies the epochs if that phase calls for it.</summary>
    private static TimerSource WithPredictor(InputFile file, TimerSource source, PhasePredictor predictor)
    {
        source = source with { Predictor = predictor };
        RowTiming first = source.ReadTimings(file, [0])[0];
        if (HalfTurnEpochs.MayWaver(first, predictor))
        {
            RowTiming[] rows = source.ReadTimings(file, Enumerable.Range(0, source.Header.PulseCount));
            source = source with { IsLate = HalfTurnEpochs.FindLate(rows, fileStart: null) };
        }

        return source with { FirstPhase = predictor.At(first.Epoch).Phase };
    }
}
