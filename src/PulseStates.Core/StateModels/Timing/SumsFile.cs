using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Storage;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>A model's result as JSON, from which it can be made again and merged with no pulse at hand.</summary>
internal static class SumsFile
{
    private const string FormatName = "PulseStates state sums";

    /// <summary>Version 2 only adds values, which version 1 reads as absent.</summary>
    private const int Version = 2;

    public static string Write(ClusterToa toa) =>
        StoredJson.Write(new Content(FormatName, Version, SumsMerger.SumsOf(toa)));

    /// <param name="path">Named in errors.</param>
    public static ClusterToa Read(string text, PulseStateModel model, string? path, RunContext context)
    {
        StateSums sums = StoredJson.Read<Content>(text, FormatName, Version, "InvalidCheckpoint", path).Sums;
        if (sums.ModelId != model.Id)
        {
            string reason = $"was made with the model {sums.ModelId}, and this one is {model.Id}.";
            throw new PulseStatesException("ModelMismatch", reason, path);
        }

        return HasSoundFrame(sums, model) && HasSoundProfiles(sums, model)
            ? StateToa.Build(model, sums, context)
            : throw new PulseStatesException("InvalidCheckpoint", "is damaged: its sums do not fit their model.", path);
    }

    private static bool HasSoundFrame(StateSums sums, PulseStateModel model) =>
        sums.Header is { ChannelCount: > 0, Period: > 0, TurnFraction: > 0 }
        && sums.Header.BinCount == model.BinCount
        && sums.Turn == Circular.Index(sums.Turn, model.BinCount)
        && sums is { Blocks.Length: > 0, Anchors.Length: > 0, Frame.RowCount: > 0 }
        && sums.Warnings.All(warning => warning is not null);

    private static bool HasSoundProfiles(StateSums sums, PulseStateModel model)
    {
        bool IsProfile(ProfileSum? profile) => profile?.Sum.Length == model.BinCount;
        int stokesCount = model.IsPolarized ? 4 : 1;
        bool IsWhole(SubbandSums resolved) => resolved.Subbands.Length > 0
            && resolved.Sum.IsWhole(new Resolution(resolved.Subbands.Length, stokesCount), model.BinCount);

        bool hasPortrait = model.Calibration.Portrait is not null;
        return sums.States.Length == model.StateCount
            && sums.States.All(IsProfile)
            && (sums.Described is null || IsProfile(sums.Described))
            && (sums.Resolved is null ? !hasPortrait : hasPortrait && IsWhole(sums.Resolved));
    }

    private sealed record Content(string Format, int FormatVersion, StateSums Sums);
}
