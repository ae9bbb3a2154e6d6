using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>RFIClean. All thresholds are in σ.</summary>
/// <param name="FourierThreshold">For periodic signals.</param>
/// <param name="TimeThreshold">For samples of a channel, and for bursts in the sum over the band.</param>
/// <param name="ChannelThreshold">For channels whose mean or variance stands out.</param>
/// <param name="SpectrumThreshold">For samples against the other channels at the same time.</param>
internal sealed record RfiCleanStep(
    double FourierThreshold,
    double TimeThreshold,
    double ChannelThreshold,
    double SpectrumThreshold,
    bool IncludeOnPulse) : RfiStep("RfiClean")
{
    public override bool ChangesSamples => true;
}

/// <summary>A channel's usual off-pulse mean and rms.</summary>
internal readonly record struct ChannelLevel(int Channel, float Mean, float Rms);

/// <summary>
/// Treats each channel's pulses as a time series: removes lines, flags odd channels and clips spikes.
/// </summary>
internal sealed class RfiCleanCleaner(RfiCleanStep step, CleaningWindow window) : IRfiCleaner
{
    /// <summary>Fewer channels are not compared with each other.</summary>
    public const int LeastChannels = 8;

    /// <summary>A window with more of its channels flagged than this goes whole.</summary>
    private const double MostFlagged = 0.85;

    private readonly PeriodicExcision _excision = new(step, window);
    private readonly SpikeClipper _clipper = new(step, window);

    public void Clean(byte flag)
    {
        RemoveLines();
        ChannelLevel[] levels = MeasureLevels();
        FlagChannels(levels, flag);
        for (int row = 0; row < window.Block.PulseCount; row++)
        {
            _clipper.Clip(row, levels, flag);
        }

        window.Statistics.Measure();
    }

    private void RemoveLines()
    {
        if (!RowsAreConsecutive())
        {
            const string Cause = "the rows are not consecutive single pulses, so they form no time series";
            window.Warn(step, $"left periodic interference in: {Cause}.");
            return;
        }

        for (int channel = 0; channel < window.Block.ChannelCount; channel++)
        {
            window.Context.Token.ThrowIfCancellationRequested();
            _excision.Clean(channel);
        }

        window.Statistics.Measure();
    }

    private bool RowsAreConsecutive()
    {
        if (window.Header is not { IsSinglePulse: true, TurnFraction: >= 1 } || window.Block.PulseCount < 2)
        {
            return false;
        }

        // A bare stack of pulses has no times to say otherwise.
        bool isDated = window.Header.Start is not null && window.Header.Period is not null;
        RowTiming[] timing = window.Block.Timing;
        for (int row = 1; isDated && row < window.Block.PulseCount; row++)
        {
            double seconds = timing[row].Epoch - timing[row - 1].Epoch;
            if (Math.Abs(seconds - timing[row].Period) > 0.25 * timing[row].Period)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The medians over the live rows, for each channel that holds noise.</summary>
    private ChannelLevel[] MeasureLevels()
    {
        var levels = new List<ChannelLevel>();
        for (int channel = 0; channel < window.Block.ChannelCount; channel++)
        {
            IEnumerable<int> cells = Enumerable.Range(window.Block.Cell(0, channel), window.Block.PulseCount);
            int[] live = [.. cells.Where(window.IsLive)];
            float mean = Robust.LowMedian(Array.ConvertAll(live, cell => window.Statistics.OffPulseMean[cell]));
            float variance = Robust.LowMedian(Array.ConvertAll(live, cell => window.Statistics.OffPulseVariance[cell]));
            if (variance > 0)
            {
                levels.Add(new ChannelLevel(channel, mean, MathF.Sqrt(variance)));
            }
        }

        return levels.ToArray();
    }

    private void FlagChannels(ChannelLevel[] levels, byte flag)
    {
        if (levels.Length < LeastChannels)
        {
            string need = Invariant($"{LeastChannels} live ones that hold noise");
            window.Warn(step, $"compared no channels with each other: it needs {need}.");
            return;
        }

        var isBad = new bool[levels.Length];
        MarkOddChannels(Array.ConvertAll(levels, level => level.Mean), isBad);
        MarkOddChannels(Array.ConvertAll(levels, level => level.Rms * level.Rms), isBad);
        bool isHopeless = isBad.AsSpan().Count(true) > MostFlagged * isBad.Length;
        for (int i = 0; i < levels.Length; i++)
        {
            if (isBad[i] || isHopeless)
            {
                window.FlagChannel(levels[i].Channel, flag);
            }
        }
    }

    /// <summary>Marks the channels whose value stands out from the band's, or from their neighbours'.</summary>
    private void MarkOddChannels(float[] spectrum, bool[] isBad)
    {
        var steps = new float[spectrum.Length - 1];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = Math.Abs(spectrum[i] - spectrum[i + 1]);
        }

        bool[] isOdd = Outliers(spectrum), isJump = Outliers(steps);
        for (int i = 0; i < isBad.Length; i++)
        {
            // The original flags both sides of a jump, and so the good neighbours of a bad channel.
            bool jumpsBefore = i > 0 && isJump[i - 1], jumpsAfter = i < isJump.Length && isJump[i];
            isBad[i] |= isOdd[i] || (step.IncludeOnPulse ? jumpsBefore || jumpsAfter : jumpsBefore && jumpsAfter);
        }
    }

    private bool[] Outliers(float[] values)
    {
        var (mean, rms) = Robust.ClippedMoments(values, 4, 4);
        return Array.ConvertAll(values, value => rms > 0 && Math.Abs(value - mean) > step.ChannelThreshold * rms);
    }
}
