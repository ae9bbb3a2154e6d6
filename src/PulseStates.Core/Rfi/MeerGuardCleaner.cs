using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>MeerGuard's surgical cleaner, and then its bandwagon.</summary>
/// <param name="ChannelThreshold">In σ, against the other rows of the channel.</param>
/// <param name="PulseThreshold">In σ, against the other channels of the row.</param>
/// <param name="Bandwagon">A row or channel goes whole once more than this part of it has gone.</param>
internal sealed record MeerGuardStep(double ChannelThreshold, double PulseThreshold, double Bandwagon, bool IncludeOnPulse) : RfiStep("MeerGuard");

/// <summary>Flags a cell whose four statistics stand out, on average, along time or along frequency.</summary>
internal sealed unsafe class MeerGuardCleaner<T> : IRfiCleaner
    where T : unmanaged, ILanes<T>
{
    private readonly MeerGuardStep _step;
    private readonly CleaningWindow _window;
    private readonly OutlierScorer<T> _alongTime, _alongFrequency;
    private readonly TemplateResidual<T>? _residual;

    /// <summary>[cell]: 1 if it is live; one statistic's score; the sum of the scores.</summary>
    private readonly float[] _live, _score, _total;

    public MeerGuardCleaner(MeerGuardStep step, CleaningWindow window)
    {
        (_step, _window) = (step, window);
        double[] frequencies = window.Header.Frequencies;
        _alongTime = new OutlierScorer<T>(Abscissa(new double[window.Block.Capacity]), curved: false);
        _alongFrequency = new OutlierScorer<T>(Abscissa(frequencies), curved: true);
        _residual = step.IncludeOnPulse ? new TemplateResidual<T>(window) : null;
        int cells = window.Lags.Length;
        (_live, _score, _total) = (new float[cells], new float[cells], new float[cells]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clean(byte flag)
    {
        PulseBlock block = _window.Block;
        ProfileStatistics statistics = _window.Statistics;
        float[] rms = _total;
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int row = 0, cell = block.Cell(0, channel); row < block.Capacity; row++, cell++)
            {
                _live[cell] = row < block.PulseCount && _window.IsLive(cell) ? 1 : 0;
                rms[cell] = MathF.Sqrt(statistics.OffPulseVariance[cell]);
            }
        }

        // The floors are four fifths of what each statistic scatters by in white noise.
        bool scored = Score(rms, 0.8f / MathF.Sqrt(2 * _window.OffPulseLength));
        Array.Clear(_total);
        AddScore();
        foreach (var (statistic, floor) in new[]
        {
            (statistics.OffPulseTilt, 0f),
            (statistics.OffPulseRange, 0.06f),
            (_residual?.Measure() ?? statistics.OffPulseRipple, 0.06f),
        })
        {
            scored |= Score(statistic, floor);
            AddScore();
        }

        for (int cell = 0; cell < _total.Length; cell++)
        {
            if (_total[cell] >= 4 && _live[cell] > 0)
            {
                _window.Flag(cell, flag);
            }
        }

        if (!scored && _live.Contains(1))
        {
            _window.Warn(_step, Invariant($"flagged nothing: it needs {OutlierScorer<T>.LeastCount} live pulses or channels whose noise differs."));
        }

        Bandwagon.Apply(_window, _step.Bandwagon, flag);
    }

    /// <summary>From −1 to 1: by value, or by index if the values are all alike.</summary>
    private static float[] Abscissa(double[] values)
    {
        double low = values.Min(), span = values.Max() - low;
        return [.. values.Select((value, i) => (float)(2 * (span > 0 ? (value - low) / span : (i + 0.5) / values.Length) - 1))];
    }

    private void AddScore() => Numerics.Rows.Add(_total, _score, 1);

    /// <summary>Sets each cell's score to the larger of its two, in units of the threshold. False if nothing could be scored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Score(float[] statistic, float leastSpread)
    {
        int capacity = _window.Block.Capacity, channels = _window.Block.ChannelCount;
        float scored = 0, perTime = (float)(1 / _step.ChannelThreshold), perFrequency = (float)(1 / _step.PulseThreshold);
        fixed (float* values = statistic, live = _live, score = _score)
        {
            for (int channel = 0; channel < channels; channel += T.Count)
            {
                int lanes = Math.Min(T.Count, channels - channel);
                _alongTime.Values.Gather(values + channel * capacity, lanes, capacity, 0, capacity);
                _alongTime.Live.Gather(live + channel * capacity, lanes, capacity, 0, capacity);
                scored += T.Sum(_alongTime.Score(leastSpread));
                _alongTime.Values.Scatter(score + channel * capacity, lanes, capacity, capacity);
            }

            Numerics.Rows.Set(_score, _score, perTime);
            for (int row = 0; channels >= OutlierScorer<T>.LeastCount && row < _window.Block.PulseCount; row += T.Count)
            {
                int lanes = Math.Min(T.Count, capacity - row);
                _alongFrequency.Values.Copy(values + row, lanes, capacity);
                _alongFrequency.Live.Copy(live + row, lanes, capacity);
                scored += T.Sum(_alongFrequency.Score(leastSpread));
                float* across = _alongFrequency.Values.Floats;
                for (int channel = 0; channel < channels; channel++, across += T.Count)
                {
                    float* own = score + channel * capacity + row;
                    if (lanes == T.Count)
                    {
                        T.Store(T.Max(T.Load(own), T.Load(across) * T.All(perFrequency)), own);
                        continue;
                    }

                    for (int lane = 0; lane < lanes; lane++)
                    {
                        own[lane] = Math.Max(own[lane], across[lane] * perFrequency);
                    }
                }
            }
        }

        return scored > 0;
    }
}
