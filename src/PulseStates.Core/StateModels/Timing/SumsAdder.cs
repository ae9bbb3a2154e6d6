using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Adds sums, after bringing them to the first one's turn, phase and reference frequency.</summary>
internal static class SumsAdder
{
    private const int MostBlocks = 1024;

    /// <summary>Spans of time, in order.</summary>
    /// <param name="hasClock">False if rows have no times, and so are taken to be aligned as stored.</param>
    public static StateSums AddRows(PulseStateModel model, List<StateSums> spans, bool hasClock)
    {
        var parts = new List<(StateSums Sums, double Delay)>();
        var anchors = new List<RowAnchor>();
        int rows = 0;
        double phase = 0;
        foreach (StateSums span in spans)
        {
            // Pieces of one observation already count their phases from its first row.
            phase = !hasClock || parts.Count == 0 ? 0 : span.Origin == parts[^1].Sums.Origin ? phase : RowClock.PhaseStep(anchors[^1].Timing, span.Frame.First);
            parts.Add((span, Delay(spans[0], span, phase)));
            anchors.AddRange(span.Anchors.Select(anchor => new RowAnchor(anchor.Row + rows, anchor.Timing with { Phase = anchor.Timing.Phase + phase })));
            rows += span.Frame.RowCount;
        }

        var (sums, blocks) = Add(model, parts);
        return sums with
        {
            Origin = spans.All(span => span.Origin == sums.Origin) ? sums.Origin : Invariant($"{spans[0].Name} and others, {rows}"),
            Header = sums.Header with { PulseCount = rows },
            Frame = sums.Frame with { Middle = RowClock.At([.. anchors], rows / 2), Last = anchors[^1].Timing, RowCount = rows, Duration = spans.Sum(span => span.Frame.Duration) },
            Blocks = Compact([.. blocks.SelectMany(series => series)]),
            Anchors = RowClock.Thin([.. anchors]),
        };
    }

    /// <summary>The same rows in other channels. They share their jitter, so their blocks add one by one.</summary>
    public static StateSums AddChannels(PulseStateModel model, StateSums first, StateSums second)
    {
        var (sums, blocks) = Add(model, [(first, 0), (second, Delay(first, second, 0))]);
        BlockSum[] joined = [.. blocks.MaxBy(series => series.Length)!], other = blocks[0].Length == joined.Length ? blocks[1] : blocks[0];
        for (int i = 0; i < other.Length; i++)
        {
            joined[(int)((long)i * joined.Length / other.Length)] += other[i] with { Rows = 0 };
        }

        // Each channel's piece counted the same pulses.
        int count = Math.Max(first.Total().PulseCount, second.Total().PulseCount), counted = sums.Total().PulseCount, before = 0, given = 0;
        foreach (ProfileSum state in sums.States)
        {
            before += state.PulseCount;
            state.PulseCount = Math.Max(Math.Min(1, state.PulseCount), (int)((long)before * count / counted) - given);
            given += state.PulseCount;
        }

        return sums with
        {
            Header = first.Header with { Frequencies = [.. first.Header.Frequencies, .. second.Header.Frequencies], Bandwidth = first.Header.Bandwidth + second.Header.Bandwidth },
            Blocks = joined,
            Tally = sums.Tally with { UncorrectedRows = Math.Max(first.Tally.UncorrectedRows, second.Tally.UncorrectedRows) },
        };
    }

    /// <summary>Bins by which a part's profiles are made later.</summary>
    private static double Delay(StateSums first, StateSums part, double phase)
    {
        double dispersion = Dispersion.Delay(part.Frame.DispersionMeasure, first.Frame.Reference, part.Frame.Reference) + part.Header.BackendDelay - first.Header.BackendDelay;
        return first.Turn - part.Turn + (phase + dispersion / part.Header.Period!.Value) * first.Header.BinCount / first.Header.TurnFraction;
    }

    /// <summary>All that adds in the same way for rows and for channels, and each part's blocks with their pulls on the new shift.</summary>
    private static (StateSums Sums, BlockSum[][] Blocks) Add(PulseStateModel model, List<(StateSums Sums, double Delay)> parts)
    {
        StateSums first = parts[0].Sums;
        ProfileSum[] states = Array.ConvertAll(first.States, _ => new ProfileSum(model.BinCount));
        foreach (var (part, delay) in parts)
        {
            for (int state = 0; state < states.Length; state++)
            {
                states[state].Add(part.States[state], delay);
            }
        }

        double weight = parts.Sum(part => part.Sums.Frame.Weight);
        bool oneFrequency = parts.All(part => part.Sums.Frame.MeanFrequency == first.Frame.MeanFrequency);
        StateSums sums = first with
        {
            States = states,
            Frame = first.Frame with
            {
                Weight = weight,
                MeanFrequency = oneFrequency ? first.Frame.MeanFrequency : parts.Sum(part => part.Sums.Frame.Weight * part.Sums.Frame.MeanFrequency) / weight,
            },
            Tally = parts.Aggregate(default(StretchTally), (tally, part) => tally + part.Sums.Tally),
            Warnings = [.. parts.SelectMany(part => part.Sums.Warnings).DistinctBy(warning => string.Concat(warning.Where(char.IsLetter))).Take(50)],
        };
        double Shift(StateSums of) => TemplateFit.Of(of.Total().Mean(), model.Windows.Template).Shift;
        double shift = Shift(sums);
        return (sums, [.. parts.Select(part =>
        {
            double late = Circular.Nearest(Shift(part.Sums) + part.Delay - shift, model.BinCount);
            return Array.ConvertAll(part.Sums.Blocks, block => block with { Pull = block.Pull + late * block.Signal });
        })]);
    }

    /// <summary>Joins neighbors into blocks of about equal length.</summary>
    private static BlockSum[] Compact(BlockSum[] blocks)
    {
        if (blocks.Length <= MostBlocks)
        {
            return blocks;
        }

        // A power of two, so that a running merge, which compacts again and again, keeps its blocks alike.
        long length = (long)System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)(blocks.Sum(block => (long)block.Rows) / MostBlocks + 1)), before = 0;
        return [.. blocks.GroupBy(block => ((before += block.Rows) - 1) / length).Select(group => group.Aggregate((a, b) => a + b))];
    }
}
