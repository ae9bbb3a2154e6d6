using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>PSRFITS in fold or search mode.</summary>
internal sealed class PsrfitsFormat : IArchiveFormat
{
    private static ReadOnlySpan<byte> Signature => "SIMPLE  ="u8;

    public bool Recognizes(InputFile file) => file.Head.StartsWith(Signature) || Signature.StartsWith(file.Head);

    public ArchiveFile Open(InputFile file, RunContext context) => Open(file, null, context);

    public ArchiveFile Open(InputFile file, PolarizationType? given, RunContext context)
    {
        var fits = new FitsFile(file);
        string mode = fits.Primary.Text("OBS_MODE").ToUpperInvariant();
        RefuseCalibrator(file, mode);
        RefusePsrsalsaProduct(file, fits.Primary, mode);

        FitsTable table = fits.Table("SUBINT") ?? throw NoSubint(file, mode);
        if (table.RowCount == 0)
        {
            string kind = IsSearch(mode) ? "search" : "fold";
            throw file.Error("NoData", $"is an empty {kind}-mode PSRFITS file: its SUBINT table has no rows.");
        }

        var metadata = new PsrfitsMetadata(file, fits, table, given);
        return IsSearch(mode) ? SearchFile.Open(file, metadata) : FoldFile.Open(file, metadata);
    }

    private static bool IsSearch(string mode) => mode is "SEARCH" or "SRCH";

    private static void RefuseCalibrator(InputFile file, string mode)
    {
        if (mode is "CAL" or "LEVCAL" or "FON" or "FOF" or "PCM")
        {
            string kind = mode == "PCM" ? "solution" : "observation";
            string what = $"a PSRFITS calibrator {kind} (OBS_MODE {mode})";
            throw file.Error("CalibratorFile", $"is {what}, and holds no pulses.");
        }
    }

    /// <summary>PSRSALSA stores its results in the shape of pulses. Only PS_GTYPE tells them apart.</summary>
    private static void RefusePsrsalsaProduct(InputFile file, FitsHeader primary, string mode)
    {
        double kind = primary.Hint("PS_GTYPE") ?? 0;
        bool holdsPulses = kind <= 3 || (kind == 4 && IsSearch(mode));
        if (!holdsPulses)
        {
            string id = kind is 10 or 200 or 201 ? "CalibratorFile" : "UnsupportedFormat";
            string product = Invariant($"{PsrsalsaProduct(kind)} from PSRSALSA (PS_GTYPE {kind})");
            throw file.Error(id, $"is {product}, and holds no single pulses. Import the data that it was made from.");
        }
    }

    private static string PsrsalsaProduct(double kind) => kind switch
    {
        4 => "a time series stored as profiles",
        5 => "a bandpass",
        6 => "a dynamic spectrum",
        7 => "a table of pulse energies",
        10 => "a calibrator's signal",
        20 => "a longitude-resolved fluctuation spectrum",
        21 => "a two-dimensional fluctuation spectrum",
        22 or 23 => "a sliding fluctuation spectrum",
        25 => "a P3 fold",
        26 => "a polar map",
        30 or 31 => "a harmonic-resolved fluctuation spectrum",
        33 or 34 => "a correlation map",
        50 => "a map of rotation measure",
        101 => "a distribution of position angles",
        200 or 201 => "a receiver model",
        _ => "a result",
    };

    private static PulseStatesException NoSubint(InputFile file, string mode) => mode.Length > 0
        ? file.Error("FileTruncated", $"is PSRFITS with no SUBINT table: it was cut short, or never held data.")
        : file.Error("UnsupportedFormat", $"is a FITS file but not PSRFITS: it has no SUBINT table.");
}
