using System.Numerics;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Joining;
using PulseStates.Core.Formats.Predictors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Search;

/// <summary>Settles how an observation's samples become rows: the predictor, the delays, the bins and the phase of the cut.</summary>
internal sealed class PulseCutter
{
    private const int MostDefaultBins = 1024;

    private readonly FileGroup _group;
    private readonly List<SampleRun> _runs;
    private readonly ImportOptions _options;
    private readonly SampleFile _first;
    private readonly double[] _delays;
    private readonly PhasePredictor _predictor;

    /// <summary>Seconds by which the reference frequency lags the predictor's.</summary>
    private readonly double _lag;
    private readonly double? _constantPeriod;
    private readonly string? _epochProblem;

    public PulseCutter(FileGroup group, List<SampleRun> runs, GivenValues given)
    {
        (_group, _runs, _options, _first) = (group, runs, given.Options, runs[0].FirstFile);
        ObservationHeader header = _first.Header;
        PhasePredictor? predictor = given.Predictor ?? (_options.Period is null ? _first.Predictor : null);
        _epochProblem = header.EpochProblem;
        _constantPeriod = _options.Period ?? (header.Start is null ? predictor?.NominalPeriod : null);
        if (_constantPeriod is null && predictor is null)
        {
            var warnings = new List<string>();
            _constantPeriod = given.EphemerisPeriod(header.Start, warnings) ?? throw Lacks("PeriodRequired", "a period", "-Polyco or -Period");
            warnings.ForEach(warning => group.Note(_first.Path, warning));
            _epochProblem ??= GivenValues.BarycentricPeriod;
        }

        _delays = Delays(header);
        if (_constantPeriod is { } period)
        {
            // Phase 0 is the first sample of the channel that the pulse reaches first, so that no whole turn is lost.
            _predictor = PhasePredictor.Constant(_first.Path, runs[0].Start + -_delays.Min(), period);
            return;
        }

        _predictor = predictor!;
        if (_predictor.IsBarycentric != (header.EpochProblem == RowFile.Barycentric))
        {
            (string data, string other) = _predictor.IsBarycentric ? ("a telescope", "the barycentre") : ("the barycentre", "a telescope");
            throw Error("InvalidPredictor", $"has times at {data}, and {Path.GetFileName(_predictor.Path)} is for {other}. Pass a predictor to match, or -Period.");
        }

        _lag = Dispersion.Delay(header.DispersionMeasure ?? 0, header.ReferenceFrequency, _predictor.FrequencyAt(runs[0].Start));
    }

    public IPulseSource Cut(RunContext context)
    {
        double period = _constantPeriod ?? _predictor.At(_runs[0].Start).Period, samples = period / _first.SampleTime * (1 + 1e-9);
        if (samples < 2)
        {
            throw Error("InvalidSetting", $"has samples of {_first.SampleTime:G6} s, too long for a period of {period:G6} s.");
        }

        int bins = _options.BinCount ?? 1 << BitOperations.Log2((uint)Math.Min(samples, MostDefaultBins));
        Limits.Shape(_first.Path, _delays.Length, bins);
        if (bins > samples)
        {
            _group.Note(_first.Path, Invariant($"has {samples:0.#} samples in a turn, fewer than its {bins} bins. Neighboring bins share their noise, so formal errors are too small."));
        }

        IPulseSource? rows = Rows(_options.StartPhase ?? 0, bins);
        if (_options.StartPhase is null && rows is not null && QuietPhase.Find(Rows(0, Math.Min(bins, QuietPhase.Bins))!, samples, context) is > 0 and var phase)
        {
            context.Verbose(Invariant($"{_first.Path}: has its pulse near phase 0, and is cut into rows at phase {phase}."));
            rows = Rows(phase, bins) ?? rows;
        }

        return rows ?? throw Error(
            "TooShort",
            $"is {Describe()}, {_runs.Max(run => run.Duration):G4} s without a break. One whole pulse needs {period:G4} s, and {_delays.Max() - _delays.Min():G4} s more for the dispersion sweep.");
    }

    /// <summary>Null if no run holds a whole turn.</summary>
    private JoinedSource? Rows(double phase, int bins)
    {
        var parts = new List<JoinedPart>();
        foreach (SampleRun run in _runs)
        {
            var clock = new TurnClock(_predictor, run.Start + -_lag, phase, -_delays.Min(), run.Duration - _delays.Max());
            if (clock.Count == 0)
            {
                continue;
            }

            (double time, double period) = clock.Start(0);
            ObservationHeader header = _first.Header with
            {
                PulseCount = clock.Count,
                BinCount = bins,
                IsDedispersed = true,
                Period = _constantPeriod ?? period,
                RowDuration = _constantPeriod ?? period,
                Start = _first.Header.Start is null ? null : run.Start + time,
                EpochProblem = _epochProblem,
            };
            var source = new CutSource(header, run, clock, _delays);
            parts.Add(new JoinedPart(new RowFile(run.FirstFile.Path, source, [.. RowFile.ProbedRows(clock.Count).Select(source.Timing)]), 0, 0));
        }

        Limits.Count(_first.Path, "turns", Math.Max(1, parts.Sum(part => (long)part.Count)), Limits.Rows);
        return parts.Count > 0 ? new JoinedSource(parts) : null;
    }

    private double[] Delays(ObservationHeader header)
    {
        if (header.IsDedispersed || header.ChannelCount == 1)
        {
            return new double[header.ChannelCount];
        }

        double measure = header.DispersionMeasure ?? throw Lacks("DispersionMeasureRequired", "a dispersion measure", "-DispersionMeasure");
        return measure == 0 || header.ReferenceFrequency > 0
            ? Array.ConvertAll(header.Frequencies, frequency => Dispersion.Delay(measure, frequency, header.ReferenceFrequency))
            : throw Error("CorruptFile", $"gives no channel frequencies, so it cannot be dedispersed. Pass -DispersionMeasure 0 if it already is.");
    }

    private string Describe() => Invariant($"search-mode data ({_first.Header.Format}) of {_runs.Sum(run => run.Count)} samples in {_first.Header.ChannelCount} channel(s)");

    private PulseStatesException Lacks(string id, string what, string parameter) =>
        Error(id, $"is {Describe()}, which cannot be cut into pulses without {what}. Pass {parameter}.");

    private PulseStatesException Error(string id, FormattableString cause) => new(id, Invariant(cause), _first.Path);
}
