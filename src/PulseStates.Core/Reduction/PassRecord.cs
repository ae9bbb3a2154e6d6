namespace PulseStates.Core.Reduction;

/// <summary>Keeps, as a pass goes by, the flags and what an arrival time needs to know of the rows.</summary>
internal sealed class PassRecord(PulseObservation observation, bool keepsMask)
{
    private readonly byte[] _flags = keepsMask ? NewMask(observation) : [];
    private readonly double[] _channelWeights = new double[observation.ChannelCount];

    private RowTiming _first, _middle, _last;
    private double _duration;
    private long _invalidCells, _cleanCells;
    private int _incompleteCount;

    public int LivePulseCount { get; private set; }

    /// <summary>Takes the next rows of the file.</summary>
    public void AddRows(RowNotes notes)
    {
        RowRange rows = notes.Rows;
        ReadOnlySpan<byte> flags = notes.Flags.AsSpan(0, rows.Count * observation.ChannelCount);
        _invalidCells += flags.Count(CellFlag.Invalid);
        _cleanCells += flags.Count(CellFlag.Clean);
        if (keepsMask)
        {
            flags.CopyTo(_flags.AsSpan(rows.First * observation.ChannelCount));
        }

        for (int channel = 0; channel < _channelWeights.Length; channel++)
        {
            _channelWeights[channel] += notes.ChannelWeights[channel];
        }

        for (int row = rows.First; row < rows.End; row++)
        {
            _last = notes.Timing[row - rows.First];
            _first = row == 0 ? _last : _first;
            _middle = row == observation.PulseCount / 2 ? _last : _middle;
        }
    }

    /// <summary>
    /// Counts the live ones among some final pulses. One whose row has gone by is as long as the nearest.
    /// </summary>
    public void AddPulses(RowRange pulses, StripSums sums, RowNotes notes)
    {
        for (int pulse = pulses.First; pulse < pulses.End; pulse++)
        {
            if (sums.RowWeights[pulse - sums.FirstPulse] > 0)
            {
                _duration += notes.Timing[Math.Max(0, pulse - notes.Rows.First)].Duration;
                LivePulseCount++;
            }
        }
    }

    /// <summary>Tells what was left out.</summary>
    /// <param name="incompleteCount">Rotations that lack a row.</param>
    public void Finish(int incompleteCount, RunContext context)
    {
        _incompleteCount = incompleteCount;
        string label = observation.Label;
        int count = observation.PulseCount;
        if (incompleteCount == count)
        {
            throw Requirements.WholeRotation(observation);
        }

        if (_invalidCells > 0)
        {
            context.Warn(Invariant($"{label}: left out {_invalidCells} profiles that are constant or not finite."));
        }

        int flaggedCount = count - LivePulseCount - incompleteCount;
        context.Verbose(Invariant($"{label}: {flaggedCount} of {count} rows are wholly flagged."));
        if (incompleteCount > 0)
        {
            context.Verbose(Invariant($"{label}: left out {incompleteCount} rotations cut by an end or a gap."));
        }
    }

    public RfiMask Mask() => new(observation, _flags, WindowLoader.FlagNames(observation))
    {
        IncompleteRotationCount = _incompleteCount,
    };

    /// <summary>[subband] in MHz: the mean of its channels by their live weights, or plainly if it has none.</summary>
    public double[] SubbandFrequencies(Resolution resolution)
    {
        var frequencies = new double[resolution.SubbandCount];
        for (int subband = 0; subband < frequencies.Length; subband++)
        {
            int first = resolution.FirstChannel(subband, observation.ChannelCount);
            int end = resolution.FirstChannel(subband + 1, observation.ChannelCount);
            frequencies[subband] = MeanFrequency(first, end) ?? observation.Header.Frequencies[first..end].Average();
        }

        return frequencies;
    }

    public TimingFrame Frame(Alignment alignment)
    {
        ObservationHeader header = observation.Header;
        double frequency = header switch
        {
            { IsDedispersed: true, ReferenceFrequency: > 0 } => header.ReferenceFrequency,
            { ChannelCount: 1 } => header.Frequencies[0],
            _ => MeanFrequency(0, header.ChannelCount) ?? observation.Frequency,
        };
        double cellCount = (double)observation.PulseCount * observation.ChannelCount;
        return new TimingFrame(
            _first,
            _middle,
            _last,
            observation.PulseCount,
            _duration,
            _channelWeights.Sum(),
            frequency,
            alignment.DispersionMeasure,
            alignment.Reference)
        {
            FlaggedFraction = 1 - _cleanCells / cellCount,
        };
    }

    private static byte[] NewMask(PulseObservation observation)
    {
        const string TooMany = $"has more than 2^31 cells, too many for one mask. {Requirements.CutItUp}";
        long cellCount = (long)observation.PulseCount * observation.ChannelCount;
        string what = Invariant($"a mask of {cellCount} cells");
        MemoryLimit.Require(cellCount, what, observation.Label, Requirements.CutItUp);
        return cellCount <= Array.MaxLength
            ? new byte[cellCount]
            : throw new PulseStatesException("LimitExceeded", TooMany, observation.Label);
    }

    /// <summary>Of a run of channels, by their live weights; null if they have none.</summary>
    private double? MeanFrequency(int firstChannel, int endChannel)
    {
        double total = 0, moment = 0;
        for (int channel = firstChannel; channel < endChannel; channel++)
        {
            total += _channelWeights[channel];
            moment += _channelWeights[channel] * observation.Header.Frequencies[channel];
        }

        return total > 0 ? moment / total : null;
    }
}
