namespace PulseStates.Core.Formats.Input;

/// <summary>Names for the codes that older formats hold. A code that programs disagree on gets none.</summary>
internal static class Telescopes
{
    public static string OfSigprocId(int id) => id switch
    {
        1 => "Arecibo",
        2 => "Ooty",
        3 => "Nancay",
        4 => "Parkes",
        5 => "Jodrell",
        6 => "GBT",
        7 => "GMRT",
        8 => "Effelsberg",
        10 => "SRT",
        11 => "LOFAR",
        12 => "VLA",
        20 => "CHIME",
        21 => "FAST",
        30 => "MWA",
        64 => "MeerKAT",
        65 => "KAT-7",
        _ => "",
    };

    /// <summary>Anything but a known one-character code is kept as it is.</summary>
    public static string OfTempoCode(string code) => code.ToLowerInvariant() switch
    {
        "1" => "GBT",
        "3" => "Arecibo",
        "7" => "Parkes",
        "8" => "Jodrell",
        "f" => "Nancay",
        "g" => "Effelsberg",
        "i" => "WSRT",
        "r" => "GMRT",
        _ => code,
    };
}
