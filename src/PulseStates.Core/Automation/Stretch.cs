using PulseStates.Core.Reduction;

namespace PulseStates.Core.Automation;

/// <summary>Rows that follow each other, counted from 0.</summary>
internal readonly record struct RowRange(int First, int Count)
{
    /// <summary>The row after the last.</summary>
    internal int End => First + Count;
}

/// <summary>Some rows of an observation, for a model to time as it would within the whole.</summary>
internal static class Stretch
{
    /// <summary>The error of rows that hold nothing to time. Within the whole they would be no fault.</summary>
    public const string AllFlagged = "NoUsableData";

    /// <param name="source">The whole observation, or those of its files that hold the rows.</param>
    /// <param name="wholeCount">The rows of the whole, among which its time cells are shared.</param>
    public static PulseObservation Of(
        PulseObservation source, RowRange rows, int wholeCount, PulseStateModel model, RunContext context)
    {
        PulseLocation location = source.Piece?.Location ?? PulseSurvey.Locate(source, model.Windows, context);
        PulseObservation piece =
            ObservationSplitter.Cut(source, location, rows.First, rows.Count, source.ChannelCount, context).Single();
        if (source.Steps.Normalization is not { TimeCellCount: int wholeCells } normalization)
        {
            return piece;
        }

        int cells = Math.Max(1, (int)Math.Round((double)wholeCells * rows.Count / wholeCount));
        return piece with { Steps = piece.Steps with { Normalization = normalization with { TimeCellCount = cells } } };
    }
}
