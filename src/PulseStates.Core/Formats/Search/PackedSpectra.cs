using System.Numerics.Tensors;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Search;

/// <summary>
/// A reusable buffer of consecutive spectra as a file stores them. They share their weights and scales.
/// </summary>
internal sealed class PackedSpectra(int channels)
{
    private byte[] _bytes = [];
    private float[] _product = [];
    private SpectrumPacking _packing = null!;

    /// <summary>Values in the first byte that belong to an earlier spectrum.</summary>
    private int _skipped;

    public int Count { get; private set; }

    /// <summary>Null for a layout that has none.</summary>
    public SpectrumScales? Scales { get; set; }

    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, (int)(Count * _packing.BitsPerSpectrum / 8));

    /// <summary>Whether the decoded values are whole numbers.</summary>
    public bool AreIntegers => Scales is null && _packing.Encodings[0].Kind != SampleKind.Float;

    public float Weight(int channel) => Scales?.Weights[channel] ?? 1;

    /// <summary>Reads spectra from those that are packed from <paramref name="position"/> on.</summary>
    public void Load(InputFile file, long position, SpectrumPacking packing, long first, int count)
    {
        (long firstByte, long spareBits) = Math.DivRem(first * packing.BitsPerSpectrum, 8);
        int length = (int)((spareBits + count * packing.BitsPerSpectrum + 7) / 8);
        if (_bytes.Length < length)
        {
            _bytes = new byte[length];
        }

        file.Read(position + firstByte, _bytes.AsSpan(0, length), "a spectrum");
        _packing = packing;
        _skipped = (int)spareBits / packing.BitsPerValue;
        Count = count;
    }

    /// <summary>
    /// Decodes total intensity in the strip's channels, from the strip's spectrum <paramref name="first"/> on.
    /// </summary>
    public void DecodeIntensity(SampleStrip strip, int first)
    {
        bool isLaidOutAlike = _packing.ValuesPerSpectrum == strip.Width && strip.Width == strip.Stride;
        if (isLaidOutAlike && Scales is null)
        {
            _packing.Encodings[0].Decode(_bytes, _skipped, strip.Spectra(first, Count));
            return;
        }

        if (_product.Length < strip.Width)
        {
            _product = new float[strip.Stride];
        }

        Span<float> second = _product.AsSpan(0, strip.Width);
        for (int spectrum = 0; spectrum < Count; spectrum++)
        {
            Span<float> total = strip.Spectrum(first + spectrum);
            DecodeProduct(spectrum, 0, strip.FirstChannel, total);
            if (_packing.Products.SummedCount == 2)
            {
                DecodeProduct(spectrum, 1, strip.FirstChannel, second);
                TensorPrimitives.Add(total, second, total);
            }
        }
    }

    /// <summary>The same for I, Q, U and V, each into a strip of its own.</summary>
    public void DecodeStokes(SampleStrip[] strips, int first)
    {
        for (int spectrum = 0; spectrum < Count; spectrum++)
        {
            int row = first + spectrum;
            for (int product = 0; product < strips.Length; product++)
            {
                DecodeProduct(spectrum, product, strips[0].FirstChannel, strips[product].Spectrum(row));
            }

            _packing.Products.Stokes!.Apply(
                strips[0].Spectrum(row), strips[1].Spectrum(row), strips[2].Spectrum(row), strips[3].Spectrum(row));
        }
    }

    private void DecodeProduct(int spectrum, int product, int firstChannel, Span<float> values)
    {
        int within = product * channels + firstChannel;
        _packing.Encodings[product].Decode(_bytes, _skipped + spectrum * _packing.ValuesPerSpectrum + within, values);
        if (Scales is not null)
        {
            ReadOnlySpan<float> factors = Scales.Factors.AsSpan(within, values.Length);
            ReadOnlySpan<float> offsets = Scales.Offsets.AsSpan(within, values.Length);
            TensorPrimitives.MultiplyAdd(values, factors, offsets, values);
        }
    }
}

/// <summary>What holds for a run of spectra: value = raw × factor + offset.</summary>
/// <param name="Weights">[channel].</param>
/// <param name="Factors">[product, channel].</param>
/// <param name="Offsets">[product, channel].</param>
/// <param name="Origin">Where they were read, so that a layout need not read them again for each tile.</param>
internal sealed record SpectrumScales(
    float[] Weights, float[] Factors, float[] Offsets, (ISampleLayout Layout, long Row) Origin);
