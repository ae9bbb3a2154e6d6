using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.Timing;
using PulseStates.Core.Timing.Errors;
using PulseStates.Core.Timing.Wideband;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Times an observation with a model, in one pass and constant memory.</summary>
internal static class ModelTimer
{
    public static ClusterToa Measure(
        PulseObservation observation, PulseStateModel model, StateWeighting weighting, RunContext context)
    {
        ModelMatch.Check(model, observation);
        ToaBuilder.CheckPeriod(observation);
        StateSums sums = SumAtItsDispersion(observation, model, context) with { Weighting = weighting };
        sums = sums with { Warnings = [.. observation.Warnings.Union(context.Warnings)] };

        string option = weighting == StateWeighting.Paper ? " -Weighting Paper" : "";
        string command = $"Measure-ClusterToa -Model $model{option}";
        ClusterToa toa = StateToa.Build(model, sums, context, observation.Label);
        return toa with { Observation = observation, Commands = [.. observation.Commands, command] };
    }

    /// <summary>
    /// A DM so far from the stated one that it smears the sub-bands needs a second pass, which takes it out.
    /// </summary>
    private static StateSums SumAtItsDispersion(PulseObservation observation, PulseStateModel model, RunContext context)
    {
        // What a wrong DM makes a pass warn of does not hold for the next.
        RunContext held = context.Unheard();
        bool mayRepeat = model.IsWideband && observation.Piece is null;
        (StateSums sums, PortraitFit fit) = Sum(observation, model, mayRepeat ? held : context);
        if (!mayRepeat || !PortraitPass.IsFarOff(fit, observation.ChannelCount))
        {
            Array.ForEach(held.Warnings, context.Warn);
            return sums;
        }

        double added = fit.Delay.Dispersion;
        string difference = Invariant($"{added:+0.#####;-0.#####}");
        context.Verbose($"{observation.Label}: its DM is {difference} from the stated one; reading it again.");
        StateSums again = Sum(PortraitPass.Redispersed(observation, added), model, context).Sums;
        SubbandSums dispersed = Dispersed(again, added, fit.Subbands.BinsPerSecond);
        return again with { Header = sums.Header, Frame = sums.Frame, Resolved = dispersed };
    }

    /// <summary>With a DM's delays put back, so that all stored sums are dedispersed by their header's DM.</summary>
    private static SubbandSums Dispersed(StateSums sums, double dispersionMeasure, double binsPerSecond)
    {
        SubbandSums resolved = sums.Resolved!;
        PortraitSum sum = resolved.Sum;
        var dispersed = new PortraitSum(sum.Resolution, sum.BinCount) { PulseCount = sum.PulseCount };
        for (int subband = 0; subband < resolved.Subbands.Length; subband++)
        {
            double frequency = resolved.Subbands[subband].Frequency;
            double delay = binsPerSecond * Dispersion.Delay(dispersionMeasure, frequency, sums.Frame.Reference);
            foreach (var (target, part) in dispersed.Parts[subband].Zip(resolved.Sum.Parts[subband]))
            {
                target.Add(part, delay);
            }
        }

        return resolved with { Sum = dispersed };
    }

    private static (StateSums Sums, PortraitFit Fit) Sum(
        PulseObservation observation, PulseStateModel model, RunContext context)
    {
        // The pass feeds the conventional sums and the model's stretches alike.
        ObservationHeader header = observation.Header;
        PulseLocation location = ModelPass.Locate(observation, model.Windows, context);
        ModelPortrait? held = model.Calibration.Portrait;
        PortraitModel? portrait = held is null ? null : new PortraitModel(held, location.Windows, header);
        PulsePass pass = ModelPass.Of(observation, location, portrait, context);
        double flux = pass.Cells is null && portrait is null ? location.Scale : 1;
        double peak = model.Windows.Template.Max();
        using var conventional = new ConventionalSums(observation.PulseCount, header.BinCount, portrait?.Resolution);
        using var summer = new StretchSummer(model, header, conventional, scale: 1 / (flux * peak));
        using var cutter = new StretchCutter(pass, portrait, model.Calibration.StretchLength, summer.Add);
        void Add(PulseBatch batch)
        {
            conventional.Add(batch);
            cutter.Add(batch);
        }

        PulsePass.Result result = pass.Run(Add, context);
        if (conventional.Sum.PulseCount == 0)
        {
            throw Requirements.LiveData(observation);
        }

        // Each block's pull on the conventional fit of the whole goes beside its correction.
        Subbands subbands = Subbands.Of(header, pass.Resolution.SubbandCount, result.SubbandFrequencies);
        SubbandSums? resolved = portrait is null ? null : new SubbandSums(conventional.Sum, subbands.Parts);
        PortraitFit fit = SumsFit.Of(model, header, location.Windows, resolved, conventional.Total)
            ?? throw FitDoubts.NoSignal(observation.Label);
        double signal = SignalOf(fit, conventional.Sum) * peak;
        IEnumerable<BlockSum> live = summer.Blocks.Where(block => block.Rows > 0);
        BlockSum[] blocks = [.. live.Zip(conventional.Pulls(fit), (block, pull) => block with
        {
            Signal = signal * pull.Share,
            Pull = signal * pull.Shift,
            DispersionPull = signal * pull.Dispersion,
        })];

        double refitError = Refit(conventional, fit, observation, context);
        (string origin, int firstRow) = OriginOf(observation);
        var sums = new StateSums(
            model.Id, StateWeighting.Calibrated, observation.Name, origin, firstRow, header, result.Frame,
            location.Windows.Turn, summer.States, blocks, AnchorsOf(result.Frame), summer.Diagnostics, Warnings: []);
        return (sums with { Resolved = resolved, Described = summer.Described, RefitError = refitError }, fit);
    }

    /// <summary>Σ weight·flux, for a template of the model's own height.</summary>
    private static double SignalOf(PortraitFit fit, PortraitSum sum) =>
        fit.Data.Live.Sum(subband => sum.Parts[subband][0].Weight * fit.Responses[subband].Gain);

    /// <summary>The checks that need the blocks' profiles, which the sums do not keep.</summary>
    private static double Refit(
        ConventionalSums sums, PortraitFit fit, PulseObservation observation, RunContext context)
    {
        bool isBandAverage = sums.Resolution == Resolution.BandAverage;
        ProfileSum total = isBandAverage ? sums.Total : BandCollapser.Total(fit, sums.Sum.PulseCount);
        BlockProfiles groups = isBandAverage ? sums.Groups() : sums.Groups(fit);
        PulseWindows windows = fit.Templates.Windows;
        TemplateFit match = TemplateFit.Of(total.Mean(), windows.Template);
        return FitDoubts.Refit(groups, total, match, windows, observation, context);
    }

    private static RowAnchor[] AnchorsOf(TimingFrame frame)
    {
        int rows = frame.RowCount;
        RowAnchor[] anchors = [new(0, frame.First), new(rows / 2, frame.Middle), new(rows - 1, frame.Last)];
        return [.. anchors.DistinctBy(anchor => anchor.Row)];
    }

    /// <summary>A name for the observation that a piece was split from, and the piece's first row in it.</summary>
    private static (string Origin, int FirstRow) OriginOf(PulseObservation observation)
    {
        int firstRow = 0;
        while (observation.Piece is { } piece)
        {
            firstRow += piece.FirstPulse;
            observation = piece.Whole;
        }

        return (Invariant($"{observation.Label} {observation.StartMjd} {observation.PulseCount}"), firstRow);
    }
}
