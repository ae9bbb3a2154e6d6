using PulseStates.Core.Reduction;

namespace PulseStates.Core.Automation;

/// <summary>Some rows of an observation, for a model to time as it would within the whole.</summary>
internal static class Stretch
{
    /// <summary>The error of rows that hold nothing to time. Within the whole they would be no fault.</summary>
    public const string AllFlagged = "NoUsableData";

    public static PulseObservation Of(PulseObservation whole, PulseStateModel model, int first, int count, RunContext context)
    {
        PulseLocation location = whole.Piece?.Location ?? PulseSurvey.Locate(whole, model.Windows, context);
        PulseObservation piece = ObservationSplitter.Cut(whole, location, first, count, whole.ChannelCount, context).Single();
        return whole.Steps.Normalization is { TimeCellCount: { } cells } step
            ? piece with { Steps = piece.Steps with { Normalization = step with { TimeCellCount = Math.Max(1, (int)Math.Round((double)cells * count / whole.PulseCount)) } } }
            : piece;
    }
}
