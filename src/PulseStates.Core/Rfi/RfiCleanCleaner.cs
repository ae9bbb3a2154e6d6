using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>RFIClean. All thresholds are in σ.</summary>
/// <param name="FourierThreshold">For periodic signals.</param>
/// <param name="TimeThreshold">For samples of a channel, and for bursts in the sum over the band.</param>
/// <param name="ChannelThreshold">For channels whose mean or variance stands out.</param>
/// <param name="SpectrumThreshold">For samples against the other channels at the same time.</param>
internal sealed record RfiCleanStep(double FourierThreshold, double TimeThreshold, double ChannelThreshold, double SpectrumThreshold, bool IncludeOnPulse)
    : RfiStep("RfiClean");

/// <summary>Treats each channel's consecutive pulses as a time series: removes lines, flags odd channels and clips spikes.</summary>
internal sealed class RfiCleanCleaner(RfiCleanStep step, CleaningWindow window) : IRfiCleaner
{
    private const int LeastChannels = 8;

    /// <summary>A window with more of its channels flagged than this goes whole.</summary>
    private const double MostFlagged = 0.85;

    private readonly PeriodicExcision _excision = new(step, window);
    private readonly float[] _band = new float[window.Block.BinCount];

    public void Clean(byte flag)
    {
        PulseBlock block = window.Block;
        if (RowsAreConsecutive())
        {
            for (int channel = 0; channel < block.ChannelCount; channel++)
            {
                window.Context.Token.ThrowIfCancellationRequested();
                _excision.Clean(channel);
            }

            window.Statistics.Measure();
        }
        else
        {
            window.Warn(step, "left periodic interference in: the rows are not consecutive single pulses, so they form no time series.");
        }

        Level[] levels = [.. Enumerable.Range(0, block.ChannelCount).Select(Measure).Where(level => level.Rms > 0)];
        FlagChannels(levels, flag);
        for (int row = 0; row < block.PulseCount; row++)
        {
            Clip(row, [.. levels.Where(level => window.IsLive(block.Cell(row, level.Channel)))]);
        }

        window.Statistics.Measure();
    }

    private bool RowsAreConsecutive()
    {
        RowTiming[] timing = window.Block.Timing;
        bool Follows(int row) => Math.Abs(timing[row].Epoch - timing[row - 1].Epoch - timing[row].Period) <= 0.25 * timing[row].Period;

        // A bare stack of pulses has no times to say otherwise.
        bool undated = window.Header.Start is null || window.Header.Period is null;
        return window.Header is { IsSinglePulse: true, TurnFraction: >= 1 } && window.Block.PulseCount > 1
            && (undated || Enumerable.Range(1, window.Block.PulseCount - 1).All(Follows));
    }

    private Level Measure(int channel)
    {
        int[] cells = [.. Enumerable.Range(window.Block.Cell(0, channel), window.Block.PulseCount).Where(window.IsLive)];
        return new Level(
            channel,
            Robust.LowMedian(Array.ConvertAll(cells, cell => window.Statistics.OffPulseMean[cell])),
            MathF.Sqrt(Robust.LowMedian(Array.ConvertAll(cells, cell => window.Statistics.OffPulseVariance[cell]))));
    }

    private void FlagChannels(Level[] levels, byte flag)
    {
        if (levels.Length < LeastChannels)
        {
            window.Warn(step, Invariant($"compared no channels with each other: it needs {LeastChannels} live ones that hold noise."));
            return;
        }

        var bad = new bool[levels.Length];
        foreach (float[] spectrum in new[] { Array.ConvertAll(levels, level => level.Mean), Array.ConvertAll(levels, level => level.Rms * level.Rms) })
        {
            bool[] odd = Outliers(spectrum), jumps = Outliers([.. spectrum.Zip(spectrum.Skip(1), (a, b) => Math.Abs(a - b))]);
            for (int i = 0; i < bad.Length; i++)
            {
                // The original flags both sides of a jump, and so the good neighbours of a bad channel.
                bool before = i > 0 && jumps[i - 1], after = i < jumps.Length && jumps[i];
                bad[i] |= odd[i] || (step.IncludeOnPulse ? before || after : before && after);
            }
        }

        bool hopeless = bad.Count(isBad => isBad) > MostFlagged * bad.Length;
        foreach (Level level in levels.Where((_, i) => bad[i] || hopeless))
        {
            window.FlagChannel(level.Channel, flag);
        }
    }

    private bool[] Outliers(float[] values)
    {
        var (mean, rms) = Robust.ClippedMoments(values, 4, 4);
        return Array.ConvertAll(values, value => rms > 0 && Math.Abs(value - mean) > step.ChannelThreshold * rms);
    }

    /// <summary>Cuts a row's spikes down to the thresholds, and replaces its bursts by the channel means.</summary>
    private void Clip(int row, Level[] levels)
    {
        PulseBlock block = window.Block;
        int bins = block.BinCount;
        Array.Clear(_band);
        foreach (Level level in levels)
        {
            Rows.AddTurned(_band, block.Profile(row, level.Channel), window.UndispersedLags[level.Channel], 1 / (level.Rms * levels.Length), level.Mean);
        }

        bool compared = levels.Length >= LeastChannels;
        double burst = compared ? step.TimeThreshold / Math.Sqrt(levels.Length) : double.PositiveInfinity;
        foreach (Level level in levels)
        {
            Span<float> profile = block.Profile(row, level.Channel);
            int cell = block.Cell(row, level.Channel), lag = window.UndispersedLags[level.Channel];
            int start = step.IncludeOnPulse ? 0 : window.OffPulseStart(cell), length = step.IncludeOnPulse ? bins : window.OffPulseLength;
            for (int i = 0, bin = start; i < length; i++, bin = bin + 1 == bins ? 0 : bin + 1)
            {
                float band = _band[bin >= lag ? bin - lag : bin - lag + bins];
                double ceiling = compared ? Math.Min(step.TimeThreshold, Math.Max(0, band) + step.SpectrumThreshold) : step.TimeThreshold;
                profile[bin] = band > burst ? level.Mean : Math.Min(profile[bin], level.Mean + (float)ceiling * level.Rms);
            }
        }
    }

    private readonly record struct Level(int Channel, float Mean, float Rms);
}
