using System.Numerics;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Joining;
using PulseStates.Core.Formats.Predictors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Search;

/// <summary>
/// Settles how an observation's samples become rows: the predictor, delays, bins and phase of the cut.
/// </summary>
internal sealed class PulseCutter
{
    private const int MostDefaultBins = 1024;

    private readonly FileGroup _group;
    private readonly List<SampleRun> _runs;
    private readonly ImportOptions _options;
    private readonly SampleFile _first;
    private readonly PhasePredictor _predictor;
    private readonly double? _constantPeriod;
    private readonly string? _epochProblem;
    private readonly bool _hasPolarization;

    /// <summary>[channel]: seconds after the reference frequency.</summary>
    private readonly double[] _delays;

    /// <summary>Seconds by which the reference frequency lags the predictor's.</summary>
    private readonly double _lag;

    public PulseCutter(FileGroup group, List<SampleRun> runs, GivenValues given)
    {
        _group = group;
        _runs = runs;
        _options = given.Options;
        _first = runs[0].FirstFile;
        _epochProblem = Header.EpochProblem;
        _hasPolarization = runs.TrueForAll(run => run.HasPolarization);

        // The user's predictor or period outranks the file's predictor, and a par file is the last resort.
        PhasePredictor? predictor = given.Predictor ?? (_options.Period is null ? _first.Predictor : null);
        _constantPeriod = _options.Period ?? (Header.Start is null ? predictor?.NominalPeriod : null);
        if (_constantPeriod is null && predictor is null)
        {
            _constantPeriod = EphemerisPeriod(given);
            _epochProblem ??= GivenValues.BarycentricPeriod;
        }

        _delays = Delays();
        if (_constantPeriod is { } period)
        {
            // Phase 0 is the first sample of the channel that the pulse reaches first, so that no whole turn is lost.
            _predictor = PhasePredictor.Constant(_first.Path, runs[0].Start + -_delays.Min(), period);
            return;
        }

        _predictor = predictor!;
        CheckPredictorSite();
        double predictorFrequency = _predictor.FrequencyAt(runs[0].Start);
        _lag = Dispersion.Delay(Header.DispersionMeasure ?? 0, Header.ReferenceFrequency, predictorFrequency);
    }

    private ObservationHeader Header => _first.Header;

    public IPulseSource Cut(RunContext context)
    {
        double period = _constantPeriod ?? _predictor.At(_runs[0].Start).Period;
        double samplesPerTurn = period / _first.SampleTime * (1 + 1e-9);
        if (samplesPerTurn < 2)
        {
            throw Error(
                "InvalidSetting", $"has samples of {_first.SampleTime:G6} s, too long for a period of {period:G6} s.");
        }

        int bins = BinCount(samplesPerTurn);
        IPulseSource rows = Rows(_options.StartPhase ?? 0, bins) ?? throw TooShort(period);
        if (_options.StartPhase is not null)
        {
            return rows;
        }

        double phase = QuietPhase.Find(Rows(0, Math.Min(bins, QuietPhase.Bins))!, samplesPerTurn, context);
        if (phase == 0)
        {
            return rows;
        }

        // A whole number of bins, by which the rows are later turned back exactly.
        phase = Math.Round(phase * bins) / bins;
        context.Verbose(Invariant($"{_first.Path}: has its pulse near phase 0, and is cut at phase {phase}."));
        return Rows(phase, bins) ?? rows;
    }

    private double EphemerisPeriod(GivenValues given)
    {
        var warnings = new List<string>();
        double? period = given.EphemerisPeriod(Header.Start, warnings);
        warnings.ForEach(warning => _group.Note(_first.Path, warning));
        return period ?? throw Lacks("PeriodRequired", "a period", "-Polyco or -Period");
    }

    private void CheckPredictorSite()
    {
        static string Place(bool isBarycentric) => isBarycentric ? "the barycentre" : "a telescope";
        bool isBarycentric = Header.EpochProblem == RowFile.Barycentric;
        if (_predictor.IsBarycentric != isBarycentric)
        {
            string name = Path.GetFileName(_predictor.Path);
            string conflict = $"has times at {Place(isBarycentric)}, and {name} is for {Place(!isBarycentric)}.";
            throw Error("InvalidPredictor", $"{conflict} Pass a predictor to match, or -Period.");
        }
    }

    private double[] Delays()
    {
        if (Header.IsDedispersed || Header.ChannelCount == 1)
        {
            return new double[Header.ChannelCount];
        }

        double measure = Header.DispersionMeasure
            ?? throw Lacks("DispersionMeasureRequired", "a dispersion measure", "-DispersionMeasure");
        double reference = Header.ReferenceFrequency;
        if (measure != 0 && !(reference > 0))
        {
            const string Remedy = "Pass -DispersionMeasure 0 if it already is.";
            throw Error("CorruptFile", $"gives no channel frequencies, so it cannot be dedispersed. {Remedy}");
        }

        return Array.ConvertAll(Header.Frequencies, frequency => Dispersion.Delay(measure, frequency, reference));
    }

    /// <summary>By default the largest power of two whose bins are no shorter than a sample.</summary>
    private int BinCount(double samplesPerTurn)
    {
        int bins = _options.BinCount ?? 1 << BitOperations.Log2((uint)Math.Min(samplesPerTurn, MostDefaultBins));
        Limits.Shape(_first.Path, _delays.Length, bins);
        if (bins > samplesPerTurn)
        {
            string shortage = Invariant($"has {samplesPerTurn:0.#} samples in a turn, fewer than its {bins} bins.");
            _group.Note(_first.Path, $"{shortage} Neighboring bins share their noise, so formal errors are too small.");
        }

        return bins;
    }

    /// <summary>The turns that are whole in every channel; null if there is none.</summary>
    private JoinedSource? Rows(double phase, int bins)
    {
        var parts = new List<JoinedPart>();
        foreach (SampleRun run in _runs)
        {
            double from = -_delays.Min();
            double to = run.Duration - _delays.Max();
            var clock = new TurnClock(_predictor, run.Start + -_lag, phase, from, to);
            if (clock.Count > 0)
            {
                var source = new CutSource(RowHeader(run, clock, bins), run, clock, _delays);
                RowTiming[] probes = [.. RowFile.ProbedRows(clock.Count).Select(source.Timing)];
                parts.Add(new JoinedPart(new RowFile(run.FirstFile.Path, source, probes), 0, 0));
            }
        }

        Limits.Count(_first.Path, "turns", Math.Max(1, parts.Sum(part => (long)part.Count)), Limits.Rows);
        return parts.Count > 0 ? new JoinedSource(parts) : null;
    }

    private ObservationHeader RowHeader(SampleRun run, TurnClock clock, int bins)
    {
        Turn first = clock.Start(0);
        return Header with
        {
            PulseCount = clock.Count,
            BinCount = bins,
            IsDedispersed = true,
            RowLayout = RowLayout.Aligned,
            HasPolarization = _hasPolarization,
            Period = _constantPeriod ?? first.Period,
            RowDuration = _constantPeriod ?? first.Period,
            Start = Header.Start is null ? null : run.Start + first.Time,
            EpochProblem = _epochProblem,
        };
    }

    private string Describe()
    {
        long samples = _runs.Sum(run => run.Count);
        string size = Invariant($"{samples} samples in {Header.ChannelCount} channel(s)");
        return $"search-mode data ({Header.Format}) of {size}";
    }

    private PulseStatesException TooShort(double period)
    {
        double longest = _runs.Max(run => run.Duration);
        double sweep = _delays.Max() - _delays.Min();
        string need = Invariant($"{period:G4} s, and {sweep:G4} s more for the dispersion sweep");
        return Error("TooShort", $"is {Describe()}, {longest:G4} s without a break. One whole pulse needs {need}.");
    }

    private PulseStatesException Lacks(string id, string what, string parameter) =>
        Error(id, $"is {Describe()}, which cannot be cut into pulses without {what}. Pass {parameter}.");

    private PulseStatesException Error(string id, FormattableString cause) => new(id, Invariant(cause), _first.Path);
}
