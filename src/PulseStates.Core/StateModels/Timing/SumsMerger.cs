using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Joins the results of pieces into that of their whole.</summary>
internal static class SumsMerger
{
    /// <summary>
    /// Seconds. After a longer gap a piece starts another observation, unless both were split from one.
    /// </summary>
    private const double LongestGap = 3600;

    /// <summary>The signal-to-noise ratio below which a piece has no phase of its own.</summary>
    private const double Seen = 7;

    /// <summary>Single pulses in a piece, below which its bias cannot be taken out well.</summary>
    private const int Short = 100;

    public static StateSums SumsOf(ClusterToa toa) => toa.Sums as StateSums ?? throw new PulseStatesException(
        "ModelRequired",
        "was timed without a model, so its clusters are its own and cannot be joined with others. "
            + "Use Measure-ClusterToa -Model.",
        toa.Name);

    /// <summary>One result for each observation that the pieces come from, in order of time.</summary>
    public static IEnumerable<ClusterToa> Merge(IReadOnlyList<ClusterToa> pieces, RunContext context)
    {
        CheckOneModel(pieces);
        var observation = new List<ClusterToa>();
        foreach (ClusterToa piece in InOrder(pieces))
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
    public static bool HasClock(StateSums sums)
    {
        bool advances = sums.Header.EpochProblem is null || sums.Frame.Last.Epoch - sums.Frame.First.Epoch > 0;
        return sums.Header.Start is not null && sums.Frame.First.Period > 0 && advances;
    }

    public static bool Continues(StateSums earlier, StateSums later)
    {
        bool isSameTelescope = earlier.Header.Telescope == later.Header.Telescope;
        bool isSameSetUp = isSameTelescope && earlier.Header.Backend == later.Header.Backend;
        double gap = later.Frame.First.Epoch - earlier.Frame.Last.Epoch;
        bool isSoonAfter = gap <= LongestGap + earlier.Frame.Last.Duration;
        return earlier.Origin == later.Origin || (HasClock(earlier) && HasClock(later) && isSameSetUp && isSoonAfter);
    }

    public static bool AreOtherChannelsOfSameRows(StateSums earlier, StateSums later) =>
        earlier.Frame.First.Epoch == later.Frame.First.Epoch
        && earlier.FirstRow == later.FirstRow
        && earlier.Frame.RowCount == later.Frame.RowCount
        && !earlier.Header.Frequencies.Intersect(later.Header.Frequencies).Any();

    private static void CheckOneModel(IReadOnlyList<ClusterToa> pieces)
    {
        foreach (ClusterToa piece in pieces)
        {
            StateSums sums = SumsOf(piece);
            if (sums.ModelId != pieces[0].ModelId || sums.Weighting != pieces[0].Weighting)
            {
                string reason = $"was timed with another model or weighting than {pieces[0].Name}, "
                    + "so their sums cannot be added.";
                throw new PulseStatesException("ModelMismatch", reason, piece.Name);
            }
        }
    }

    /// <summary>
    /// By time, or by origin and row where there is no clock. Of two that start together, the longer comes first.
    /// </summary>
    private static IEnumerable<ClusterToa> InOrder(IReadOnlyList<ClusterToa> pieces) => pieces
        .Select(toa => (Toa: toa, Sums: SumsOf(toa)))
        .OrderBy(piece => HasClock(piece.Sums) ? "" : piece.Sums.Origin, StringComparer.Ordinal)
        .ThenBy(piece => HasClock(piece.Sums) ? piece.Sums.Frame.First.Epoch : default)
        .ThenBy(piece => piece.Sums.FirstRow)
        .ThenByDescending(piece => piece.Sums.Frame.RowCount)
        .Select(piece => piece.Toa);

    private static ClusterToa Join(List<ClusterToa> pieces, RunContext outer)
    {
        // Each result carries its own warnings alone.
        RunContext context = outer.Apart();
        PulseStateModel model = pieces[0].Model!;
        (List<StateSums> spans, List<ClusterToa> used) = SpansOfTime(model, pieces, context);
        spans = spans.Count > 1 ? spans.ConvertAll(span => WithoutBiasedCorrection(model, span)) : spans;

        StateSums whole = SumsAdder.AddRows(model, spans, HasClock(spans[0]));
        if (spans.Count > 1 && AreMostlyShort(model, spans))
        {
            context.Warn(Invariant($"{whole.Name}: most of its pieces have fewer than {Short} pulses, ")
                + "so the result may differ from the whole's by more than its error. Use longer pieces.");
        }

        whole = whole with { Warnings = [.. whole.Warnings.Union(context.Warnings)] };
        ClusterToa merged = StateToa.Build(model, whole, context);
        if (Disagree(used, merged))
        {
            context.Warn($"{merged.Name}: its pieces disagree by far more than their errors. "
                + "They may be of different observations, or folded with a wrong period.");
        }

        string[] commands = [.. pieces[0].Commands, "Merge-ClusterToa"];
        return merged with { Warnings = [.. merged.Warnings.Union(context.Warnings)], Commands = commands };
    }

    /// <summary>Joins pieces of the same rows across the band, and leaves out repeats.</summary>
    private static (List<StateSums> Spans, List<ClusterToa> Used) SpansOfTime(
        PulseStateModel model, List<ClusterToa> pieces, RunContext context)
    {
        var spans = new List<StateSums>();
        var used = new List<ClusterToa>();
        foreach (ClusterToa piece in pieces)
        {
            context.Token.ThrowIfCancellationRequested();
            StateSums sums = SumsOf(piece);
            if (spans.Count == 0 || !RowSpans.ShareRows(spans[^1], sums))
            {
                spans.Add(sums);
            }
            else if (AreOtherChannelsOfSameRows(spans[^1], sums))
            {
                spans[^1] = SumsAdder.AddChannels(model, spans[^1], sums);
            }
            else
            {
                context.Warn($"{piece.Name}: a piece covers pulses that another already has, "
                    + "and is left out so that no pulse counts twice.");
                continue;
            }

            used.Add(piece);
        }

        return (spans, used);
    }

    /// <summary>
    /// A few single pulses are weighted by their own flux. That bias is small beside their error, but adds up over
    /// pieces.
    /// </summary>
    private static StateSums WithoutBiasedCorrection(PulseStateModel model, StateSums span)
    {
        int rows = span.Total().PulseCount;
        bool areFewPulses = span.Header.IsSinglePulse && rows < StretchCorrector.LeastRowsForStates;
        if (!areFewPulses || model.Kind == StateModelKind.Conventional)
        {
            return span;
        }

        double zeroPointError = span.Diagnostics.Signal * model.Calibration.ConventionalError;
        return span with
        {
            Blocks = Array.ConvertAll(span.Blocks, block => block with { Calibrated = 0 }),
            Diagnostics = span.Diagnostics with { UncorrectedRows = rows, ZeroPointError = zeroPointError },
        };
    }

    private static bool AreMostlyShort(PulseStateModel model, List<StateSums> spans)
    {
        bool isCorrected = spans[0] is { Weighting: StateWeighting.Calibrated, Header.IsSinglePulse: true }
            && model.Kind != StateModelKind.Conventional;
        int[] lengths = [.. spans.Select(span => span.Frame.RowCount)];
        int inShortPieces = lengths.Where(rows => rows is >= StretchCorrector.LeastRowsForStates and < Short).Sum();
        return isCorrected && 2 * inShortPieces > lengths.Sum();
    }

    /// <summary>Pieces that lie apart smear the profile, so that it holds less signal than they do.</summary>
    private static bool Disagree(List<ClusterToa> pieces, ClusterToa merged)
    {
        StateSums sums = SumsOf(merged);
        ProfileSum total = sums.Total();
        double[] template = merged.Model!.Windows.Template;
        double signal = total.Weight * TemplateFit.Of(total.Mean(), template).Scale * template.Max();
        bool isBright = pieces.Average(piece => piece.SignalToNoise) > Seen;
        return isBright && signal < 0.9 * sums.Signal;
    }
}
