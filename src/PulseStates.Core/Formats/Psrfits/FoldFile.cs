using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Opens fold-mode PSRFITS, from its headers and the times of its first and last rows.</summary>
internal sealed class FoldFile
{
    private const int LongestRow = 1 << 30;

    private readonly InputFile _file;
    private readonly PsrfitsMetadata _metadata;
    private readonly int _rows;
    private readonly int _bins;
    private readonly FitsColumn _data;
    private readonly SubintColumns _columns;

    private FoldFile(InputFile file, PsrfitsMetadata metadata)
    {
        _file = file;
        _metadata = metadata;
        _bins = Limits.Shape(file.Path, metadata.ChannelCount, metadata.Size("NBIN")).Bins;
        _rows = Limits.Count(file.Path, "rows", Table.RowCount, Limits.Rows);
        Limits.Count(file.Path, "bytes in a row", Table.RowLength, LongestRow);
        _data = Table.RequiredNumbers("DATA", (long)metadata.ChannelCount * _bins * metadata.PolarizationCount);
        _columns = new SubintColumns(metadata);
    }

    private FitsTable Table => _metadata.Subint;

    public static RowFile Open(InputFile file, PsrfitsMetadata metadata) => new FoldFile(file, metadata).Open();

    private RowFile Open()
    {
        int[] probed = RowFile.ProbedRows(_rows);
        StoredTimes[] stored = Array.ConvertAll(probed, ReadTimes);

        PhasePredictor? predictor = _metadata.ReadPredictor();
        string convention = Table.Header.Text("EPOCHS").ToUpperInvariant();
        var clock = new FoldClock(_file.Path, _metadata.Start ?? default, convention, predictor);
        bool isCovered = predictor is null || Array.TrueForAll(stored, clock.Covers);
        string? problem = EpochProblem(predictor, isCovered);
        clock = problem is null ? SetByFirstRow(clock, stored[0]) : clock with { Predictor = null };

        RowTiming[] probes = [.. probed.Zip(stored, clock.Timing)];
        ObservationHeader header = Describe(probes) with
        {
            Period = FirstPeriod(probes[0], predictor, isCovered),
            EpochProblem = problem,
        };
        var plasma = AuxiliaryPlasma.Of(_metadata);
        var source = new FoldSource(header, _file.Stamp, _columns, _data, clock, _metadata.Stokes, plasma);
        return new RowFile(_file.Path, source, probes)
        {
            Predictor = clock.Predictor,
            Warnings = [.. _metadata.PolarizationDoubts, .. plasma.Warnings(_file, Table)],
        };
    }

    private static double? FirstPeriod(RowTiming first, PhasePredictor? predictor, bool isCovered)
    {
        if (first.Period > 0)
        {
            return first.Period;
        }

        return isCovered ? predictor?.At(first.Epoch).Period : predictor?.NominalPeriod;
    }

    private StoredTimes ReadTimes(int row)
    {
        double[] values = Table.ReadNumbers(_file, row, _columns.Time, _columns.Duration, _columns.Period);
        return new StoredTimes(values[0], values[1], values[2]);
    }

    /// <summary>Why the rows' epochs cannot give site arrival times; null if they can.</summary>
    private string? EpochProblem(PhasePredictor? predictor, bool isCovered)
    {
        if (_metadata.Start is null)
        {
            return RowFile.NoDate;
        }

        if (_metadata.Primary.Text(ExportHeaders.NoArrivalTimesKey) == "T")
        {
            return "the file was made from data whose times gave none";
        }

        if (Table.Header.Text("INT_TYPE").ToUpperInvariant() is not ("" or "TIME"))
        {
            return "the rows are not in time order (INT_TYPE)";
        }

        if (_columns.Time is null)
        {
            return "the rows have no times (OFFS_SUB)";
        }

        if (!isCovered)
        {
            return RowFile.BeyondPredictor;
        }

        return predictor is { IsBarycentric: true } ? RowFile.Barycentric : null;
    }

    /// <summary>Counts phases from the first row's, and steadies the epochs if that phase calls for it.</summary>
    private FoldClock SetByFirstRow(FoldClock clock, StoredTimes stored)
    {
        RowTiming first = clock.Timing(0, stored);
        FoldClock set = clock with { FirstPhase = first.Phase };
        if (clock is { Convention: "VALID", Predictor: { } predictor } && HalfTurnEpochs.MayWaver(first, predictor))
        {
            RowTiming[] rows = [.. Enumerable.Range(0, _rows).Select(row => clock.Timing(row, ReadTimes(row)))];
            return set with { IsLate = HalfTurnEpochs.FindLate(rows, clock.Start) };
        }

        return set;
    }

    private ObservationHeader Describe(RowTiming[] probes)
    {
        double binsPerTurn = _metadata.History.Number("NBIN_PRD") ?? 0;
        if (binsPerTurn > Limits.TurnBins)
        {
            throw _file.Corrupt($"claims {binsPerTurn} bins in a turn (NBIN_PRD).");
        }

        return _metadata.Describe("PSRFITS fold mode", _rows, _bins) with
        {
            DispersionMeasure = _metadata.StatedDispersionMeasure() ?? _metadata.ImpliedDispersionMeasure(),
            IsDedispersed = _metadata.History.IsDone("DEDISP"),
            RowLayout = StatedLayout(),
            HasPolarization = _metadata.Stokes is not null,
            TurnFraction = binsPerTurn > _bins ? _bins / binsPerTurn : 1,
            RowDuration = RowFile.TypicalDuration(probes),
            Start = _metadata.Start is null ? null : probes[0].Epoch,
        };
    }

    /// <summary>Our exports state their layout. The earliest did not, and took every row for one rotation.</summary>
    private RowLayout StatedLayout() => _metadata.Primary.Text(ExportHeaders.RowLayoutKey) switch
    {
        "STREAMED" => RowLayout.Streamed,
        "ALIGNED" => RowLayout.Aligned,
        "AUTO" => RowLayout.Auto,
        _ when _metadata.Primary.Text("CREATOR") == ExportHeaders.Creator => RowLayout.Aligned,
        _ when _metadata.History.StartsWithExport => RowLayout.Aligned,
        _ => _metadata.History.LayoutAsFolded,
    };
}
