using PulseStates.Core.StateModels.Timing;
using static PulseStates.Core.StateModels.Timing.SumsMerger;

namespace PulseStates.Core.Automation.Live;

/// <summary>Adds pieces to their observations' sums as they come, in bounded memory for each observation.</summary>
/// <param name="saved">The runs of a checkpoint.</param>
internal sealed class RunningMerge(IEnumerable<ClusterToa[]> saved)
{
    /// <summary>Past so many runs the oldest gap is closed, and a later piece can no longer fill it.</summary>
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
        StateSums sums = SumsOf(piece);
        CheckModel(piece);
        List<ClusterToa> runs = _observations.FindLast(own => own.Any(run => BelongTogether(SumsOf(run), sums))) ?? [];
        ClusterToa[] fresh = Coverage.Beyond(piece, runs.Select(SumsOf), context);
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

    private static bool BelongTogether(StateSums a, StateSums b) =>
        a.Frame.First.Epoch - b.Frame.First.Epoch <= 0 ? Continues(a, b) : Continues(b, a);

    private static bool IsBefore(StateSums a, StateSums b) =>
        HasClock(a) ? a.Frame.First.Epoch - b.Frame.First.Epoch < 0 : a.FirstRow < b.FirstRow;

    /// <summary>The newest piece stays apart until the next, since its rows may yet come in other channels.</summary>
    private static void Insert(List<ClusterToa> runs, ClusterToa piece, RunContext context)
    {
        StateSums sums = SumsOf(piece);
        int sameRows = runs.FindIndex(run => AreOtherChannelsOfSameRows(SumsOf(run), sums));
        if (sameRows >= 0)
        {
            runs[sameRows] = Sum(runs[sameRows], piece, context);
            return;
        }

        FuseAdjoining(runs, context);
        runs.Insert(runs.Count(run => IsBefore(SumsOf(run), sums)), piece);
        if (runs.Count > MostRuns)
        {
            Fuse(runs, 1, context);
        }
    }

    private static void FuseAdjoining(List<ClusterToa> runs, RunContext context)
    {
        int later = 1;
        while (later < runs.Count)
        {
            if (Coverage.Adjoin(SumsOf(runs[later - 1]), SumsOf(runs[later])))
            {
                Fuse(runs, later, context);
            }
            else
            {
                later++;
            }
        }
    }

    /// <summary>Makes one run of a run and the one before it.</summary>
    private static void Fuse(List<ClusterToa> runs, int later, RunContext context)
    {
        runs[later - 1] = Sum(runs[later - 1], runs[later], context);
        runs.RemoveAt(later);
    }

    private static ClusterToa Sum(ClusterToa earlier, ClusterToa later, RunContext context) =>
        Merge([earlier, later], context).Single() with { Commands = later.Commands };

    private void CheckModel(ClusterToa piece)
    {
        const string Cause = "was timed with another model or weighting than the sums so far";
        ClusterToa first = _observations.FirstOrDefault()?.FirstOrDefault() ?? piece;
        if (first.ModelId != piece.ModelId || first.Weighting != piece.Weighting)
        {
            throw new PulseStatesException("ModelMismatch", $"{Cause}, which begin with {first.Name}.", piece.Name);
        }
    }

    private ClusterToa Result(List<ClusterToa> runs, RunContext context)
    {
        var doubting = new RunContext { Token = context.Token, OnWarning = text => Doubt(text, context) };
        return Merge(runs, doubting).Single() with { RunningId = runs };
    }

    /// <summary>Each kind of doubt is told once, though its figures move with every piece.</summary>
    private void Doubt(string text, RunContext context)
    {
        if (_doubts.Add(string.Concat(text.Where(char.IsLetter))))
        {
            context.Warn(text);
        }
    }
}
