using System.Numerics.Tensors;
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

    /// <summary>A cell with more of its off-pulse samples clipped than this goes, because it would pass for a quiet one.</summary>
    private const double MostClipped = 0.1;

    private readonly PeriodicExcision _excision = new(step, window);

    /// <summary>[bin at DM 0]: the sum over the band in units of each channel's noise, and how many channels are in it.</summary>
    private readonly float[] _band = new float[window.Block.BinCount], _counts = new float[window.Block.BinCount];

    /// <summary>Of each cell, the bins that may be changed.</summary>
    private int BinCount => step.IncludeOnPulse ? window.Block.BinCount : window.OffPulseLength;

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
            Clip(row, [.. levels.Where(level => window.IsLive(block.Cell(row, level.Channel))).Select(level => InRow(level, row))], flag);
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

    /// <summary>A baseline that wanders from row to row is no spike.</summary>
    private Level InRow(Level level, int row) => step.IncludeOnPulse ? level : level with { Mean = window.Statistics.OffPulseMean[window.Block.Cell(row, level.Channel)] };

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

    private int FirstBin(int cell) => step.IncludeOnPulse ? 0 : window.OffPulseStart(cell);

    /// <summary>Only the bins that may be changed count, or a bright pulse in one channel would be a burst in all the others.</summary>
    private void SumBand(int row, Level[] levels)
    {
        Array.Clear(_band);
        Array.Clear(_counts);
        foreach (Level level in levels)
        {
            Span<float> profile = window.Block.Profile(row, level.Channel);
            int bin = FirstBin(window.Block.Cell(row, level.Channel)), time = Circular.Index(bin - window.UndispersedLags[level.Channel], profile.Length);
            for (int left = BinCount, run; left > 0; left -= run, bin = (bin + run) % profile.Length, time = (time + run) % profile.Length)
            {
                run = Math.Min(left, profile.Length - Math.Max(bin, time));
                Rows.Add(_band.AsSpan(time), profile.Slice(bin, run), 1 / level.Rms, level.Mean);
                TensorPrimitives.Add(_counts.AsSpan(time, run), 1, _counts.AsSpan(time, run));
            }
        }
    }

    /// <summary>Cuts a row's spikes down to the thresholds, and replaces its bursts by the channel means.</summary>
    private void Clip(int row, Level[] levels, byte flag)
    {
        PulseBlock block = window.Block;
        int bins = block.BinCount;
        SumBand(row, levels);
        bool compared = levels.Length >= LeastChannels;
        foreach (Level level in levels)
        {
            Span<float> profile = block.Profile(row, level.Channel);
            int cell = block.Cell(row, level.Channel), lag = window.UndispersedLags[level.Channel];
            var (start, length, clipped) = (FirstBin(cell), BinCount, 0);
            for (int i = 0, bin = start; i < length; i++, bin = bin + 1 == bins ? 0 : bin + 1)
            {
                int time = bin >= lag ? bin - lag : bin - lag + bins;
                float band = _band[time] / _counts[time];
                double ceiling = compared ? Math.Min(step.TimeThreshold, Math.Max(0, band) + step.SpectrumThreshold) : step.TimeThreshold;
                float kept = compared && band * MathF.Sqrt(_counts[time]) > step.TimeThreshold ? level.Mean : Math.Min(profile[bin], level.Mean + (float)ceiling * level.Rms);
                clipped += kept != profile[bin] && window.IsOffPulse(cell, bin) ? 1 : 0;
                profile[bin] = kept;
            }

            if (clipped > MostClipped * window.OffPulseLength)
            {
                window.Flag(cell, flag);
            }
        }
    }

    private readonly record struct Level(int Channel, float Mean, float Rms);
}
