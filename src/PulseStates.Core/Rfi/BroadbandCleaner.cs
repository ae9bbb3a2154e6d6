using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>The test for undispersed bursts.</summary>
/// <param name="Threshold">The least signal-to-noise ratio of a burst, summed over the band.</param>
internal sealed record BroadbandStep(double Threshold) : RfiStep("Broadband");

/// <summary>
/// Flags a whole row that holds a burst at DM 0 which the pulsar cannot have made: one that shows where channels are
/// off pulse, or one that dedispersion makes weaker. A bright pulse at low DM is neither.
/// </summary>
internal sealed class BroadbandCleaner(BroadbandStep step, CleaningWindow window) : IRfiCleaner
{
    private const int LeastChannels = 4, LeastRows = 4;

    /// <summary>Of a pulse's own strength: the bounds on what may lie in the off-pulse window as its wings.</summary>
    private const float LeastWingLevel = 0.05f, HighestWingLevel = 0.9f;

    /// <summary>The signal-to-noise ratio of the best boxcar in noise alone.</summary>
    private const float NoiseStrength = 3;

    /// <summary>A pulse may be stronger at DM 0 than dedispersed by this factor, plus so many σ, by chance.</summary>
    private const double ChanceFactor = 1.15, ChanceSigmas = 3;

    private readonly BandSeries _series = new(window);

    public void Clean(byte flag)
    {
        List<int> rows = RowsToJudge();
        if (rows.Count < LeastRows)
        {
            if (Array.Exists(window.Block.Weights, weight => weight > 0))
            {
                string need = Invariant($"{LeastRows} pulses with {LeastChannels} live channels each");
                window.Warn(step, $"flagged nothing: it needs {need}.");
            }

            return;
        }

        Strengths[] strengths = Measure(rows);
        double undispersedLimit = Limit(Array.ConvertAll(strengths, row => row.Undispersed));
        double offPulseLimit = Limit(Array.ConvertAll(strengths, row => row.OffPulse));
        List<int> suspects = [], clean = [];
        for (int i = 0; i < rows.Count; i++)
        {
            var (undispersed, offPulse, dedispersed) = strengths[i];
            bool fades = undispersed > Math.Max(undispersedLimit, ChanceFactor * dedispersed + ChanceSigmas);
            if (fades)
            {
                window.FlagRow(rows[i], flag);
            }
            else if (offPulse > Math.Max(offPulseLimit, LeastWingLevel * dedispersed))
            {
                suspects.Add(i);
            }
            else
            {
                clean.Add(rows[i]);
            }
        }

        float wingLevel = suspects.Count > 0 ? WingLevel(clean) : 0;
        foreach (int i in suspects)
        {
            if (strengths[i].OffPulse > wingLevel * strengths[i].Dedispersed)
            {
                window.FlagRow(rows[i], flag);
            }
        }
    }

    /// <summary>Rows with nothing at DM 0 are not looked at further.</summary>
    private Strengths[] Measure(List<int> rows)
    {
        var strengths = new Strengths[rows.Count];
        for (int i = 0; i < rows.Count; i++)
        {
            float undispersed = _series.Strongest(_series.Undispersed(rows[i]), aboutMean: true);
            float offPulse = 0, dedispersed = 0;
            if (undispersed > step.Threshold)
            {
                offPulse = _series.Strongest(_series.UndispersedOffPulse(rows[i]), aboutMean: false);
                dedispersed = _series.Strongest(_series.Dedispersed(rows[i]), aboutMean: true);
            }

            strengths[i] = new Strengths(undispersed, offPulse, dedispersed);
        }

        return strengths;
    }

    /// <summary>The part of its strength that a pulse may have off pulse: twice that of the clean rows' sum.</summary>
    private float WingLevel(List<int> cleanRows)
    {
        float[] offPulse = new float[window.Block.BinCount], dedispersed = new float[window.Block.BinCount];
        float scale = 1 / MathF.Sqrt(cleanRows.Count);
        foreach (int row in cleanRows)
        {
            Rows.Add(offPulse, _series.UndispersedOffPulse(row), scale);
            Rows.Add(dedispersed, _series.Dedispersed(row), scale);
        }

        float wing = _series.Strongest(offPulse, aboutMean: false) - NoiseStrength;
        float pulse = _series.Strongest(dedispersed, aboutMean: true);
        return wing > 0 ? Math.Min(HighestWingLevel, 2 * wing / pulse) : 0;
    }

    private List<int> RowsToJudge()
    {
        var rows = new List<int>();
        for (int row = 0; row < window.Block.PulseCount; row++)
        {
            if (window.Statistics.SummedCellCounts[row] >= LeastChannels)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>What every row has, such as a ripple in the baseline, is no burst.</summary>
    private double Limit(float[] strengths) => Math.Max(step.Threshold, 2 * Robust.LowMedian(strengths));

    /// <summary>The signal-to-noise ratio of a row's strongest event, in three sums over the band.</summary>
    private readonly record struct Strengths(float Undispersed, float OffPulse, float Dedispersed);
}
