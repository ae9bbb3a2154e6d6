using System.Numerics.Tensors;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Numpy;

/// <summary>The rows of a .npy file of [pulse, polarization, channel, bin], read from it as they are needed.</summary>
/// <param name="Position">The byte at which the array starts.</param>
/// <param name="IsFortran">Whether the first index varies fastest, as in a transposed array.</param>
internal sealed record NumpySource(
    ObservationHeader Header,
    FileStamp File,
    long Position,
    SampleEncoding Encoding,
    Polarizations Products,
    bool IsFortran)
    : IPulseSource
{
    public IPulseReader Open() => new Reader(this);

    private sealed class Reader(NumpySource source) : IPulseReader
    {
        private readonly InputFile _file = source.File.Open();
        private readonly int _pulses = source.Header.PulseCount;
        private readonly int _products = source.Products.Count;
        private readonly int _channels = source.Header.ChannelCount;
        private readonly int _bins = source.Header.BinCount;
        private byte[] _bytes = [];
        private float[] _values = [];

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            block.Timing.AsSpan(firstRow, count).Clear();
            for (int channel = 0; channel < _channels; channel++)
            {
                int cell = block.Cell(firstRow, channel);
                Span<float> Series(int stokes) => block.StokesSamples(stokes).Slice(cell * _bins, count * _bins);

                block.Weights.AsSpan(cell, count).Fill(1);
                block.Frequencies.AsSpan(cell, count).Clear();
                if (block.StokesCount == 4 && source.Products.Stokes is { } conversion)
                {
                    for (int product = 0; product < _products; product++)
                    {
                        Series(product).Clear();
                        Add(Series(product), firstPulse, product, channel);
                    }

                    conversion.Apply(Series(0), Series(1), Series(2), Series(3));
                    continue;
                }

                Series(0).Clear();
                for (int product = 0; product < source.Products.SummedCount; product++)
                {
                    Add(Series(0), firstPulse, product, channel);
                }
            }
        }

        public void Dispose() => _file.Dispose();

        /// <param name="series">[row, bin] of one channel.</param>
        private void Add(Span<float> series, int firstPulse, int product, int channel)
        {
            // A single profile lies end to end in either order.
            if (source.IsFortran && (long)_pulses * _products * _channels > 1)
            {
                AddByBin(series, firstPulse, product, channel);
                return;
            }

            for (int row = 0; row < series.Length / _bins; row++)
            {
                long stored = ((long)(firstPulse + row) * _products + product) * _channels + channel;
                Span<float> profile = series.Slice(row * _bins, _bins);
                TensorPrimitives.Add(profile, Values(stored * _bins, _bins), profile);
            }
        }

        private void AddByBin(Span<float> series, int firstPulse, int product, int channel)
        {
            int rows = series.Length / _bins;
            for (int bin = 0; bin < _bins; bin++)
            {
                long stored = ((long)bin * _channels + channel) * _products + product;
                Span<float> column = Values(stored * _pulses + firstPulse, rows);
                for (int row = 0; row < rows; row++)
                {
                    series[row * _bins + bin] += column[row];
                }
            }
        }

        /// <summary>Consecutive values of the array, which hold until the next call.</summary>
        private Span<float> Values(long first, int count)
        {
            int width = source.Encoding.Bits / 8;
            if (_values.Length < count)
            {
                _bytes = new byte[count * width];
                _values = new float[count];
            }

            _file.Read(source.Position + first * width, _bytes.AsSpan(0, count * width), "a row");
            source.Encoding.Decode(_bytes, 0, _values.AsSpan(0, count));
            return _values.AsSpan(0, count);
        }
    }
}
