using System.Numerics.Tensors;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Numpy;

/// <summary>The rows of a .npy file, read from it as they are needed.</summary>
/// <param name="IsFortran">Whether the first index varies fastest, as in a transposed array.</param>
internal sealed record NumpySource(ObservationHeader Header, FileStamp File, long Position, SampleEncoding Encoding, int PolarizationCount, bool IsFortran) : IPulseSource
{
    public IPulseReader Open() => new Reader(this);

    private sealed class Reader(NumpySource source) : IPulseReader
    {
        private readonly InputFile _file = source.File.Open();
        private byte[] _bytes = [];
        private float[] _values = [];

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            (int channels, int bins, int stored) = (source.Header.ChannelCount, source.Header.BinCount, source.PolarizationCount);
            block.Timing.AsSpan(firstRow, count).Clear();
            for (int channel = 0; channel < channels; channel++)
            {
                block.Weights.AsSpan(block.Cell(firstRow, channel), count).Fill(1);
                block.Frequencies.AsSpan(block.Cell(firstRow, channel), count).Clear();
                Span<float> series = block.Samples.Slice(block.Cell(firstRow, channel) * bins, count * bins);
                series.Clear();
                for (int polarization = 0; polarization < Polarizations.Summed(stored, ""); polarization++)
                {
                    if (source.IsFortran && source.Header.PulseCount * (long)stored * channels > 1)
                    {
                        AddColumns(series, firstPulse, count, polarization, channel);
                        continue;
                    }

                    for (int i = 0; i < count; i++)
                    {
                        Span<float> profile = series.Slice(i * bins, bins);
                        TensorPrimitives.Add(profile, Values((((long)(firstPulse + i) * stored + polarization) * channels + channel) * bins, bins), profile);
                    }
                }
            }
        }

        public void Dispose() => _file.Dispose();

        private void AddColumns(Span<float> series, int firstPulse, int count, int polarization, int channel)
        {
            ObservationHeader header = source.Header;
            for (int bin = 0; bin < header.BinCount; bin++)
            {
                Span<float> column = Values((((long)bin * header.ChannelCount + channel) * source.PolarizationCount + polarization) * header.PulseCount + firstPulse, count);
                for (int i = 0; i < count; i++)
                {
                    series[i * header.BinCount + bin] += column[i];
                }
            }
        }

        private Span<float> Values(long first, int count)
        {
            int width = source.Encoding.Bits / 8;
            (_bytes, _values) = _values.Length < count ? (new byte[count * width], new float[count]) : (_bytes, _values);
            _file.Read(source.Position + first * width, _bytes.AsSpan(0, count * width), "a row");
            source.Encoding.Decode(_bytes, 0, _values.AsSpan(0, count));
            return _values.AsSpan(0, count);
        }
    }
}
