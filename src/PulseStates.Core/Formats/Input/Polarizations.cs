namespace PulseStates.Core.Formats.Input;

/// <summary>How stored polarizations make total intensity.</summary>
internal static class Polarizations
{
    /// <summary>How many of the leading polarizations add up to it: two for AABB and its kin, one for Stokes or summed data.</summary>
    public static int Summed(int count, string type) => count == 1 ? 1 : type.ToUpperInvariant() switch
    {
        var name when name.Length >= 4 && name[..4] is "AABB" or "XXYY" or "LLRR" or "RRLL" or "YYXX" or "HHVV" => 2,
        "COHERENCE" or "PPQQ" => 2,
        "IQUV" or "STOKE" or "STOKES" or "INTEN" or "AA+BB" => 1,
        _ => count == 2 ? 2 : 1,
    };
}
