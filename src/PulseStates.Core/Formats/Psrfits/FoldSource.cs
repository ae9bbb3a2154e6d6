using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>The rows of one fold-mode PSRFITS file.</summary>
/// <param name="Stokes">Null unless the file has four polarization products.</param>
internal sealed record FoldSource(
    ObservationHeader Header,
    FileStamp File,
    SubintColumns Columns,
    FitsColumn Data,
    FoldClock Clock,
    StokesConversion? Stokes,
    AuxiliaryPlasma Plasma) : IPulseSource
{
    public IPulseReader Open() => new FoldReader(this);
}
