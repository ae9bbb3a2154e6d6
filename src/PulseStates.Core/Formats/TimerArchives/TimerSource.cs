using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.TimerArchives;

/// <summary>Where the parts of a TIMER sub-integration lie, in bytes.</summary>
/// <param name="Summed">The leading polarizations that add up to total intensity.</param>
internal sealed record TimerLayout(long Start, int Channels, int Bins, int Polarizations, int Summed, bool HasProfileHeaders)
{
    public const int RowHeaderLength = 128, ProfileHeaderLength = 24;

    /// <summary>Before the profiles come weights, medians and bandpasses, or in the old layout one scale and offset.</summary>
    public int FirstProfile => RowHeaderLength + (HasProfileHeaders ? 4 * Channels * (1 + 2 * Polarizations) : 8);

    public int ProfileLength => 2 * Bins + (HasProfileHeaders ? ProfileHeaderLength : 0);

    public long RowLength => FirstProfile + (long)Polarizations * Channels * ProfileLength;
}

/// <summary>The rows of one TIMER archive.</summary>
/// <param name="FirstPhase">The predictor's phase at the first row's epoch.</param>
internal sealed record TimerSource(ObservationHeader Header, FileStamp File, TimerLayout Layout, PhasePredictor? Predictor, double FirstPhase) : IPulseSource
{
    private static readonly SampleEncoding Samples = new(SampleKind.Unsigned, 16, IsBigEndian: true);

    public IPulseReader Open() => new Reader(this);

    public RowTiming[] Probe(InputFile file) =>
        [.. RowFile.ProbedRows(Header.PulseCount).Select(row => Timing(file, file.Read(Layout.Start + row * Layout.RowLength, TimerLayout.RowHeaderLength, "a row")))];

    private RowTiming Timing(InputFile file, ReadOnlySpan<byte> bytes)
    {
        var row = new TimerFields(bytes);
        (int day, double fraction, double period, double duration) = (row.Integer(12), row.Double(16), row.Double(32), row.Double(72));
        if (day is < 1 or > Limits.LastMjd || !(Math.Abs(fraction) <= 2))
        {
            throw file.Corrupt($"is a TIMER archive with a row at MJD {day} + {fraction}.");
        }

        Epoch epoch = new Epoch(day, 0) + fraction * Epoch.SecondsPerDay;
        Spin spin = Predictor?.At(epoch) ?? new Spin(0, Limits.IsPeriod(period) ? period : Header.Period ?? 0);
        return new RowTiming(epoch, spin.Period, duration is > 1e-9 and < 1e9 ? duration : Header.RowDuration, PhasePredictor.Wrap(spin.Phase - FirstPhase));
    }

    private void Decode(InputFile file, Span<byte> bytes, PulseBlock block, int row, Span<float> part)
    {
        block.Timing[row] = Timing(file, bytes);
        var shared = new TimerFields(bytes[TimerLayout.RowHeaderLength..]);
        for (int index = 0; index < Layout.Summed * Layout.Channels; index++)
        {
            (int polarization, int channel) = Math.DivRem(index, Layout.Channels);
            Span<byte> stored = bytes.Slice(Layout.FirstProfile + index * Layout.ProfileLength, Layout.ProfileLength);
            var own = new TimerFields(stored);
            if (Layout.HasProfileHeaders && own.Integer(4) != Layout.Bins)
            {
                throw file.Corrupt($"is a TIMER archive of {Layout.Bins} bins with a profile that claims {own.Integer(4)}.");
            }

            (double frequency, float weight, double scale, float offset) = Layout.HasProfileHeaders
                ? (own.Single(0), own.Single(12), own.Single(16) == 0 ? 0 : 1.0 / own.Single(16), own.Single(20))
                : (0f, 1f, (double)shared.Single(0), shared.Single(4));
            Samples.Decode(stored[^(2 * Layout.Bins)..], 0, part);
            Span<float> profile = block.Profile(row, channel);
            for (int bin = 0; bin < profile.Length; bin++)
            {
                profile[bin] = (float)(part[bin] * scale + offset) + (polarization > 0 ? profile[bin] : 0);
            }

            if (polarization == 0)
            {
                // A float is coarse, so it counts only where it differs from the channel's centre by more than its rounding.
                double nominal = Header.Frequencies[channel];
                block.Frequencies[block.Cell(row, channel)] = Limits.IsFrequency(frequency) && Math.Abs(frequency / nominal - 1) > 1e-7 ? frequency : nominal;
                block.Weights[block.Cell(row, channel)] = weight is > 0 and < float.PositiveInfinity ? weight : 0;
            }
        }
    }

    private sealed class Reader(TimerSource source) : IPulseReader
    {
        private readonly InputFile _file = source.File.Open();
        private readonly byte[] _bytes = new byte[source.Layout.FirstProfile + source.Layout.Summed * source.Layout.Channels * source.Layout.ProfileLength];
        private readonly float[] _part = new float[source.Layout.Bins];

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            for (int i = 0; i < count; i++)
            {
                _file.Read(source.Layout.Start + (firstPulse + i) * source.Layout.RowLength, _bytes, "a row");
                source.Decode(_file, _bytes, block, firstRow + i, _part);
            }
        }

        public void Dispose() => _file.Dispose();
    }
}
