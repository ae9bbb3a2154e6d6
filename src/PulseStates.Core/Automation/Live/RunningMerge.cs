using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Automation.Live;

/// <summary>Adds pieces to their observations' sums as they come. The memory that an observation takes has a bound.</summary>
/// <param name="saved">The runs of a checkpoint.</param>
internal sealed class RunningMerge(IEnumerable<ClusterToa[]> saved)
{
    /// <summary>Past so many runs the oldest gap is closed, and a piece that comes later still can no longer fill it.</summary>
    private const int MostRuns = 16;

    /// <summary>[observation]: the sums of each unbroken run of its pulses, in order.</summary>
    private readonly List<List<ClusterToa>> _observations = [.. saved.Select(runs => runs.ToList())];
    private readonly HashSet<string> _doubts = [];

    public IEnumerable<ClusterToa[]> Runs => _observations.Select(runs => runs.ToArray());

    /// <summary>The result of each observation as it stands.</summary>
    public IEnumerable<ClusterToa> Results(RunContext context) => _observations.Select(runs => Result(runs, context));

    /// <summary>The result so far of the piece's observation; null if the piece adds nothing.</summary>
    public ClusterToa? Add(ClusterToa piece, RunContext context)
    {
        StateSums sums = SumsMerger.SumsOf(piece);
        if (_observations is [[var first, ..], ..] && (first.ModelId != piece.ModelId || first.Weighting != piece.Weighting))
        {
            throw new PulseStatesException("ModelMismatch", $"was timed with another model or weighting than the sums so far, which begin with {first.Name}.", piece.Name);
        }

        List<ClusterToa> runs = _observations.FindLast(others => others.Any(run => BelongTogether(SumsMerger.SumsOf(run), sums))) ?? [];
        ClusterToa[] fresh = Coverage.Beyond(piece, runs.Select(SumsMerger.SumsOf), context);
        if (fresh.Length == 0)
        {
            Doubt("Pieces whose pulses are already in the sums are left out, so that no pulse counts twice.", context);
            return null;
        }

        if (runs.Count == 0)
        {
            _observations.Add(runs);
        }

        foreach (ClusterToa part in fresh)
        {
            // Without its observation, a piece holds on to no file and no sample.
            Insert(runs, part with { Observation = null }, context.Quiet());
        }

        return Result(runs, context);
    }

    private static bool BelongTogether(StateSums a, StateSums b) => a.Frame.First.Epoch - b.Frame.First.Epoch <= 0 ? SumsMerger.Continues(a, b) : SumsMerger.Continues(b, a);

    /// <summary>The newest piece stays by itself until another comes, since the same rows may yet come in other channels.</summary>
    private static void Insert(List<ClusterToa> runs, ClusterToa piece, RunContext context)
    {
        StateSums sums = SumsMerger.SumsOf(piece);
        if (runs.FindIndex(run => SumsMerger.AreOtherChannelsOfSameRows(SumsMerger.SumsOf(run), sums)) is >= 0 and var same)
        {
            runs[same] = SumsMerger.Merge([runs[same], piece], context).Single() with { Commands = piece.Commands };
            return;
        }

        for (int i = 1; i < runs.Count; i++)
        {
            if (Coverage.Adjoin(SumsMerger.SumsOf(runs[i - 1]), SumsMerger.SumsOf(runs[i])))
            {
                Fuse(runs, i--, context);
            }
        }

        runs.Insert(runs.Count(run => IsBefore(SumsMerger.SumsOf(run), sums)), piece);
        if (runs.Count > MostRuns)
        {
            Fuse(runs, 1, context);
        }
    }

    private static void Fuse(List<ClusterToa> runs, int later, RunContext context)
    {
        runs[later - 1] = SumsMerger.Merge([runs[later - 1], runs[later]], context).Single() with { Commands = runs[later].Commands };
        runs.RemoveAt(later);
    }

    private static bool IsBefore(StateSums a, StateSums b) => SumsMerger.HasClock(a) ? a.Frame.First.Epoch - b.Frame.First.Epoch < 0 : a.FirstRow < b.FirstRow;

    private ClusterToa Result(List<ClusterToa> runs, RunContext context) =>
        SumsMerger.Merge(runs, new RunContext { Token = context.Token, OnWarning = text => Doubt(text, context) }).Single() with { RunningId = runs };

    /// <summary>Each kind of doubt is told once, though its figures move with every piece.</summary>
    private void Doubt(string text, RunContext context)
    {
        if (_doubts.Add(string.Concat(text.Where(char.IsLetter))))
        {
            context.Warn(text);
        }
    }
}
