namespace PulseStates.Core.Formats.Input;

/// <summary>How a reader turns a file's polarization products into intensity or Stokes parameters.</summary>
/// <param name="Count">How many are stored.</param>
/// <param name="SummedCount">How many of the leading ones add up to total intensity.</param>
/// <param name="Stokes">What makes I, Q, U and V of them; null unless there are four.</param>
internal sealed record Polarizations(int Count, int SummedCount, StokesConversion? Stokes)
{
    public static Polarizations Intensity { get; } = new(1, 1, null);

    /// <summary>For a format that does not say what they are.</summary>
    public static Polarizations Of(int count, PolarizationType? given)
    {
        var stored = StoredProducts.Of(count, "", given);
        return new Polarizations(count, stored.Summed, stored.Conversion);
    }

    /// <summary>The warning for a format that does not say what its polarizations are, if that matters.</summary>
    public static string[] Doubts(int count, PolarizationType? given = null)
    {
        if (count <= 2 || given is not null)
        {
            return [];
        }

        return
        [
            Invariant($"does not say what its {count} polarizations are. They are taken for Stokes parameters, and ")
            + "the first is used. Pass -PolarizationType IQUV, or AABBCRCI for coherence products.",
        ];
    }

    /// <summary>
    /// Products that add up to total intensity: two for AABB and its kin, one for Stokes or summed data.
    /// </summary>
    public static int Summed(int count, string type) => type.ToUpperInvariant() switch
    {
        _ when count == 1 => 1,
        { Length: >= 4 } name when name[..4] is "AABB" or "XXYY" or "LLRR" or "RRLL" or "YYXX" or "HHVV" => 2,
        "COHERENCE" or "PPQQ" => 2,
        "IQUV" or "STOKE" or "STOKES" or "INTEN" or "AA+BB" => 1,
        _ => count == 2 ? 2 : 1,
    };
}
