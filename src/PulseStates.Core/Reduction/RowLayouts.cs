namespace PulseStates.Core.Reduction;

/// <summary>
/// Settles whether an observation's rows are streamed or aligned, from its history and its first pulses.
/// </summary>
internal static class RowLayouts
{
    /// <summary>
    /// In standard errors: the pulses decide where nothing else does, and they contradict a history or a user.
    /// </summary>
    private const double Telling = 3, Clear = 4;

    /// <summary>In turns. With a shorter sweep the pulses seldom tell, and the layouts hardly differ.</summary>
    private const double LeastSweep = 0.02;

    private const int LeastRows = 32, UsualRows = 128;

    /// <summary>A look that cannot tell goes on to four times as many rows, within this many samples.</summary>
    private const long MostSamples = 1 << 25;

    /// <summary>
    /// The observation with its layout settled. Rows that cannot be read are left for the pass to report.
    /// </summary>
    public static PulseObservation Decide(PulseObservation observation, RowLayout asked, RunContext context)
    {
        RunContext heard = context.Apart();
        RowLayout layout = Choose(observation, asked, heard);
        if (layout != observation.Header.RowLayout)
        {
            ObservationHeader header = observation.Header with { RowLayout = layout };
            observation = observation with { Pulses = new SliceSource(observation.Pulses, header, 0, 0) };
        }

        string[] warnings = heard.Warnings;
        if (warnings.Length > 0)
        {
            observation = observation with { Warnings = [.. observation.Warnings.Union(warnings)] };
        }

        return observation;
    }

    private static RowLayout Choose(PulseObservation observation, RowLayout asked, RunContext context)
    {
        ObservationHeader header = observation.Header;
        if (!Sweep.AppliesTo(header with { RowLayout = RowLayout.Streamed }))
        {
            if (asked == RowLayout.Streamed && header.IsSinglePulse)
            {
                context.Warn($"{observation.Label}: is read as Aligned. "
                    + "Streamed rows need a period, a DM and channel frequencies, and must cover the whole turn.");
            }

            return RowLayout.Aligned;
        }

        if (Sweep.Turns(header) < LeastSweep)
        {
            return asked == RowLayout.Auto ? RowLayout.Aligned : asked;
        }

        bool followsHistory = asked == RowLayout.Auto && header.RowLayout != RowLayout.Auto;
        LayoutEvidence evidence = Look(observation, followsHistory, context);
        RowLayout layout = asked == RowLayout.Auto
            ? Judge(observation, evidence, context)
            : Obey(observation, asked, evidence, context);
        string finding = Invariant($"its first {evidence.RowCount} rows favour Streamed by {evidence.Score:0.#} σ");
        context.Verbose($"{observation.Label}: is read as {layout}; {finding}.");
        return layout;
    }

    private static RowLayout Obey(
        PulseObservation observation, RowLayout asked, LayoutEvidence evidence, RunContext context)
    {
        if (Shown(evidence, Clear) is { } shown && shown != asked)
        {
            context.Warn($"{observation.Label}: is read as {asked}, as asked, but its pulses show that its rows "
                + $"are {shown}, so each single pulse will be a blend of several. Leave out -RowLayout.");
        }

        return asked;
    }

    private static RowLayout Judge(PulseObservation observation, LayoutEvidence evidence, RunContext context)
    {
        ObservationHeader header = observation.Header;
        RowLayout layout;
        if (header.RowLayout == RowLayout.Auto)
        {
            // Dated rows that are still dispersed are what dspsr writes by default.
            bool isFromBackEnd = header is { IsDedispersed: false, Start: not null };
            layout = Shown(evidence, Telling) ?? (isFromBackEnd ? RowLayout.Streamed : RowLayout.Aligned);
        }
        else
        {
            layout = Shown(evidence, Clear) ?? header.RowLayout;
            if (layout != header.RowLayout)
            {
                context.Warn($"{observation.Label}: its history says that its rows are {header.RowLayout}, "
                    + $"but its pulses show that they are {layout}, and it is read so. Pass -RowLayout to choose.");
            }
        }

        double rowsLost = evidence.BreakCount * Math.Ceiling(Sweep.Turns(header));
        if (layout == RowLayout.Streamed && rowsLost > evidence.RowCount / 2.0)
        {
            context.Warn($"{observation.Label}: too few of its rows follow each other to gather whole rotations from, "
                + "so it is read as Aligned. If its rows are streamed, each single pulse is a blend of several.");
            return RowLayout.Aligned;
        }

        return layout;
    }

    /// <summary>Null if the evidence is weaker than this.</summary>
    private static RowLayout? Shown(LayoutEvidence evidence, double leastScore)
    {
        RowLayout favoured = evidence.Score > 0 ? RowLayout.Streamed : RowLayout.Aligned;
        return Math.Abs(evidence.Score) >= leastScore ? favoured : null;
    }

    private static LayoutEvidence Look(PulseObservation observation, bool followsHistory, RunContext context)
    {
        ObservationHeader header = observation.Header;
        long rowSamples = (long)header.ChannelCount * header.BinCount;
        int affordable = (int)Math.Min(header.PulseCount, Math.Max(LeastRows, MostSamples / rowSamples));
        int usual = (int)Math.Min(affordable, Math.Max(UsualRows, 4 * Sweep.Turns(header)));
        int most = followsHistory ? usual : Math.Min(affordable, 4 * usual);

        var evidence = new LayoutEvidence(0, 0, 0);
        try
        {
            var rows = new CoarseRows(header);
            PulseObservation first = observation with
            {
                Pulses = new SliceSource(observation.Pulses, header with { PulseCount = most }, 0, 0),
                Steps = new ObservationSteps(),
            };
            using var reader = new StripReader(first, windows: null, rows.Strips, sweep: null, context.Quiet());
            for (int end = usual; rows.RowCount < most && Math.Abs(evidence.Score) < Clear; end = 2 * rows.RowCount)
            {
                reader.Read(new RowRange(rows.RowCount, Math.Min(end, most)), "Looking at the first pulses", rows.Add);
                evidence = LayoutEvidence.Of(rows);
            }
        }
        catch (PulseStatesException exception)
        {
            context.Verbose($"Its first pulses could not be looked at: {exception.Message}");
        }

        return evidence;
    }
}
