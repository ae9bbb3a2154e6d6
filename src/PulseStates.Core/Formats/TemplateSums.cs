using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Formats;

/// <summary>The weighted sums of a template's cells: over the whole band, and in each channel.</summary>
internal sealed class TemplateSums(ObservationHeader header, int stokesCount)
{
    /// <summary>The part of a turn in which baselines are measured.</summary>
    private const double OffPulseTurns = 0.125;

    private readonly double[] _band = new double[header.BinCount];

    /// <summary>Channels of unknown frequency cannot be matched to the data's, and share one sum.</summary>
    private readonly ChannelSum?[] _channels =
        new ChannelSum?[header.Frequencies.Contains(0) ? 1 : header.ChannelCount];

    private double _bandWeight;

    public bool IsEmpty => _bandWeight == 0;

    /// <summary>Whether a profile is finite and not constant.</summary>
    public static bool IsLive(double[] profile) => IsFinite(profile) && profile.AsSpan().ContainsAnyExcept(profile[0]);

    /// <summary>Adds a cell, made later by so many bins, unless it is flagged or dead.</summary>
    public void Add(PulseBlock block, int row, int channel, double laterBins)
    {
        int cell = block.Cell(row, channel);
        double weight = block.Weights[cell];
        double[][] profiles = Profiles(block, row, channel);
        if (!(weight > 0 && IsLive(profiles[0])))
        {
            return;
        }

        if (laterBins != 0)
        {
            profiles = Array.ConvertAll(profiles, profile => Fourier.Delay(profile, laterBins));
        }

        DoubleRows.Add(_band, profiles[0], weight);
        _bandWeight += weight;
        if (Array.TrueForAll(profiles, IsFinite))
        {
            int index = Math.Min(channel, _channels.Length - 1);
            _channels[index] ??= new ChannelSum(block.Frequencies[cell], stokesCount, header.BinCount);
            _channels[index]!.Add(profiles, weight);
        }
    }

    /// <summary>[bin]: the weighted mean of all cells.</summary>
    public double[] Intensity() => Array.ConvertAll(_band, sum => sum / _bandWeight);

    /// <summary>The mean of each live channel; null if that is no more than <see cref="Intensity"/>.</summary>
    public Portrait? Portrait()
    {
        ChannelSum[] live = [.. _channels.OfType<ChannelSum>()];
        if (live.Length * stokesCount <= 1)
        {
            return null;
        }

        PhaseWindow offPulse = Baseline.Lowest(_band, OffPulseTurns);
        return new Portrait(
            Array.ConvertAll(live, channel => channel.Frequency),
            Array.ConvertAll(live, channel => channel.MeanLessBaseline(offPulse)));
    }

    private static bool IsFinite(double[] profile) => Array.TrueForAll(profile, double.IsFinite);

    /// <summary>[Stokes][bin].</summary>
    private static double[][] Profiles(PulseBlock block, int row, int channel)
    {
        var profiles = new double[block.StokesCount][];
        for (int stokes = 0; stokes < profiles.Length; stokes++)
        {
            profiles[stokes] = new double[block.BinCount];
            Rows.Accumulate(profiles[stokes], block.Profile(row, channel, stokes), 1);
        }

        return profiles;
    }

    private sealed class ChannelSum(double frequency, int stokesCount, int binCount)
    {
        /// <summary>[Stokes][bin].</summary>
        private readonly double[][] _sums = [.. Enumerable.Range(0, stokesCount).Select(_ => new double[binCount])];
        private double _weight;

        public double Frequency => frequency;

        public void Add(double[][] profiles, double weight)
        {
            for (int stokes = 0; stokes < _sums.Length; stokes++)
            {
                DoubleRows.Add(_sums[stokes], profiles[stokes], weight);
            }

            _weight += weight;
        }

        public double[][] MeanLessBaseline(PhaseWindow offPulse) => Array.ConvertAll(_sums, sum =>
        {
            double level = Baseline.In(sum, offPulse).Level;
            return Array.ConvertAll(sum, value => (value - level) / _weight);
        });
    }
}
