namespace PulseStates.Core.Formats.Input;

/// <summary>How stored polarizations make total intensity.</summary>
internal static class Polarizations
{
    /// <summary>The warning for a format that does not say what its polarizations are, if that matters.</summary>
    public static string[] Doubts(int count) =>
        count > 2 ? [Invariant($"does not say what its {count} polarizations are. They are taken for Stokes parameters, and the first is used.")] : [];

    /// <summary>How many of the leading polarizations add up to it: two for AABB and its kin, one for Stokes or summed data.</summary>
    public static int Summed(int count, string type) => count == 1 ? 1 : type.ToUpperInvariant() switch
    {
        var name when name.Length >= 4 && name[..4] is "AABB" or "XXYY" or "LLRR" or "RRLL" or "YYXX" or "HHVV" => 2,
        "COHERENCE" or "PPQQ" => 2,
        "IQUV" or "STOKE" or "STOKES" or "INTEN" or "AA+BB" => 1,
        _ => count == 2 ? 2 : 1,
    };
}
