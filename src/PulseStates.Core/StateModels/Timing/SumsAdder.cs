using System.Numerics;
using PulseStates.Core.Formats.Joining;
using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Adds sums, after bringing them to the first one's turn, phase and reference frequency.</summary>
internal static class SumsAdder
{
    private const int MostBlocks = 1024;
    private const int MostWarnings = 50;

    /// <summary>Spans of time, in order.</summary>
    /// <param name="hasClock">False if rows have no times, and so are taken to be aligned as stored.</param>
    public static StateSums AddRows(PulseStateModel model, List<StateSums> spans, bool hasClock)
    {
        var parts = new List<Part>();
        var anchors = new List<RowAnchor>();
        int rows = 0;
        double phase = 0;
        foreach (StateSums span in spans)
        {
            // Pieces of one observation already count their phases from its first row.
            if (hasClock && parts.Count > 0 && span.Origin != parts[^1].Sums.Origin)
            {
                phase = TurnCount.PhaseStep(anchors[^1].Timing, span.Frame.First);
            }

            parts.Add(new Part(span, Delay(spans[0], span, phase)));
            anchors.AddRange(span.Anchors.Select(anchor => Moved(anchor, rows, phase)));
            rows += span.Frame.RowCount;
        }

        StateSums sums = AddProfiles(parts) with { Resolved = AddSameSubbands(parts) };
        TimingFrame frame = sums.Frame with
        {
            Middle = RowClock.At([.. anchors], rows / 2),
            Last = anchors[^1].Timing,
            RowCount = rows,
            Duration = spans.Sum(span => span.Frame.Duration),
        };
        bool isOneOrigin = spans.All(span => span.Origin == sums.Origin);
        return sums with
        {
            Origin = isOneOrigin ? sums.Origin : Invariant($"{spans[0].Name} and others, {rows}"),
            Header = sums.Header with { PulseCount = rows },
            Frame = frame,
            Blocks = Compact([.. BlocksAbout(model, sums, parts).SelectMany(blocks => blocks)]),
            Anchors = RowClock.Thin([.. anchors]),
        };
    }

    /// <summary>The same rows in other channels. They share their jitter, so their blocks add one by one.</summary>
    public static StateSums AddChannels(PulseStateModel model, StateSums first, StateSums second)
    {
        List<Part> parts = [new(first, 0), new(second, Delay(first, second, 0))];
        ObservationHeader header = first.Header with
        {
            Frequencies = [.. first.Header.Frequencies, .. second.Header.Frequencies],
            Bandwidth = first.Header.Bandwidth + second.Header.Bandwidth,
        };
        StateSums sums = AddProfiles(parts) with { Header = header, Resolved = JoinSubbands(parts) };

        BlockSum[][] series = [.. BlocksAbout(model, sums, parts).OrderByDescending(blocks => blocks.Length)];
        BlockSum[] joined = series[0];
        for (int i = 0; i < series[1].Length; i++)
        {
            joined[(int)((long)i * joined.Length / series[1].Length)] += series[1][i] with { Rows = 0 };
        }

        // Each channel's piece counted the same pulses.
        int pulseCount = Math.Max(first.Total().PulseCount, second.Total().PulseCount);
        CountOnce(sums, pulseCount);
        int uncorrected = Math.Max(first.Diagnostics.UncorrectedRows, second.Diagnostics.UncorrectedRows);
        return sums with { Blocks = joined, Diagnostics = sums.Diagnostics with { UncorrectedRows = uncorrected } };
    }

    private static RowAnchor Moved(RowAnchor anchor, int rows, double phase) =>
        new(anchor.Row + rows, anchor.Timing with { Phase = anchor.Timing.Phase + phase });

    /// <summary>Bins by which a part's profiles are made later.</summary>
    private static double Delay(StateSums first, StateSums part, double phase)
    {
        double dispersion = Dispersion.Delay(part.Frame.DispersionMeasure, first.Frame.Reference, part.Frame.Reference);
        double backend = part.Header.BackendDelay - first.Header.BackendDelay;
        double turns = phase + (dispersion + backend) / part.Header.Period!.Value;
        return first.Turn - part.Turn + turns * first.Header.BinCount / first.Header.TurnFraction;
    }

    /// <summary>All that adds in the same way for rows and for channels.</summary>
    private static StateSums AddProfiles(List<Part> parts)
    {
        StateSums first = parts[0].Sums;
        ProfileSum Add(Func<StateSums, ProfileSum> profile)
        {
            var sum = new ProfileSum(first.Header.BinCount);
            parts.ForEach(part => sum.Add(profile(part.Sums), part.Delay));
            return sum;
        }

        IEnumerable<string> warnings = parts.SelectMany(part => part.Sums.Warnings);
        return first with
        {
            States = [.. first.States.Select((_, state) => Add(sums => sums.States[state]))],
            Described = parts.All(part => part.Sums.Described is not null) ? Add(sums => sums.Described!) : null,
            Frame = AddFrames([.. parts.Select(part => part.Sums.Frame)]),
            Diagnostics = parts.Aggregate(default(StretchDiagnostics), (sum, part) => sum + part.Sums.Diagnostics),
            RefitError = RefitErrorOf(parts),
            Warnings = [.. warnings.DistinctBy(text => string.Concat(text.Where(char.IsLetter))).Take(MostWarnings)],
        };
    }

    private static TimingFrame AddFrames(TimingFrame[] frames)
    {
        double weight = frames.Sum(frame => frame.Weight);
        bool isOneFrequency = frames.All(frame => frame.MeanFrequency == frames[0].MeanFrequency);
        return frames[0] with
        {
            Weight = weight,
            MeanFrequency = isOneFrequency
                ? frames[0].MeanFrequency
                : frames.Sum(frame => frame.Weight * frame.MeanFrequency) / weight,
            FlaggedFraction =
                frames.Sum(frame => frame.RowCount * frame.FlaggedFraction) / frames.Sum(frame => frame.RowCount),
        };
    }

    /// <summary>
    /// The blocks' profiles are gone, so the whole cannot be resampled. A piece's fit that could hop moves the whole's
    /// only if that piece has most of the signal, so its excess error counts by the square of its share.
    /// </summary>
    private static double RefitErrorOf(List<Part> parts)
    {
        double signal = parts.Sum(part => part.Sums.Signal);
        return Math.Sqrt(parts.Sum(part => Math.Pow(part.Sums.RefitError * Math.Pow(part.Sums.Signal / signal, 2), 2)));
    }

    private static SubbandSums? AddSameSubbands(List<Part> parts)
    {
        if (parts[0].Sums.Resolved is not { } first)
        {
            return null;
        }

        if (parts.Find(part => !AreSame(part.Sums.Resolved!.Subbands, first.Subbands)) is { } other)
        {
            throw new PulseStatesException(
                "ModelMismatch",
                $"has other sub-bands than {parts[0].Sums.Name}, so their sums cannot be added.",
                other.Sums.Name);
        }

        var sum = new PortraitSum(first.Sum.Resolution, first.Sum.BinCount);
        parts.ForEach(part => sum.Add(part.Sums.Resolved!.Sum, part.Delay));
        Subband WithMeanFrequency(Subband subband, int index)
        {
            double Moment(SubbandSums sums) => sums.Sum.Parts[index][0].Weight * sums.Subbands[index].Frequency;
            double weight = sum.Parts[index][0].Weight;
            double moment = parts.Sum(part => Moment(part.Sums.Resolved!));
            return weight > 0 ? subband with { Frequency = moment / weight } : subband;
        }

        return new SubbandSums(sum, [.. first.Subbands.Select(WithMeanFrequency)]);
    }

    /// <summary>Doppler corrections move a band's edges a little.</summary>
    private static bool AreSame(Subband[] some, Subband[] others) => some.Length == others.Length
        && some.Zip(others, (a, b) => Math.Abs(a.Low - b.Low) <= 0.1 * (a.High - a.Low)).All(isNear => isNear);

    private static SubbandSums? JoinSubbands(List<Part> parts)
    {
        if (parts[0].Sums.Resolved is null)
        {
            return null;
        }

        SubbandSums[] delayed = [.. parts.Select(part => AddSameSubbands([part])!)];
        var sum = new PortraitSum
        {
            Parts = [.. delayed.SelectMany(part => part.Sum.Parts)],
            PulseCount = delayed.Max(part => part.Sum.PulseCount),
        };
        return new SubbandSums(sum, [.. delayed.SelectMany(part => part.Subbands)]);
    }

    /// <summary>
    /// [part][block], with their pulls on the fit of the whole in place of those on their own part's.
    /// </summary>
    private static IEnumerable<BlockSum[]> BlocksAbout(PulseStateModel model, StateSums whole, List<Part> parts)
    {
        PortraitFit wholeFit = SumsFit.Of(model, whole) ?? throw FitDoubts.NoSignal(whole.Name);
        foreach (Part part in parts)
        {
            PortraitFit fit = SumsFit.Of(model, part.Sums) ?? wholeFit;
            double sweep = whole.Resolved is null ? fit.PivotSweep : fit.Subbands.SweepAt(wholeFit.PivotFrequency);

            // Sub-bands by themselves know little of the DM, so there a part's lateness is that at its own pivot.
            bool isSameBand = fit.Subbands.Count == wholeFit.Subbands.Count;
            double ownSweep = wholeFit.Subbands.SweepAt(fit.PivotFrequency);
            double difference = isSameBand
                ? fit.Delay.At(sweep) - wholeFit.Shift
                : fit.Shift - wholeFit.Delay.At(ownSweep);
            double late = Circular.Nearest(difference + part.Delay, model.BinCount);
            double excess = isSameBand && fit.FitsDispersion ? fit.Delay.Dispersion - wholeFit.Delay.Dispersion : 0;
            BlockSum InSameBand(BlockSum block) => block with
            {
                Pull = block.Pull + (sweep - fit.PivotSweep) * block.DispersionPull + late * block.Signal,
                DispersionPull = block.DispersionPull + excess * block.Signal,
            };

            BlockSum InPartOfBand(BlockSum block) =>
                AsPartOfBand(block with { Pull = block.Pull + late * block.Signal }, fit, wholeFit);
            yield return Array.ConvertAll<BlockSum, BlockSum>(part.Sums.Blocks, isSameBand ? InSameBand : InPartOfBand);
        }
    }

    /// <summary>
    /// A part of the band pulls on the whole's DM by its own DM and by its lateness, each by its share of the
    /// information.
    /// </summary>
    private static BlockSum AsPartOfBand(BlockSum block, PortraitFit part, PortraitFit whole)
    {
        double lever = whole.Subbands.SweepAt(part.PivotFrequency) - whole.PivotSweep;
        double fromShift = lever * block.Pull;
        double partRatio = part.FormalShiftError / part.FormalDispersionError;
        double wholeRatio = whole.FormalDispersionError / whole.FormalShiftError;
        double fromDispersion = part.FitsDispersion ? block.DispersionPull * Math.Pow(partRatio, 2) : 0;
        return block with { DispersionPull = (fromShift + fromDispersion) * Math.Pow(wholeRatio, 2) };
    }

    /// <summary>Scales the states' counts to this total, and leaves none that has pulses at 0.</summary>
    private static void CountOnce(StateSums sums, int pulseCount)
    {
        int counted = sums.Total().PulseCount;
        int before = 0;
        int given = 0;
        foreach (ProfileSum state in sums.States)
        {
            before += state.PulseCount;
            int due = (int)((long)before * pulseCount / counted) - given;
            state.PulseCount = Math.Max(Math.Min(1, state.PulseCount), due);
            given += state.PulseCount;
        }

        sums.Described?.PulseCount = pulseCount;
    }

    /// <summary>Joins neighbors into blocks of about equal length.</summary>
    private static BlockSum[] Compact(BlockSum[] blocks)
    {
        if (blocks.Length <= MostBlocks)
        {
            return blocks;
        }

        // A power of two, so that a running merge, which compacts again and again, keeps its blocks alike.
        long rows = blocks.Sum(block => (long)block.Rows);
        long length = (long)BitOperations.RoundUpToPowerOf2((ulong)(rows / MostBlocks + 1));
        var joined = new BlockSum[(rows - 1) / length + 1];
        long end = 0;
        foreach (BlockSum block in blocks)
        {
            end += block.Rows;
            joined[(end - 1) / length] += block;
        }

        return Array.FindAll(joined, block => block.Rows > 0);
    }

    /// <param name="Delay">Bins by which its profiles are made later.</param>
    private sealed record Part(StateSums Sums, double Delay);
}
