using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Search;

/// <summary>How spectra are packed: channel fastest, then polarization product, then time.</summary>
/// <param name="Encodings">[product]. They differ at most in sign.</param>
internal sealed record SpectrumPacking(SampleEncoding[] Encodings, int Channels, Polarizations Products)
{
    public SpectrumPacking(SampleEncoding encoding, int channels, Polarizations products)
        : this([.. Enumerable.Repeat(encoding, products.Count)], channels, products)
    {
    }

    public int BitsPerValue => Encodings[0].Bits;

    public int ValuesPerSpectrum => Channels * Products.Count;

    public long BitsPerSpectrum => (long)BitsPerValue * ValuesPerSpectrum;
}
