using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>paz -L, the lawn mower.</summary>
/// <param name="Threshold">In σ of the band-averaged row about its running median.</param>
internal sealed record PazMowStep(double Threshold, int Seed, bool IncludeOnPulse) : RfiStep("PazMow");

/// <summary>Replaces narrow spikes of the band average, in every channel, by the running median plus noise from another bin.</summary>
internal sealed class PazMowCleaner(PazMowStep step, CleaningWindow window) : IRfiCleaner
{
    private const double MedianTurns = 0.02;

    /// <summary>The rms of Gaussian noise over its rms within 3 σ.</summary>
    private const double Truncation = 1.0136;

    private readonly int _bins = window.Block.BinCount;
    private readonly BandSeries _series = new(window);
    private readonly float[] _neighbours = new float[Math.Min(window.Block.BinCount, Math.Max(3, (int)(MedianTurns * window.Block.BinCount) | 1))];
    private readonly float[] _gaps = new float[window.Block.BinCount], _original = new float[window.Block.BinCount];

    public void Clean(byte flag)
    {
        bool changed = false;
        for (int row = 0; row < window.Block.PulseCount; row++)
        {
            int[] spikes = _series.CountCells(row) > 0 ? FindSpikes(row) : [];
            for (int channel = 0; spikes.Length > 0 && channel < window.Block.ChannelCount; channel++)
            {
                changed |= window.IsLive(window.Block.Cell(row, channel)) && Mow(row, channel, spikes, flag);
            }
        }

        if (changed)
        {
            window.Statistics.Measure();
        }
    }

    private int[] FindSpikes(int row)
    {
        float[] series = step.IncludeOnPulse ? _series.Undispersed(row) : _series.UndispersedOffPulse(row);
        for (int bin = 0; bin < _bins; bin++)
        {
            _gaps[bin] = series[bin] == 0 ? 0 : series[bin] - RunningMedian(series, bin);
        }

        var (mean, rms) = Robust.ClippedMoments([.. _gaps.Where(gap => gap != 0)], 3, 100);
        if (!(rms > 0))
        {
            window.Warn(step, "changed nothing in some pulses: they have no noise to measure spikes against.");
            return [];
        }

        return [.. Enumerable.Range(0, _bins).Where(bin => _gaps[bin] != 0 && Math.Abs(_gaps[bin] - mean) > step.Threshold * Truncation * rms)];
    }

    private bool Mow(int row, int channel, int[] spikes, byte flag)
    {
        int cell = window.Block.Cell(row, channel), lag = window.UndispersedLags[channel];
        bool MayTouch(int bin) => step.IncludeOnPulse || window.IsOffPulse(cell, bin);
        var random = new SeededRandom(step.Seed, window.Block.FirstPulse + row, channel);
        Span<float> profile = window.Block.Profile(row, channel);
        profile.CopyTo(_original);
        bool changed = false;
        foreach (int bin in spikes.Select(spike => (spike + lag) % _bins).Where(MayTouch))
        {
            int donor, draws = 0;
            do
            {
                donor = random.Next(_bins);
            }
            while ((!MayTouch(donor) || Array.BinarySearch(spikes, Circular.Index(donor - lag, _bins)) >= 0) && ++draws < 4 * _bins);

            if (draws == 4 * _bins)
            {
                window.Flag(cell, flag);
                break;
            }

            profile[bin] = RunningMedian(_original, bin) + _original[donor] - RunningMedian(_original, donor);
            changed = true;
        }

        return changed;
    }

    private float RunningMedian(float[] profile, int bin)
    {
        Circular.Copy(profile, Circular.Index(bin - _neighbours.Length / 2, _bins), _neighbours);
        return Robust.LowMedian(_neighbours);
    }
}
