using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>MeerGuard's surgical cleaner, and then its bandwagon.</summary>
/// <param name="ChannelThreshold">In σ, against the other rows of the channel.</param>
/// <param name="PulseThreshold">In σ, against the other channels of the row.</param>
/// <param name="Bandwagon">A row or channel goes whole once more than this part of it has gone.</param>
internal sealed record MeerGuardStep(
    double ChannelThreshold, double PulseThreshold, double Bandwagon, bool IncludeOnPulse) : RfiStep("MeerGuard");

/// <summary>Flags a cell whose four statistics stand out, on average, along time or along frequency.</summary>
internal sealed class MeerGuardCleaner(MeerGuardStep step, CleaningWindow window) : IRfiCleaner
{
    private const int StatisticCount = 4;

    /// <summary>Four fifths of the relative scatter that white noise gives a range or a largest amplitude.</summary>
    private const float LeastSpreadOfExtremes = 0.06f;

    /// <summary>
    /// Of the median rms. A channel outside the receiver's band holds only rounding, whatever the pulse does.
    /// </summary>
    private const float EmptyLevel = 1e-4f;

    private readonly CellScorer _scorer = CellScorer.Of(window, step.ChannelThreshold, step.PulseThreshold);
    private readonly TemplateResidual? _residual = step.IncludeOnPulse ? TemplateResidual.Of(window) : null;

    /// <summary>[cell]: 1 if it is live; its off-pulse rms; the sum of its scores.</summary>
    private readonly float[] _live = new float[window.Lags.Length];
    private readonly float[] _rms = new float[window.Lags.Length];
    private readonly float[] _total = new float[window.Lags.Length];

    public void Clean(byte flag)
    {
        ProfileStatistics statistics = window.Statistics;
        bool anyLive = Prepare();
        float leastSpreadOfRms = 0.8f / MathF.Sqrt(2 * window.OffPulseLength);
        float[] ripple = _residual?.Measure() ?? statistics.OffPulseRipple;

        bool scored = AddScores(_rms, leastSpreadOfRms, perWingRms: 1);
        scored |= AddScores(statistics.OffPulseTilt, leastSpread: 0, perWingRms: 1);
        scored |= AddScores(statistics.OffPulseRange, LeastSpreadOfExtremes, PulseWings.RangePerRms);
        scored |= AddScores(ripple, LeastSpreadOfExtremes, window.Wings.AmplitudePerRms);
        FlagOutliers(flag);
        if (window.Wings.AreSeen && !step.IncludeOnPulse)
        {
            FlagEmptyCells(flag);
        }

        if (!scored && anyLive)
        {
            string need = Invariant($"{CellScorer.LeastCount} live pulses or channels whose noise differs");
            window.Warn(step, $"flagged nothing: it needs {need}.");
        }

        Bandwagon.Apply(window, step.Bandwagon, flag);
    }

    /// <summary>Returns whether any cell is live.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Prepare()
    {
        PulseBlock block = window.Block;
        float[] variances = window.Statistics.OffPulseVariance;
        Array.Clear(_total);
        Array.Clear(_live);
        bool anyLive = false;
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            int first = block.Cell(0, channel);
            for (int cell = first; cell < first + block.PulseCount; cell++)
            {
                bool isLive = block.Flags[cell] == CellFlag.Clean;
                _live[cell] = isLive ? 1 : 0;
                _rms[cell] = MathF.Sqrt(variances[cell]);
                anyLive |= isLive;
            }
        }

        return anyLive;
    }

    /// <summary>Returns whether anything could be scored.</summary>
    /// <param name="perWingRms">What the pulse's own wings add to the statistic, over their rms.</param>
    private bool AddScores(float[] statistic, float leastSpread, float perWingRms)
    {
        bool sparesWings = window.Wings.AreSeen && !step.IncludeOnPulse;
        bool scored = _scorer.Score(statistic, _live, leastSpread, sparesWings ? perWingRms : 0);
        Rows.Add(_total, _scorer.Scores, 1);
        return scored;
    }

    /// <summary>The allowance for wings would let these pass for weak pulses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FlagEmptyCells(byte flag)
    {
        Span<float> liveRms = _total;
        int count = 0;
        float lowest = float.PositiveInfinity;
        for (int cell = 0; cell < _live.Length; cell++)
        {
            if (_live[cell] > 0)
            {
                liveRms[count++] = _rms[cell];
                lowest = float.MinNative(lowest, _rms[cell]);
            }
        }

        // Mostly the largest shows that there is none, which spares finding the median.
        if (count == 0 || lowest >= EmptyLevel * Rows.Max(liveRms[..count]))
        {
            return;
        }

        float least = EmptyLevel * Robust.LowMedian(liveRms[..count]);
        for (int cell = 0; cell < _live.Length; cell++)
        {
            if (_live[cell] > 0 && _rms[cell] < least)
            {
                window.Flag(cell, flag);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FlagOutliers(byte flag)
    {
        for (int cell = 0; cell < _total.Length; cell++)
        {
            if (_total[cell] >= StatisticCount && _live[cell] > 0)
            {
                window.Flag(cell, flag);
            }
        }
    }
}
