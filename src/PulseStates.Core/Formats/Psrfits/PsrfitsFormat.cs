using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>PSRFITS in fold or search mode.</summary>
internal sealed class PsrfitsFormat : IArchiveFormat
{
    public bool Recognizes(InputFile file) => file.Head.StartsWith("SIMPLE  ="u8) || "SIMPLE  ="u8.StartsWith(file.Head);

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        var fits = new FitsFile(file);
        string mode = fits.Primary.Text("OBS_MODE").ToUpperInvariant();
        if (mode is "CAL" or "LEVCAL" or "FON" or "FOF" or "PCM")
        {
            string kind = mode == "PCM" ? "solution" : "observation";
            throw file.Error("CalibratorFile", $"is a PSRFITS calibrator {kind} (OBS_MODE {mode}), and holds no pulses.");
        }

        FitsTable table = fits.Table("SUBINT") ?? throw (mode.Length > 0
            ? file.Error("FileTruncated", $"is PSRFITS with no SUBINT table: it was cut short, or never held data.")
            : file.Error("UnsupportedFormat", $"is a FITS file but not PSRFITS: it has no SUBINT table."));
        bool isSearch = mode is "SEARCH" or "SRCH";
        if (table.RowCount == 0)
        {
            throw file.Error("NoData", $"is an empty {(isSearch ? "search" : "fold")}-mode PSRFITS file: its SUBINT table has no rows.");
        }

        var metadata = new PsrfitsMetadata(file, fits, table);
        return isSearch ? SearchFile.Open(file, metadata) : FoldFile.Open(file, metadata);
    }
}
