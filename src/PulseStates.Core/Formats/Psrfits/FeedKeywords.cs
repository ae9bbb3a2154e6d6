using PulseStates.Core.Formats.Fits;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>
/// What PSRFITS says of the feed and the back end, after PSRCHIVE's BasisCorrection and BackendCorrection.
/// FD_XYPH describes the noise diode and not the data, and is not used.
/// </summary>
internal static class FeedKeywords
{
    /// <summary>Adds the conventions that HISTORY does not mark as undone.</summary>
    public static StokesConversion Amend(
        StokesConversion ideal, FitsHeader primary, PsrfitsHistory history, bool descends)
    {
        bool isCircular = primary.Text("FD_POLN").StartsWith("CIRC", StringComparison.OrdinalIgnoreCase);
        StokesConversion conversion = ideal with
        {
            IsCircular = isCircular,
            IsConjugated = !history.IsDone("BE_CORR") && IsConjugated(primary, descends),
        };

        // Older files call the feed's mark FA_CORR.
        return history.IsDone("FD_CORR") || history.IsDone("FA_CORR") ? conversion : conversion with
        {
            IsLeftHanded = primary.Hint("FD_HAND") == -1,
            FeedAngle = FeedAngle(primary, isCircular),
        };
    }

    /// <summary>
    /// BE_PHASE = −1 declares a reversed cross phase, and a lower sideband that was not corrected reverses it back.
    /// BE_DCC = 0 is also what a writer leaves unset, so by itself it reverses nothing.
    /// </summary>
    private static bool IsConjugated(FitsHeader primary, bool descends)
    {
        bool isRawLowerSideband = descends && primary.Hint("BE_DCC") != 1;
        return primary.Hint("BE_PHASE") == -1 && !isRawLowerSideband;
    }

    /// <summary>
    /// In radians. FD_SANG is the angle of a wave that gives A and B equal signals,
    /// which an ideal feed sees at 45° if it is linear, and at 0° if it is circular.
    /// </summary>
    private static double FeedAngle(FitsHeader primary, bool isCircular)
    {
        double ideal = isCircular ? 0 : 45;
        return double.DegreesToRadians((primary.Hint("FD_SANG") ?? ideal) - ideal);
    }
}
