using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.TimerArchives;

/// <summary>The rows of one TIMER archive.</summary>
/// <param name="Stokes">Null unless the file has four polarization products.</param>
internal sealed record TimerSource(
    ObservationHeader Header, FileStamp File, TimerLayout Layout, StokesConversion? Stokes)
    : IPulseSource
{
    private static readonly SampleEncoding Samples = new(SampleKind.Unsigned, 16, IsBigEndian: true);

    public PhasePredictor? Predictor { get; init; }

    /// <summary>The predictor's phase at the first row's epoch.</summary>
    public double FirstPhase { get; init; }

    /// <summary>[row]: see <see cref="HalfTurnEpochs"/>. Null for other files.</summary>
    public bool[]? IsLate { get; init; }

    public IPulseReader Open() => new Reader(this);

    public RowTiming[] ReadTimings(InputFile file, IEnumerable<int> rows) =>
        [.. rows.Select(row => Timing(file, row, ReadRowHeader(file, row)))];

    private byte[] ReadRowHeader(InputFile file, int row) =>
        file.Read(Layout.Position(row), TimerLayout.RowHeaderLength, "a row");

    private RowTiming Timing(InputFile file, int pulse, ReadOnlySpan<byte> bytes)
    {
        var row = new TimerRowFields(bytes);
        if (row.Day is < 1 or > Limits.LastMjd || !(Math.Abs(row.DayFraction) <= 2))
        {
            throw file.Corrupt($"is a TIMER archive with a row at MJD {row.Day} + {row.DayFraction}.");
        }

        Epoch epoch = new Epoch(row.Day, 0) + row.DayFraction * Epoch.SecondsPerDay;
        double storedPeriod = Limits.IsPeriod(row.Period) ? row.Period : Header.Period ?? 0;
        Spin spin = Predictor?.At(epoch) ?? new Spin(0, storedPeriod);
        double duration = row.Duration is > 1e-9 and < 1e9 ? row.Duration : Header.RowDuration;
        var timing = new RowTiming(epoch, spin.Period, duration, PhasePredictor.Wrap(spin.Phase - FirstPhase));
        return IsLate?[pulse] == true ? HalfTurnEpochs.AtStart(timing) : timing;
    }

    private sealed class Reader(TimerSource source) : IPulseReader
    {
        private readonly InputFile _file = source.File.Open();
        private readonly TimerLayout _layout = source.Layout;
        private readonly float[] _raw = new float[source.Layout.Bins];

        /// <summary>The current row, as far as the products that are needed.</summary>
        private byte[] _bytes = [];

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            int products = block.StokesCount == 4 ? 4 : _layout.Summed;
            Array.Resize(ref _bytes, _layout.ProfileOffset(products, 0));
            for (int i = 0; i < count; i++)
            {
                _file.Read(_layout.Position(firstPulse + i), _bytes, "a row");
                block.Timing[firstRow + i] = source.Timing(_file, firstPulse + i, _bytes);
                for (int channel = 0; channel < _layout.Channels; channel++)
                {
                    DescribeCell(block, firstRow + i, channel);
                    DecodeCell(block, firstRow + i, channel);
                }
            }
        }

        public void Dispose() => _file.Dispose();

        private void DescribeCell(PulseBlock block, int row, int channel)
        {
            int cell = block.Cell(row, channel);
            double nominal = source.Header.Frequencies[channel];
            block.Frequencies[cell] = nominal;
            block.Weights[cell] = 1;
            if (_layout.HasProfileHeaders)
            {
                // A float is coarse, so it counts only where it differs from the centre by more than its rounding.
                var own = new TimerProfileFields(Stored(0, channel));
                bool hasMoved = Limits.IsFrequency(own.Frequency) && Math.Abs(own.Frequency / nominal - 1) > 1e-7;
                block.Frequencies[cell] = hasMoved ? own.Frequency : nominal;
                block.Weights[cell] = own.Weight is > 0 and < float.PositiveInfinity ? own.Weight : 0;
            }
        }

        private void DecodeCell(PulseBlock block, int row, int channel)
        {
            if (block.StokesCount == 4)
            {
                for (int product = 0; product < 4; product++)
                {
                    DecodeProduct(product, channel, block.Profile(row, channel, product), add: false);
                }

                source.Stokes!.Apply(block, row, channel);
                return;
            }

            for (int product = 0; product < _layout.Summed; product++)
            {
                DecodeProduct(product, channel, block.Profile(row, channel), add: product > 0);
            }
        }

        /// <summary>Sets, or adds to, the profile: raw·scale + offset.</summary>
        private void DecodeProduct(int product, int channel, Span<float> profile, bool add)
        {
            Span<byte> stored = Stored(product, channel);
            (double scale, float offset) = Scaling(stored);
            Samples.Decode(stored[^(2 * _layout.Bins)..], 0, _raw);
            for (int bin = 0; bin < profile.Length; bin++)
            {
                float value = (float)(_raw[bin] * scale + offset);
                profile[bin] = add ? profile[bin] + value : value;
            }
        }

        /// <summary>The old layout has one factor for the row; the new one has a divisor for each profile.</summary>
        private (double Scale, float Offset) Scaling(ReadOnlySpan<byte> stored)
        {
            if (!_layout.HasProfileHeaders)
            {
                var row = new TimerRowFields(_bytes);
                return (row.SharedScale, row.SharedOffset);
            }

            var own = new TimerProfileFields(stored);
            if (own.BinCount != _layout.Bins)
            {
                string archive = Invariant($"a TIMER archive of {_layout.Bins} bins");
                throw _file.Corrupt($"is {archive} with a profile that claims {own.BinCount}.");
            }

            return (own.Divisor == 0 ? 0 : 1.0 / own.Divisor, own.Offset);
        }

        private Span<byte> Stored(int product, int channel) =>
            _bytes.AsSpan(_layout.ProfileOffset(product, channel), _layout.ProfileLength);
    }
}
