using System.Numerics.Tensors;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Search;

/// <summary>How spectra are packed: channel fastest, then polarization, then time.</summary>
/// <param name="Summed">The leading polarizations that add up to total intensity.</param>
internal sealed record SpectrumPacking(SampleEncoding Encoding, int Channels, int Polarizations, int Summed)
{
    public long Bits => (long)Encoding.Bits * Channels * Polarizations;
}

/// <summary>A reusable buffer of consecutive spectra in total intensity, small enough for the processor's cache.</summary>
internal sealed class SampleChunk
{
    private readonly float[] _polarization;
    private byte[] _bytes = [];

    public SampleChunk(int channels)
    {
        // A channel is read down the spectra, and a stride of a power of two would map them all to one cache set.
        Stride = channels % 128 == 0 ? channels + 16 : channels;
        Capacity = Math.Clamp((1 << 17) / channels, channels > 1 << 14 ? 16 : 128, 1 << 14);
        Values = new float[Capacity * Stride];
        (Weights, Scales, Offsets, _polarization) = (new float[channels], new float[2 * channels], new float[2 * channels], new float[channels]);
    }

    public int Capacity { get; }

    public int Stride { get; }

    /// <summary>The spectra in use.</summary>
    public int Count { get; private set; }

    /// <summary>The channels that are wanted; the others are left as they were.</summary>
    public Range Wanted { get; set; } = ..;

    /// <summary>[spectrum, channel], with <see cref="Stride"/> between spectra.</summary>
    public float[] Values { get; }

    /// <summary>[channel].</summary>
    public float[] Weights { get; }

    /// <summary>[polarization, channel]: value = raw × scale + offset.</summary>
    public float[] Scales { get; }

    /// <summary>[polarization, channel].</summary>
    public float[] Offsets { get; }

    /// <summary>What the weights and scales were last read from, so that a layout need not read them for each chunk.</summary>
    public (ISampleLayout? Layout, long Row) ScaledFor { get; set; }

    /// <summary>Reads spectra from those that are packed from <paramref name="position"/> on.</summary>
    public void Load(InputFile file, long position, SpectrumPacking packing, long first, int count, bool isScaled)
    {
        long firstBit = first * packing.Bits;
        int length = (int)((firstBit % 8 + count * packing.Bits + 7) / 8), skipped = (int)(firstBit % 8) / packing.Encoding.Bits;
        _bytes = _bytes.Length < length ? new byte[length] : _bytes;
        file.Read(position + firstBit / 8, _bytes.AsSpan(0, length), "a spectrum");
        Count = count;
        (int low, int width) = Wanted.GetOffsetAndLength(packing.Channels);
        if (!isScaled && packing.Polarizations == 1 && width == Stride)
        {
            packing.Encoding.Decode(_bytes, skipped, Values.AsSpan(0, count * Stride));
            return;
        }

        for (int spectrum = 0; spectrum < count; spectrum++)
        {
            Span<float> total = Values.AsSpan(spectrum * Stride + low, width);
            for (int polarization = 0; polarization < packing.Summed; polarization++)
            {
                Span<float> part = polarization == 0 ? total : _polarization.AsSpan(0, width);
                int within = polarization * packing.Channels + low;
                packing.Encoding.Decode(_bytes, skipped + spectrum * packing.Polarizations * packing.Channels + within, part);
                if (isScaled)
                {
                    TensorPrimitives.MultiplyAdd(part, Scales.AsSpan(within, width), Offsets.AsSpan(within, width), part);
                }

                if (polarization > 0)
                {
                    TensorPrimitives.Add(total, part, total);
                }
            }
        }
    }
}
