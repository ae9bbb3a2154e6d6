using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>paz -L, the lawn mower.</summary>
/// <param name="Threshold">In σ of the band-averaged row about its running median.</param>
internal sealed record PazMowStep(double Threshold, int Seed, bool IncludeOnPulse) : RfiStep("PazMow")
{
    public override bool ChangesSamples => true;
}

/// <summary>
/// Replaces narrow spikes of the band average, in every channel and Stokes parameter, by the running median plus the
/// noise of another bin.
/// </summary>
internal sealed class PazMowCleaner(PazMowStep step, CleaningWindow window) : IRfiCleaner
{
    private const double MedianTurns = 0.02;

    /// <summary>The rms of Gaussian noise over its rms within 3 σ.</summary>
    private const double Truncation = 1.0136;

    private readonly int _bins = window.Block.BinCount;
    private readonly BandSeries _series = new(window);
    private readonly float[] _neighbours = new float[MedianWidth(window.Block.BinCount)];

    /// <summary>[bin]: the band sum less its running median, and a profile before it was mown.</summary>
    private readonly float[] _gaps = new float[window.Block.BinCount], _original = new float[window.Block.BinCount];

    public void Clean(byte flag)
    {
        bool changed = false;
        for (int row = 0; row < window.Block.PulseCount; row++)
        {
            List<int> spikes = window.Statistics.SummedCellCounts[row] > 0 ? FindSpikes(row) : [];
            for (int channel = 0; spikes.Count > 0 && channel < window.Block.ChannelCount; channel++)
            {
                changed |= window.IsLive(window.Block.Cell(row, channel)) && Mow(row, channel, spikes, flag);
            }
        }

        if (changed)
        {
            window.Statistics.Measure();
        }
    }

    private static int MedianWidth(int binCount) => Math.Min(binCount, Math.Max(3, (int)(MedianTurns * binCount) | 1));

    /// <summary>The bins at DM 0, in order.</summary>
    private List<int> FindSpikes(int row)
    {
        float[] series = step.IncludeOnPulse ? _series.Undispersed(row) : _series.UndispersedOffPulse(row);
        for (int bin = 0; bin < _bins; bin++)
        {
            _gaps[bin] = series[bin] == 0 ? 0 : series[bin] - RunningMedian(series, bin);
        }

        var (mean, rms) = Robust.ClippedMoments(Array.FindAll(_gaps, gap => gap != 0), 3, 100);
        if (!(rms > 0))
        {
            window.Warn(step, "changed nothing in some pulses: they have no noise to measure spikes against.");
            return [];
        }

        var spikes = new List<int>();
        for (int bin = 0; bin < _bins; bin++)
        {
            if (_gaps[bin] != 0 && Math.Abs(_gaps[bin] - mean) > step.Threshold * Truncation * rms)
            {
                spikes.Add(bin);
            }
        }

        return spikes;
    }

    /// <summary>Returns whether any sample was changed. A cell with no bin to take noise from is flagged.</summary>
    private bool Mow(int row, int channel, List<int> spikes, byte flag)
    {
        int cell = window.Block.Cell(row, channel), lag = window.UndispersedLags[channel];
        var random = new SeededRandom(step.Seed, window.Block.FirstPulse + row, channel);
        var replacements = new List<(int Bin, int Donor)>();
        foreach (int spike in spikes)
        {
            int bin = (spike + lag) % _bins;
            if (!MayTouch(cell, bin))
            {
                continue;
            }

            if (DrawDonor(cell, lag, spikes, ref random) is not { } donor)
            {
                window.Flag(cell, flag);
                break;
            }

            replacements.Add((bin, donor));
        }

        for (int stokes = 0; stokes < window.Block.StokesCount; stokes++)
        {
            Span<float> profile = window.Block.Profile(row, channel, stokes);
            profile.CopyTo(_original);
            foreach (var (bin, donor) in replacements)
            {
                profile[bin] = RunningMedian(_original, bin) + _original[donor] - RunningMedian(_original, donor);
            }
        }

        return replacements.Count > 0;
    }

    /// <summary>A stored bin that is no spike; null if none turns up.</summary>
    private int? DrawDonor(int cell, int lag, List<int> spikes, ref SeededRandom random)
    {
        for (int draw = 0; draw < 4 * _bins; draw++)
        {
            int donor = random.Next(_bins);
            if (MayTouch(cell, donor) && spikes.BinarySearch(Circular.Index(donor - lag, _bins)) < 0)
            {
                return donor;
            }
        }

        return null;
    }

    private bool MayTouch(int cell, int bin) => step.IncludeOnPulse || window.IsOffPulse(cell, bin);

    private float RunningMedian(float[] profile, int bin)
    {
        Circular.Copy(profile, Circular.Index(bin - _neighbours.Length / 2, _bins), _neighbours);
        return Robust.LowMedian(_neighbours);
    }
}
