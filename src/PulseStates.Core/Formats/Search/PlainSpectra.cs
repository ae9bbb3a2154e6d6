using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Search;

/// <summary>Spectra end to end after a header, with no weights or scales: SIGPROC's and PRESTO's layout.</summary>
internal sealed record PlainSpectra(long Position, SpectrumPacking Packing) : ISampleLayout
{
    public void Read(InputFile file, long first, int count, SampleChunk chunk)
    {
        Array.Fill(chunk.Weights, 1);
        chunk.ScaledFor = default;
        chunk.Load(file, Position, Packing, first, count, isScaled: false);
    }
}
