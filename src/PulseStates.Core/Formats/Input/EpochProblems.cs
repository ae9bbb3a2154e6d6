namespace PulseStates.Core.Formats.Input;

/// <summary>Why a header's start cannot give site arrival times.</summary>
internal static class EpochProblems
{
    /// <summary>Null if it can.</summary>
    public static string? Of(Epoch? start, bool isBarycentric)
    {
        if (start is null)
        {
            return RowFile.NoDate;
        }

        return isBarycentric ? RowFile.Barycentric : null;
    }
}
