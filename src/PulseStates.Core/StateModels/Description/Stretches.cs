using PulseStates.Core.Reduction;

namespace PulseStates.Core.StateModels.Description;

/// <summary>How an observation is cut into the stretches that are each aligned and scaled by themselves.</summary>
internal static class Stretches
{
    /// <summary>
    /// Below this signal-to-noise ratio a stretch cannot be aligned by itself, and is timed conventionally.
    /// </summary>
    public const double LeastSignalToNoise = 8;

    public const int MostRows = 1 << 14;

    private const int UsualRows = 512;

    /// <summary>
    /// Sub-integrations are fitted in sub-bands this few at a time, so that the fit follows the scintles.
    /// </summary>
    private const int ResolvedIntegrations = 16;

    private const double WantedSignalToNoise = 30;
    private const long MostSamples = 1 << 22;
    private const long MostResolvedSamples = 1 << 24;

    /// <summary>A remainder of less than half a stretch joins the stretch before it.</summary>
    public static int End(int first, int length, int rowCount) =>
        rowCount - first < length + length / 2 ? rowCount : first + length;

    /// <summary>Enough rows that their mean flux and phase are well known, as far as memory allows.</summary>
    public static int Length(double rowSignalToNoise, ObservationHeader header, Resolution resolution)
    {
        bool isResolved = resolution.ProfileCount > 1;
        long rowSamples = (long)resolution.ProfileCount * header.BinCount;
        long mostSamples = isResolved ? MostResolvedSamples : MostSamples;
        double wanted = WantedSignalToNoise * Math.Sqrt(resolution.SubbandCount);
        int length = isResolved && !header.IsSinglePulse ? ResolvedIntegrations : UsualRows;
        while (isResolved && length > ResolvedIntegrations && length * rowSamples > mostSamples)
        {
            length /= 2;
        }

        while (rowSignalToNoise * Math.Sqrt(length) < wanted && length < MostRows && length * rowSamples < mostSamples)
        {
            length *= 2;
        }

        return length;
    }

    public static double RowRotations(ObservationHeader header) =>
        header.IsSinglePulse ? 1 : header.RowDuration / header.Period!.Value;
}
