using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>
/// RFIClean's last steps: spikes are cut down to a ceiling, and bursts are replaced by the channel means.
/// </summary>
internal sealed class SpikeClipper(RfiCleanStep step, CleaningWindow window)
{
    /// <summary>
    /// A cell with more of its off-pulse samples clipped goes, because it would pass for a quiet one.
    /// </summary>
    private const double MostClipped = 0.1;

    private readonly int _bins = window.Block.BinCount;

    /// <summary>Of each cell, the bins that may be changed.</summary>
    private readonly int _length = step.IncludeOnPulse ? window.Block.BinCount : window.OffPulseLength;

    /// <summary>
    /// [bin at DM 0]: the sum over the band in units of each channel's noise, and the channels in it.
    /// </summary>
    private readonly float[] _band = new float[window.Block.BinCount], _counts = new float[window.Block.BinCount];

    public void Clip(int row, ChannelLevel[] usualLevels, byte flag)
    {
        List<ChannelLevel> levels = LevelsInRow(row, usualLevels);
        Array.Clear(_band);
        Array.Clear(_counts);
        foreach (ChannelLevel level in levels)
        {
            AddToBand(row, level);
        }

        foreach (ChannelLevel level in levels)
        {
            int clipped = ClipCell(row, level, comparesChannels: levels.Count >= RfiCleanCleaner.LeastChannels);
            if (clipped > MostClipped * window.OffPulseLength)
            {
                window.Flag(window.Block.Cell(row, level.Channel), flag);
            }
        }
    }

    /// <summary>
    /// Those of the live cells. A baseline that wanders is no spike, and nor are the pulse's own wings.
    /// </summary>
    private List<ChannelLevel> LevelsInRow(int row, ChannelLevel[] usualLevels)
    {
        var levels = new List<ChannelLevel>();
        foreach (ChannelLevel usual in usualLevels)
        {
            int cell = window.Block.Cell(row, usual.Channel);
            if (window.IsLive(cell))
            {
                float rms = usual.Rms + window.Wings.Allowance[cell];
                var own = new ChannelLevel(usual.Channel, window.Statistics.OffPulseMean[cell], rms);
                levels.Add(step.IncludeOnPulse ? usual : own);
            }
        }

        return levels;
    }

    private int FirstBin(int cell) => step.IncludeOnPulse ? 0 : window.OffPulseStart(cell);

    /// <summary>
    /// Only bins that may be changed count, or a bright pulse in one channel would be a burst in all.
    /// </summary>
    private void AddToBand(int row, ChannelLevel level)
    {
        Span<float> profile = window.Block.Profile(row, level.Channel);
        int firstBin = FirstBin(window.Block.Cell(row, level.Channel));
        for (int done = 0; done < _length;)
        {
            int bin = (firstBin + done) % _bins;
            int time = Circular.Index(bin - window.UndispersedLags[level.Channel], _bins);
            int run = Math.Min(_length - done, _bins - Math.Max(bin, time));
            Rows.Add(_band.AsSpan(time), profile.Slice(bin, run), 1 / level.Rms, level.Mean);
            TensorPrimitives.Add(_counts.AsSpan(time, run), 1, _counts.AsSpan(time, run));
            done += run;
        }
    }

    /// <summary>Returns how many off-pulse samples were changed.</summary>
    private int ClipCell(int row, ChannelLevel level, bool comparesChannels)
    {
        Span<float> profile = window.Block.Profile(row, level.Channel);
        int cell = window.Block.Cell(row, level.Channel), lag = window.UndispersedLags[level.Channel];
        int bin = FirstBin(cell), clipped = 0;
        for (int i = 0; i < _length; i++)
        {
            int time = bin >= lag ? bin - lag : bin - lag + _bins;
            float bandMean = _band[time] / _counts[time];
            bool isBurst = comparesChannels && bandMean * MathF.Sqrt(_counts[time]) > step.TimeThreshold;
            double amongChannels = comparesChannels ? Math.Max(0, bandMean) + step.SpectrumThreshold : double.MaxValue;
            float ceiling = level.Mean + (float)Math.Min(step.TimeThreshold, amongChannels) * level.Rms;
            float kept = isBurst ? level.Mean : Math.Min(profile[bin], ceiling);
            clipped += kept != profile[bin] && window.IsOffPulse(cell, bin) ? 1 : 0;
            profile[bin] = kept;
            bin = bin + 1 == _bins ? 0 : bin + 1;
        }

        return clipped;
    }
}
