using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Timing;
using PulseStates.Core.Timing.Errors;
using PulseStates.Core.Timing.Wideband;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>
/// From sums to an arrival time: the conventional fit of the whole, plus the blocks' mean correction.
/// </summary>
internal sealed class StateToa
{
    private readonly PulseStateModel _model;
    private readonly StateSums _sums;
    private readonly ToaBuilder _builder;
    private readonly PortraitFit _fit;

    /// <summary>The band's total intensity, and the template's match to it.</summary>
    private readonly ProfileSum _total;
    private readonly TemplateFit _match;

    private StateToa(PulseStateModel model, StateSums sums, string label, RunContext context)
    {
        _model = model;
        _sums = sums;
        _builder = new ToaBuilder(sums.Header, SumsFit.Windows(model, sums), sums.Frame);
        _fit = SumsFit.Of(model, sums) ?? throw FitDoubts.NoSignal(label);
        _total = sums.Resolved is { } resolved ? BandCollapser.Total(_fit, resolved.Sum.PulseCount) : sums.Total();
        _match = FitDoubts.Fit(_total, _builder.Windows, label, context);
    }

    /// <param name="label">How messages name the data; by default the sums' name.</param>
    public static ClusterToa Build(PulseStateModel model, StateSums sums, RunContext context, string? label = null) =>
        new StateToa(model, sums, label ?? sums.Name, context).Build(label ?? sums.Name, context);

    private ClusterToa Build(string label, RunContext context)
    {
        ClusterToa paper = PaperFigures.Of(_model, _sums, _builder);
        PortraitEstimate conventional = Estimate(0, _ => 0, leastOfFormal: 1);
        bool isByPaper = _sums.Weighting == StateWeighting.Paper;
        PortraitEstimate estimate = isByPaper ? ByPaper(paper, conventional) : Calibrated(conventional);
        PulseToa toa = Arrival(estimate, paper.FormalError);

        // Both times are given at one frequency.
        double conventionalOffset = _builder.Offset(ConventionalShiftAt(estimate.Frequency));
        double deviation = ShapeMeter.Deviation(_model, _sums);
        Doubt(estimate, deviation, label, context);
        return new ClusterToa(toa)
        {
            Name = _sums.Name,
            Template = _model.TemplateName ?? $"model_{_model.Id}",
            Algorithm = _model.Algorithm,
            ClusterCount = _model.States.Count(state => state.Label != PulseClustering.NoiseLabel),
            Clusters = [.. paper.Clusters.Select(state => state with { Offset = state.Offset + conventionalOffset })],
            WeightedOffset = paper.WeightedOffset + conventionalOffset,
            Shift = paper.Shift,
            UnclusteredFormalError = conventional.Shift.FormalError * _builder.MicrosecondsPerBin,
            ConventionalOffset = conventionalOffset,
            ConventionalError = conventional.Shift.TotalError(_match, _total.Noise) * _builder.MicrosecondsPerBin,
            ShapeDeviation = double.IsFinite(deviation) ? deviation : null,
            CorrectedFraction = ModelErrors.CorrectedFraction(_model, _sums, _total.PulseCount),
            Weighting = _sums.Weighting,
            Warnings = [.. _sums.Warnings.Union(context.Warnings)],
            Model = _model,
            Sums = _sums,
        };
    }

    /// <summary>The fit plus a correction, with the errors that the blocks' influences on that sum give.</summary>
    /// <param name="correction">In bins.</param>
    /// <param name="part">A block's part in the correction, times the signal.</param>
    private PortraitEstimate Estimate(double correction, Func<BlockSum, double> part, double leastOfFormal)
    {
        // A block's part is counted about the mean, which matters where blocks differ in signal.
        double signal = _sums.Signal;
        double mean = _sums.Blocks.Sum(part) / signal;
        Pull Influence(BlockSum block) => new(
            Shift: (block.Pull + part(block) - mean * block.Signal) / signal,
            Dispersion: block.DispersionPull / signal,
            Share: block.Signal / signal);

        Pull[] influences = Array.ConvertAll(_sums.Blocks, Influence);
        var estimate = PortraitEstimate.Measure(_fit, influences, _total.PulseCount, correction, leastOfFormal);
        return estimate with { Shift = estimate.Shift with { RefitError = _sums.RefitError } };
    }

    private double ConventionalShiftAt(double frequency) =>
        _sums.Resolved is null ? _fit.Shift : _fit.Delay.At(_fit.Subbands.SweepAt(frequency));

    private PortraitEstimate Weighted(double correction, Func<BlockSum, double> part) =>
        Estimate(correction, part, ModelErrors.LeastOfFormal);

    private PortraitEstimate Calibrated(PortraitEstimate conventional)
    {
        double correction = _sums.Blocks.Sum(block => block.Calibrated) / _sums.Signal;
        bool hasWeights = _model.Kind != StateModelKind.Conventional;
        PortraitEstimate estimate = hasWeights ? Weighted(correction, block => block.Calibrated) : conventional;
        double error = ModelErrors.Of(_model, _sums, estimate.Shift, _total.PulseCount);
        return estimate with { Shift = estimate.Shift with { Error = error } };
    }

    private PortraitEstimate ByPaper(ClusterToa paper, PortraitEstimate conventional)
    {
        double correction = paper.WeightedOffset / _builder.MicrosecondsPerBin;
        return double.IsFinite(correction) ? Weighted(correction, block => block.Paper) : conventional;
    }

    /// <param name="paperError">In µs; NaN if no state has a signal.</param>
    private PulseToa Arrival(PortraitEstimate estimate, double paperError)
    {
        OffsetEstimate shift = estimate.Shift;
        double formalError = paperError / _builder.MicrosecondsPerBin;

        // The paper's error is that of total intensity, and says nothing of a fit to four Stokes parameters.
        bool hasPaperError = double.IsFinite(formalError) && !_model.IsPolarized;
        shift = hasPaperError ? shift with { FormalError = formalError } : shift;
        PulseToa toa = _sums.Resolved is null
            ? _builder.Build(shift, _match, _total)
            : _builder.Build(_fit, estimate with { Shift = shift }, _match, _total);
        bool usesPrior = _sums.Weighting == StateWeighting.Calibrated && _model.Calibration.Errors is not null;
        bool isFromTraining = usesPrior && shift.BlockLength == 0;
        return isFromTraining ? toa with { ErrorKind = ToaErrorKind.Modelled } : toa;
    }

    private void Doubt(PortraitEstimate estimate, double shapeDeviation, string label, RunContext context)
    {
        string[] differences = [.. ModelMatch.Differences(_model, _sums, _total.PulseCount, shapeDeviation)];
        if (differences.Length > 0)
        {
            context.Warn($"{label}: is unlike the model's training data: {string.Join("; ", differences)}. "
                + "Its arrival time may be biased; compare it with ConventionalOffset.");
        }

        bool asksDispersion = _model.IsWideband && _fit.Subbands.Count > 1;
        if (asksDispersion && DispersionDoubts.Of(_sums.Header, _fit, estimate) is { } doubt)
        {
            context.Warn($"{label}: {doubt}");
        }

        if (_sums.Diagnostics.UncorrectedRows is > 0 and var rows)
        {
            context.Verbose(Invariant($"{label}: {rows} of {_total.PulseCount} rows are too faint for the model, ")
                + "too unlike its training data or in too short a piece, and are timed conventionally.");
        }
    }
}
