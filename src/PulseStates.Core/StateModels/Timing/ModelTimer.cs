using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Times an observation with a model, in one pass and constant memory.</summary>
internal static class ModelTimer
{
    public static ClusterToa Measure(PulseObservation observation, PulseStateModel model, StateWeighting weighting, RunContext context)
    {
        ModelMatch.Check(model, observation);
        ToaBuilder.CheckPeriod(observation);
        PulseLocation location = Locate(observation, model, context);
        PulsePass pass = PulsePass.AsAsked(observation, location, context);
        using var summer = new StretchSummer(model, observation.Header, pass.Cells is not null, 1 / (location.Scale * model.Windows.Template.Max()));
        TimingFrame frame = pass.Run(summer.Add, context).Frame;
        ProfileSum total = summer.Conventional.Total;
        if (total.PulseCount == 0)
        {
            throw Requirements.LiveData(observation);
        }

        TemplateFit fit = FitDoubts.Fit(total, location.Windows, observation.Label, context.Quiet());
        ToaBuilder.CheckOffPulse(observation, location.Windows, total, context);
        double signal = total.Weight * fit.Scale * model.Windows.Template.Max();
        BlockSum[] blocks = [.. summer.Conventional.Blocks(fit, location.Windows.Template)
            .Zip(summer.Corrections, (block, corrections) => new BlockSum(block.Rows, block.Share * signal, block.Pull * signal, corrections.Calibrated, corrections.Paper))
            .Where(block => block.Rows > 0)];
        RowAnchor[] anchors = [new(0, frame.First), new(frame.RowCount / 2, frame.Middle), new(frame.RowCount - 1, frame.Last)];
        var (whole, firstRow) = (observation, 0);
        for (; whole.Piece is { } piece; whole = piece.Whole)
        {
            firstRow += piece.FirstPulse;
        }

        var sums = new StateSums(
            model.Id, weighting, observation.Name, Invariant($"{whole.Label} {whole.StartMjd} {whole.PulseCount}"), firstRow, observation.Header, frame, location.Windows.Turn,
            summer.States, blocks, [.. anchors.DistinctBy(anchor => anchor.Row)], summer.Tally, [.. observation.Warnings.Union(context.Warnings)]);
        string command = weighting == StateWeighting.Paper ? "Measure-ClusterToa -Model $model -Weighting Paper" : "Measure-ClusterToa -Model $model";
        return StateToa.Build(model, sums, context, observation.Label) with { Observation = observation, Commands = [.. observation.Commands, command] };
    }

    /// <summary>A piece may be too faint to find the pulse in, and takes the phase that was found in its whole.</summary>
    private static PulseLocation Locate(PulseObservation observation, PulseStateModel model, RunContext context)
    {
        if (observation.Piece?.Location is not { } known)
        {
            return PulseSurvey.Locate(observation, model.Windows, context);
        }

        TemplateFit fit = TemplateFit.Of(known.Windows.Template, model.Windows.Template);
        int turn = Circular.Index(known.Windows.Turn - (int)Math.Round(fit.Shift), model.BinCount);
        return known with { Windows = model.Windows with { Source = observation.Source, Turn = turn }, Scale = known.Scale * Math.Abs(fit.Scale) };
    }
}
