using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>The test for undispersed bursts.</summary>
/// <param name="Threshold">The least signal-to-noise ratio of a burst, summed over the band.</param>
internal sealed record BroadbandStep(double Threshold) : RfiStep("Broadband");

/// <summary>
/// Flags a whole row that holds a burst at DM 0 which the pulsar cannot have made: one that shows where channels are off
/// pulse, or one that dedispersion makes weaker. A bright pulse at low DM is neither.
/// </summary>
internal sealed class BroadbandCleaner(BroadbandStep step, CleaningWindow window) : IRfiCleaner
{
    private const int LeastChannels = 4, LeastRows = 4;

    /// <summary>Of a pulse's own strength: so much may lie in the off-pulse window as faint wings.</summary>
    private const float WingLevel = 0.05f;

    private readonly BandSeries _series = new(window);

    public void Clean(byte flag)
    {
        int[] rows = [.. Enumerable.Range(0, window.Block.PulseCount).Where(row => _series.CountCells(row) >= LeastChannels)];
        if (rows.Length < LeastRows)
        {
            if (window.Block.Weights.Any(weight => weight > 0))
            {
                window.Warn(step, Invariant($"flagged nothing: it needs {LeastRows} pulses with {LeastChannels} live channels each."));
            }

            return;
        }

        float[] undispersed = new float[rows.Length], offPulse = new float[rows.Length], dedispersed = new float[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            undispersed[i] = _series.Strongest(_series.Undispersed(rows[i]), aboutMean: true);
            if (undispersed[i] > step.Threshold)
            {
                offPulse[i] = _series.Strongest(_series.UndispersedOffPulse(rows[i]), aboutMean: false);
                dedispersed[i] = _series.Strongest(_series.Dedispersed(rows[i]), aboutMean: true);
            }
        }

        // What every row has, such as a ripple in the baseline, is no burst.
        double usualUndispersed = 2 * Robust.LowMedian([.. undispersed]), usualOffPulse = 2 * Robust.LowMedian([.. offPulse]);
        for (int i = 0; i < rows.Length; i++)
        {
            bool showsOffPulse = offPulse[i] > Math.Max(Math.Max(step.Threshold, usualOffPulse), WingLevel * dedispersed[i]);
            bool fadesWhenDedispersed = undispersed[i] > Math.Max(Math.Max(step.Threshold, usualUndispersed), 1.15 * dedispersed[i] + 3);
            if (showsOffPulse || fadesWhenDedispersed)
            {
                window.FlagRow(rows[i], flag);
            }
        }
    }
}
