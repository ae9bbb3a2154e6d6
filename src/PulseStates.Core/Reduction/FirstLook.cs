using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Reduction;

/// <summary>The mean of an observation's first rows.</summary>
/// <param name="Noise">The rms of the profile.</param>
/// <param name="PulseCount">The live rows in it.</param>
internal sealed record FirstLook(double[] Profile, double Noise, int PulseCount)
{
    private const int LeastRows = 128, MostRows = 1 << 17;

    /// <summary>A row is noisy if its variance is more than this times the median.</summary>
    private const float NoisyRatio = 2;

    /// <summary>The signal-to-noise ratio in the best boxcar.</summary>
    public double Strength => (Baseline.Estimate(Profile) with { Noise = Noise }).Detect(Profile);

    /// <summary>Averages twice as many rows, again and again, until the mean is good enough.</summary>
    /// <param name="windows">Null before the pulse has been found.</param>
    public static FirstLook At(
        PulseObservation observation, PulseWindows? windows, RunContext context, Func<FirstLook, bool> isEnough)
    {
        // The pass itself will warn of whatever this look meets.
        BandStrips band = BandStrips.WholeBand(observation.ChannelCount);
        using var reader = new StripReader(observation, windows, band, sweep: null, context.Unheard());
        var wary = new RunningMean(observation.BinCount, windows, capsRows: false);
        var capped = new RunningMean(observation.BinCount, windows, capsRows: true);
        void Add(SummedRows summed)
        {
            wary.Add(summed.Sums);
            capped.Add(summed.Sums);
        }

        int limit = Math.Min(observation.PulseCount, MostRows);
        while (true)
        {
            int end = Math.Min(limit, Math.Max(LeastRows, 2 * wary.RowCount));
            reader.Read(new RowRange(wary.RowCount, end), "Finding the pulse", Add);
            FirstLook look = wary.Look(observation);
            if (!isEnough(look) && capped.Look(observation) is var sporadic && sporadic.Outshines(look))
            {
                look = sporadic;
            }

            if (wary.RowCount >= limit || isEnough(look))
            {
                return look;
            }
        }
    }

    /// <summary>
    /// Whether this mean of capped rows shows a pulse that the other has weighted away: that of a bright pulsar which
    /// is mostly off. It must be more than two bursts at one phase could give.
    /// </summary>
    private bool Outshines(FirstLook wary)
    {
        double oneRow = Math.Sqrt(NoisyRatio * Profile.Length / Math.Max(1, PulseCount));
        return Strength > 2 * wary.Strength && Strength > 2 * oneRow + PulseSurvey.Seen;
    }

    /// <summary>
    /// A row far noisier than the others counts for less, so that one burst cannot pass for the pulse.
    /// </summary>
    /// <param name="capsRows">Whether such a row is scaled down to a usual rms, and not by its variance.</param>
    private sealed class RunningMean(int binCount, PulseWindows? windows, bool capsRows)
    {
        private readonly PhaseWindow _quiet = windows?.OffPulse ?? new PhaseWindow(0, binCount, binCount);
        private readonly double[] _sum = new double[binCount];

        /// <summary>Σ weight, and Σ weight²·variance.</summary>
        private double _weight, _variance;
        private int _liveCount;

        public int RowCount { get; private set; }

        public void Add(StripSums rows)
        {
            var live = new List<int>();
            var variances = new List<float>();
            for (int row = 0; row < rows.PulseCount; row++)
            {
                if (rows.Weights[row] > 0)
                {
                    live.Add(row);
                    variances.Add(Rows.Variance(rows.Sum(row, 0), _quiet) / rows.Weights[row] / rows.Weights[row]);
                }
            }

            float noisy = NoisyRatio * Robust.LowMedian(variances.ToArray());
            for (int i = 0; i < live.Count; i++)
            {
                int row = live[i];
                float trust = variances[i] > noisy && noisy > 0 ? noisy / variances[i] : 1;
                double weight = rows.RowWeights[row] * (capsRows ? MathF.Sqrt(trust) : trust);
                Rows.Accumulate(_sum, rows.Sum(row, 0), weight / rows.Weights[row]);
                _weight += weight;
                _variance += weight * weight * variances[i];
            }

            RowCount = rows.Pulses.End;
            _liveCount += live.Count;
        }

        public FirstLook Look(PulseObservation observation)
        {
            double[] profile = Array.ConvertAll(_sum, value => _weight > 0 ? value / _weight : 0);
            Requirements.CheckUnits(observation, profile);
            return new FirstLook(profile, Noise(profile), _liveCount);
        }

        private double Noise(double[] profile)
        {
            // Until the pulse is found it swells each row's variance, so the profile's own noise may be the truer.
            double fromRows = _weight > 0 ? Math.Sqrt(_variance) / _weight : 1;
            bool maySwell = windows is null && _liveCount > 0;
            return maySwell ? Math.Min(fromRows, 1.3 * Baseline.Estimate(profile).Noise) : fromRows;
        }
    }
}
