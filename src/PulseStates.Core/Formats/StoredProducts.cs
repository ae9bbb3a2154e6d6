using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats;

/// <summary>The polarization products of an archive: what it calls them, or else what the user does.</summary>
/// <param name="Type">In PSRFITS's words; empty if nobody has said.</param>
internal sealed record StoredProducts(int Count, string Type)
{
    /// <summary>The leading products that add up to total intensity.</summary>
    public int Summed => Polarizations.Summed(Count, Type);

    /// <summary>For an ideal feed; null unless there are four products that make Stokes parameters.</summary>
    public StokesConversion? Conversion =>
        Count == 4 && !HoldsPositionAngles ? new StokesConversion(IsCoherence: Summed == 2) : null;

    public string[] Doubts => Type.Length == 0 ? Polarizations.Doubts(Count) : [];

    /// <summary>PSRSALSA can store I, L, V and the position angle in place of Stokes parameters.</summary>
    private bool HoldsPositionAngles => Type.StartsWith("ILV", StringComparison.Ordinal);

    public static StoredProducts Of(int count, string stated, PolarizationType? given)
    {
        stated = stated.ToUpperInvariant();
        return new StoredProducts(count, IsKnown(count, stated) ? stated : given?.ToString() ?? "");
    }

    private static bool IsKnown(int count, string type) =>
        type is "IQUV" or "STOKE" or "STOKES" or ['I', 'L', 'V', ..]
        || (type is "INTEN" or "AA+BB" && count < 4)
        || Polarizations.Summed(4, type) == 2;
}
