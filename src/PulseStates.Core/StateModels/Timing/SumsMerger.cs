using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Joins the results of pieces into that of their whole.</summary>
internal static class SumsMerger
{
    /// <summary>Seconds. After a longer gap a piece starts another observation, unless both were split from one.</summary>
    private const double LongestGap = 3600;

    /// <summary>The signal-to-noise ratio below which a piece has no phase of its own.</summary>
    private const double Seen = 7;

    /// <summary>Single pulses in a piece, below which its bias cannot be taken out well.</summary>
    private const int Short = 100;

    public static StateSums SumsOf(ClusterToa toa) => toa.Sums as StateSums ?? throw new PulseStatesException(
        "ModelRequired", "was timed without a model, so its clusters are its own and cannot be joined with others. Use Measure-ClusterToa -Model.", toa.Name);

    /// <summary>One result for each observation that the pieces come from, in order of time.</summary>
    public static IEnumerable<ClusterToa> Merge(IReadOnlyList<ClusterToa> pieces, RunContext context)
    {
        foreach (ClusterToa piece in pieces)
        {
            if (SumsOf(piece) is var sums && (sums.ModelId != pieces[0].ModelId || sums.Weighting != pieces[0].Weighting))
            {
                throw new PulseStatesException("ModelMismatch", $"was timed with another model or weighting than {pieces[0].Name}, so their sums cannot be added.", piece.Name);
            }
        }

        var observation = new List<ClusterToa>();
        foreach (ClusterToa piece in pieces.OrderBy(toa => HasClock(SumsOf(toa)) ? "" : SumsOf(toa).Origin, StringComparer.Ordinal)
            .ThenBy(toa => HasClock(SumsOf(toa)) ? SumsOf(toa).Frame.First.Epoch : default).ThenBy(toa => SumsOf(toa).FirstRow).ThenByDescending(toa => SumsOf(toa).Frame.RowCount))
        {
            if (observation.Count > 0 && !Continues(SumsOf(observation[^1]), SumsOf(piece)))
            {
                yield return Join(observation, context);
                observation.Clear();
            }

            observation.Add(piece);
        }

        if (observation.Count > 0)
        {
            yield return Join(observation, context);
        }
    }

    /// <summary>Some writers give every row the same time.</summary>
    public static bool HasClock(StateSums sums) =>
        sums.Header.Start is not null && sums.Frame.First.Period > 0 && (sums.Header.EpochProblem is null || sums.Frame.Last.Epoch - sums.Frame.First.Epoch > 0);

    public static bool Continues(StateSums earlier, StateSums later) => earlier.Origin == later.Origin
        || (HasClock(earlier) && HasClock(later) && earlier.Header.Telescope == later.Header.Telescope && earlier.Header.Backend == later.Header.Backend
            && later.Frame.First.Epoch - earlier.Frame.Last.Epoch <= LongestGap + earlier.Frame.Last.Duration);

    private static bool Overlap(StateSums earlier, StateSums later) => HasClock(earlier) && HasClock(later)
        ? later.Frame.First.Epoch - earlier.Frame.Last.Epoch < earlier.Frame.Last.Period / 2
        : later.FirstRow < earlier.FirstRow + earlier.Frame.RowCount;

    public static bool AreOtherChannelsOfSameRows(StateSums earlier, StateSums later) =>
        earlier.Frame.First.Epoch == later.Frame.First.Epoch && earlier.FirstRow == later.FirstRow && earlier.Frame.RowCount == later.Frame.RowCount
        && !earlier.Header.Frequencies.Intersect(later.Header.Frequencies).Any();

    private static ClusterToa Join(List<ClusterToa> pieces, RunContext outer)
    {
        // Each result carries its own warnings alone.
        RunContext context = outer.Apart();
        PulseStateModel model = pieces[0].Model!;
        List<StateSums> spans = [];
        List<ClusterToa> used = [];
        foreach (ClusterToa piece in pieces)
        {
            context.Token.ThrowIfCancellationRequested();
            StateSums sums = SumsOf(piece);
            if (spans.Count == 0 || !Overlap(spans[^1], sums))
            {
                spans.Add(sums);
            }
            else if (AreOtherChannelsOfSameRows(spans[^1], sums))
            {
                spans[^1] = SumsAdder.AddChannels(model, spans[^1], sums);
            }
            else
            {
                context.Warn($"{piece.Name}: a piece covers pulses that another already has, and is left out so that no pulse counts twice.");
                continue;
            }

            used.Add(piece);
        }

        StateSums whole = SumsAdder.AddRows(model, spans, HasClock(spans[0]));
        int inShortPieces = spans.Select(span => span.Frame.RowCount).Where(rows => rows is >= StretchCorrector.LeastRowsForStates and < Short).Sum();
        if (spans.Count > 1 && 2 * inShortPieces > spans.Sum(span => span.Frame.RowCount)
            && whole is { Weighting: StateWeighting.Calibrated, Header.IsSinglePulse: true } && model.Kind != StateModelKind.Conventional)
        {
            context.Warn(Invariant($"{whole.Name}: most of its pieces have fewer than {Short} pulses, so the result may differ from the whole's by more than its error. Use longer pieces."));
        }

        ClusterToa merged = StateToa.Build(model, whole with { Warnings = [.. whole.Warnings.Union(context.Warnings)] }, context);
        if (Disagree(used, merged))
        {
            context.Warn($"{merged.Name}: its pieces disagree by far more than their errors. They may be of different observations, or folded with a wrong period.");
        }

        return merged with { Warnings = [.. merged.Warnings.Union(context.Warnings)], Commands = [.. pieces[0].Commands, "Merge-ClusterToa"] };
    }

    /// <summary>Pieces that lie apart smear the profile, so that it holds less signal than they do.</summary>
    private static bool Disagree(List<ClusterToa> pieces, ClusterToa merged)
    {
        ProfileSum total = SumsOf(merged).Total();
        double[] template = merged.Model!.Windows.Template;
        double signal = total.Weight * TemplateFit.Of(total.Mean(), template).Scale * template.Max();
        bool isBright = pieces.Average(piece => piece.SignalToNoise) > Seen;
        return isBright && signal < 0.9 * SumsOf(merged).Blocks.Sum(block => block.Signal);
    }
}
