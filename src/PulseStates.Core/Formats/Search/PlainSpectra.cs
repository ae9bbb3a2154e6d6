using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Search;

/// <summary>Spectra end to end after a header, with no weights or scales: SIGPROC's and PRESTO's layout.</summary>
internal sealed record PlainSpectra(long Position) : ISampleLayout
{
    public void Read(InputFile file, SpectrumPacking packing, long first, int count, PackedSpectra spectra)
    {
        spectra.Scales = null;
        spectra.Load(file, Position, packing, first, count);
    }
}
