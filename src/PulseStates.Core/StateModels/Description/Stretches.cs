namespace PulseStates.Core.StateModels.Description;

/// <summary>How an observation is cut into the stretches that are each aligned and scaled by themselves.</summary>
internal static class Stretches
{
    /// <summary>Below this signal-to-noise ratio a stretch cannot be aligned by itself, and is timed conventionally.</summary>
    public const double LeastSignalToNoise = 8;

    public const int MostRows = 1 << 14;

    /// <summary>A remainder of less than half a stretch joins the stretch before it.</summary>
    public static int End(int first, int length, int rowCount) => rowCount - first < length + length / 2 ? rowCount : first + length;

    /// <summary>Enough rows that their mean flux and phase are well known.</summary>
    public static int Length(double rowSignalToNoise, int binCount)
    {
        int length = 512;
        while (rowSignalToNoise * Math.Sqrt(length) < 30 && length < MostRows && (long)length * binCount < 1 << 22)
        {
            length *= 2;
        }

        return length;
    }

    public static double RowRotations(ObservationHeader header) => header.IsSinglePulse ? 1 : header.RowDuration / header.Period!.Value;
}
