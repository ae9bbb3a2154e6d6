namespace PulseStates.Core.Reduction;

/// <summary>
/// The one streaming pass over an observation, from its files to its pulses in order. See docs/reduction.md.
/// </summary>
/// <param name="Cells">Null for no normalization.</param>
internal sealed record PulsePass(PulseObservation Observation, PulseLocation Location, CellLayout? Cells)
{
    public bool KeepsMask { get; init; }

    /// <summary>The sub-bands and Stokes parameters of each pulse. Flags always come from total intensity.</summary>
    public Resolution Resolution { get; init; } = Resolution.BandAverage;

    public Rotations Rotations { get; init; }

    /// <summary>A pass that normalizes if the observation asks for it.</summary>
    public static PulsePass AsAsked(PulseObservation observation, PulseLocation location, RunContext context)
    {
        NormalizationStep? step = observation.Steps.Normalization;
        CellLayout? cells = step is null ? null : CellLayout.Of(observation, step, location, context);
        return new PulsePass(observation, location, cells);
    }

    /// <summary>The sink is called from any thread, one batch at a time.</summary>
    public Result Run(Action<PulseBatch> sink, RunContext context)
    {
        if (Resolution.StokesCount > 1)
        {
            Requirements.CheckPolarization(Observation);
        }

        var strips = new BandStrips(Observation.ChannelCount, Resolution, Cells?.SubbandCount ?? 1);
        Sweep? sweep = ChooseSweep(strips, context);
        var record = new PassRecord(Observation, KeepsMask);
        using var reader = new StripReader(Observation, Location.Windows, strips, sweep, context);
        using var assembler = sweep is null
            ? null
            : new RotationAssembler(Observation, Location.Windows, sweep, strips);
        using var averager = new BandAverager(Observation, strips, Location.Windows.OffPulse, Cells is not null, sink);
        using var normalizer = Cells is { } cells
            ? new ScintillationNormalizer(Observation, cells, strips, Location, averager, context)
            : null;
        var ownRows = new RowRange(0, Observation.PulseCount);

        void Consume(SummedRows summed)
        {
            if (ownRows.Contains(summed.Notes.Rows.First))
            {
                record.AddRows(summed.Notes);
                normalizer?.AddTimes(summed.Notes);
            }

            RowRange pulses = assembler?.Complete(summed) ?? summed.Sums.Pulses;
            record.AddPulses(pulses, summed.Sums, summed.Notes);
            for (int pulse = pulses.First; pulse < pulses.End; pulse++)
            {
                StripRow sums = summed.Sums.Row(pulse - summed.Sums.FirstPulse);
                if (normalizer is null)
                {
                    averager.Add(sums, gains: []);
                }
                else
                {
                    normalizer.Add(sums);
                }
            }
        }

        reader.Read(assembler?.Rows ?? ownRows, "Reading pulses", Consume);
        record.Finish(assembler?.IncompleteCount ?? 0, context);
        RfiMask? mask = KeepsMask ? record.Mask() : null;
        return new Result(record.Frame(reader.Alignment), record.LivePulseCount, mask, normalizer?.Finish())
        {
            SubbandFrequencies = record.SubbandFrequencies(Resolution),
        };
    }

    /// <summary>Null if each cell is to be turned within its row.</summary>
    private Sweep? ChooseSweep(BandStrips strips, RunContext context)
    {
        if (Rotations == Rotations.Blended || !Sweep.AppliesTo(Observation.Header))
        {
            return null;
        }

        var sweep = new Sweep(Observation, Location.Windows);
        int rowCount = Observation.Root.PulseCount, rowsOfRotation = sweep.UsualReach.Span + 1;
        if (Rotations == Rotations.WholeIfPossible && rowCount < 2 * (rowsOfRotation - 1))
        {
            string cause = Invariant($"a rotation is spread over {rowsOfRotation} rows, and there are only {rowCount}");
            context.Warn($"{Observation.Label}: {cause}. Each row is used as it is: "
                + "right for the mean profile and its arrival time, but a blend of several single pulses.");
            return null;
        }

        long heldSamples = (long)sweep.LongestReach.Span * strips.Count * strips.StokesCount * Observation.BinCount;
        Requirements.CheckSweep(Observation, rowsOfRotation, heldSamples);
        return sweep;
    }

    internal sealed record Result(TimingFrame Frame, int LivePulseCount, RfiMask? Mask, DynamicSpectrum? Spectrum)
    {
        /// <summary>[subband] in MHz: the mean of its channels by their live weights.</summary>
        public required double[] SubbandFrequencies { get; init; }
    }
}
