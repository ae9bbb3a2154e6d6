using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>A model's result as JSON, from which it can be made again and merged with no pulse at hand.</summary>
internal static class SumsFile
{
    private const string FormatName = "PulseStates state sums";
    private const int Version = 1;

    public static string Write(ClusterToa toa) => StoredJson.Write(new Content(FormatName, Version, SumsMerger.SumsOf(toa)));

    /// <param name="path">Named in errors.</param>
    public static ClusterToa Read(string text, PulseStateModel model, string? path, RunContext context)
    {
        StateSums sums = StoredJson.Read<Content>(text, FormatName, Version, "InvalidCheckpoint", path).Sums;
        if (sums.ModelId != model.Id)
        {
            throw new PulseStatesException("ModelMismatch", $"was made with the model {sums.ModelId}, and this one is {model.Id}.", path);
        }

        bool isSound = sums.Header is { ChannelCount: > 0, Period: > 0, TurnFraction: > 0 } && sums.Header.BinCount == model.BinCount && sums.Turn == Circular.Index(sums.Turn, model.BinCount)
            && sums.States.Length == model.StateCount && sums.States.All(state => state?.Sum.Length == model.BinCount)
            && sums.Blocks.Length > 0 && sums.Anchors.Length > 0 && sums.Frame.RowCount > 0 && sums.Warnings.All(warning => warning is not null);
        return isSound ? StateToa.Build(model, sums, context) : throw new PulseStatesException("InvalidCheckpoint", "is damaged: its sums do not fit their model.", path);
    }

    private sealed record Content(string Format, int FormatVersion, StateSums Sums);
}
