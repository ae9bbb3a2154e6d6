using PulseStates.Core.Portraits;

namespace PulseStates.Core.Templates;

/// <summary>
/// The weighted mean of aligned days. It sums their residuals from the draft and adds the draft back, so that days
/// with other sub-bands or dead channels do not blur the profile's change across the band.
/// </summary>
internal sealed class DayStack(TemplateGrid grid, Draft draft, ShapeScatter scatter)
{
    /// <summary>
    /// A sub-band's residual may have this many times the variance that is due before it counts for less.
    /// </summary>
    private const double Tolerated = 2;

    /// <summary>With this S/N a sub-band's leakage is known better than receivers usually change.</summary>
    private const double ClearLeakage = 100;

    private readonly Channel[] _channels =
        Array.ConvertAll(grid.Channels.Parts, _ => new Channel(grid.StokesCount, grid.BinCount));

    /// <summary>
    /// Returns the day's weight: (S/N)², but no more than its jitter allows, and less if it fits badly.
    /// </summary>
    public double Add(AlignedDay day)
    {
        double trust = ShapeScatter.Trust(scatter.Misfit(day));
        return trust > 0 ? day.Fit.Lit.Sum(subband => Add(day, subband, trust)) : 0;
    }

    public NoisyPortrait Mean()
    {
        SubbandTemplates drafts = draft.In(grid.Channels);
        double[] variances = Array.ConvertAll(_channels, channel => channel.Variance);
        return NoisyPortrait.Of(grid.Channels, variances, channel => _channels[channel].Mean(drafts.Profiles[channel]));
    }

    private double Add(AlignedDay day, int subband, double trust)
    {
        // Jitter is common to the sub-bands, so each answers for all of it.
        Harmonics[] residual = day.Residual(subband);
        double noise = 1 / day.Fit.CalibratedWeight(subband);
        double due = noise + day.Fit.Lit.Length * scatter.VarianceFor(day.Day);
        double weight = trust / Math.Max(due, day.VarianceOf(residual) / Tolerated);

        // Scintles must not weight the days' receivers differently in each channel, so all clear days count alike
        // there.
        double clarity = Math.Min(1, day.Fit.Templates.Reference[0].Power / noise / (ClearLeakage * ClearLeakage));
        int[] channels = grid.ChannelsOf(day.Day.Subbands[subband]);
        foreach (int channel in channels)
        {
            _channels[channel].Add(residual, weight / channels.Length, noise * channels.Length);
            _channels[channel].AddReceiver(day.Fit.Responses[subband], weight * due * clarity);
        }

        return weight;
    }

    private sealed class Channel(int stokesCount, int binCount)
    {
        /// <summary>[Stokes]: Σ weight·residual.</summary>
        private readonly Harmonics[] _residuals = Harmonics.Zeros(stokesCount, binCount);

        /// <summary>Σ weight·response, each with a total intensity gain of 1.</summary>
        private Mueller _receivers;

        private double _weight, _variance;

        /// <summary>That of the mean's noise; infinite with no data.</summary>
        public double Variance => _weight > 0 ? _variance / (_weight * _weight) : double.PositiveInfinity;

        public void Add(Harmonics[] residual, double weight, double noise)
        {
            for (int stokes = 0; stokes < stokesCount; stokes++)
            {
                _residuals[stokes].Add(residual[stokes], weight);
            }

            _weight += weight;
            _variance += weight * weight * noise;
        }

        public void AddReceiver(Mueller response, double weight) => _receivers += weight / response[0, 0] * response;

        public Harmonics[] Mean(Harmonics[] draft)
        {
            Harmonics MeanOf(Harmonics profile, int stokes) => profile.Copy().Add(_residuals[stokes], 1 / _weight);
            return MeanLeakage().Apply([.. draft.Select(MeanOf)]);
        }

        /// <summary>
        /// The boost that makes the total intensity that of the mean receiver, which is the nearest to a perfect
        /// one.
        /// </summary>
        private Mueller MeanLeakage()
        {
            double leakage = Math.Sqrt(_receivers.LeakagePower);
            double scale = leakage > 0 ? Math.Atanh(leakage / _receivers[0, 0]) / leakage : 0;
            return Mueller.Boost([scale * _receivers[0, 1], scale * _receivers[0, 2], scale * _receivers[0, 3]]);
        }
    }
}
