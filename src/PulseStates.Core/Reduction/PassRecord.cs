using System.Numerics.Tensors;

namespace PulseStates.Core.Reduction;

/// <summary>Keeps, as a pass goes by, the flags and what an arrival time needs to know of the rows.</summary>
internal sealed class PassRecord(PulseObservation observation, bool keepsMask)
{
    private readonly byte[] _flags = keepsMask ? NewMask(observation) : [];
    private readonly double[] _channelWeights = new double[observation.ChannelCount];
    private RowTiming _first, _middle, _last;
    private double _duration;
    private long _invalidCells;
    private long _cleanCells;

    public int LivePulseCount { get; private set; }

    public void Add(StripSums sums)
    {
        ReadOnlySpan<byte> flags = sums.Flags.AsSpan(0, sums.PulseCount * observation.ChannelCount);
        _invalidCells += flags.Count(CellFlag.Invalid);
        _cleanCells += flags.Count(CellFlag.Clean);
        if (keepsMask)
        {
            flags.CopyTo(_flags.AsSpan(sums.FirstPulse * observation.ChannelCount));
        }

        TensorPrimitives.Add(_channelWeights, sums.ChannelWeights, _channelWeights);
        for (int row = 0; row < sums.PulseCount; row++)
        {
            _last = sums.Timing[row];
            _first = sums.FirstPulse + row == 0 ? _last : _first;
            _middle = sums.FirstPulse + row == observation.PulseCount / 2 ? _last : _middle;
            _duration += sums.RowWeights[row] > 0 ? _last.Duration : 0;
            LivePulseCount += sums.RowWeights[row] > 0 ? 1 : 0;
        }
    }

    public RfiMask Mask() => new(observation, _flags, WindowLoader.FlagNames(observation));

    public void Report(RunContext context)
    {
        if (_invalidCells > 0)
        {
            context.Warn(Invariant($"{observation.Label}: left out {_invalidCells} profiles that are constant or not finite."));
        }

        context.Verbose(Invariant($"{observation.Label}: {observation.PulseCount - LivePulseCount} of {observation.PulseCount} rows are wholly flagged."));
    }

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
        double total = _channelWeights.Sum();
        double frequency = header switch
        {
            { IsDedispersed: true, ReferenceFrequency: > 0 } => header.ReferenceFrequency,
            { ChannelCount: 1 } => header.Frequencies[0],
            _ => MeanFrequency(0, header.ChannelCount) ?? observation.Frequency,
        };
        return new TimingFrame(_first, _middle, _last, observation.PulseCount, _duration, total, frequency, alignment.DispersionMeasure, alignment.Reference)
        {
            FlaggedFraction = 1 - _cleanCells / ((double)observation.PulseCount * observation.ChannelCount),
        };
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

    private static byte[] NewMask(PulseObservation observation) => (long)observation.PulseCount * observation.ChannelCount <= Array.MaxLength
        ? new byte[observation.PulseCount * observation.ChannelCount]
        : throw new PulseStatesException("LimitExceeded", "has more than 2^31 cells, too many for one mask. Cut it up with Split-PulseObservation.", observation.Label);
}
