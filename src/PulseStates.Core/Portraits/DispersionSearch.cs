using PulseStates.Core.Numerics;

namespace PulseStates.Core.Portraits;

/// <summary>
/// Finds roughly the DM offset at which the sub-bands' total intensities line up, however far it is from 0.
/// </summary>
internal sealed class DispersionSearch
{
    /// <summary>Samples of a correlation in each bin.</summary>
    private const int Oversampling = 2;

    /// <summary>
    /// Trials that are near enough to the stated DM to need no proof: a sweep of two pulse widths each way.
    /// </summary>
    private const int NearTrials = 4;

    /// <summary>The longest sweep across the band that is tried, in turns.</summary>
    private const double MostTurns = 8;

    /// <summary>
    /// [live subband][sample]: its correlation with its template. Their sum is in units of its own noise.
    /// </summary>
    private readonly double[][] _correlations;

    /// <summary>[live subband]: in samples for each pc/cm³.</summary>
    private readonly double[] _sweeps;

    private readonly double[] _sum;

    /// <summary>In pc/cm³: the offset that sweeps half a pulse width across the band.</summary>
    private readonly double _step;

    private readonly int _farTrials;

    /// <param name="variances">[subband]: each counts by one over this.</param>
    public DispersionSearch(MeanPortrait data, SubbandTemplates templates, double[] variances)
    {
        double noise = Math.Sqrt(data.Live.Sum(subband => templates.Profiles[subband][0].Power / variances[subband]));
        _correlations = Array.ConvertAll(data.Live, subband =>
        {
            Harmonics correlation = data.Profiles[subband][0].CorrelatedWith(templates.Profiles[subband][0]);
            return correlation.Scale(1 / (variances[subband] * noise)).ToProfile(Oversampling);
        });
        _sweeps = Array.ConvertAll(data.Live, subband => Oversampling * templates.Subbands.Sweep(subband));
        _sum = new double[Oversampling * data.BinCount];

        double stepBins = Math.Max(templates.Width / 2, 0.5);
        _step = Oversampling * stepBins / (_sweeps.Max() - _sweeps.Min());

        // Past half a turn between neighbouring sub-bands, one DM cannot be told from another.
        double turns = Math.Min(MostTurns, (data.Live.Length - 1) / 2.0);
        _farTrials = (int)(turns * data.BinCount / stepBins);
    }

    /// <summary>In pc/cm³.</summary>
    public double Find()
    {
        (double offset, double strength) = Best(Math.Min(NearTrials, _farTrials));
        double toBeat = Math.Sqrt(1.05 * strength * strength + 25);
        double utmost = _correlations.Sum(correlation => Extremes.Max(correlation));
        if (utmost < toBeat)
        {
            return offset;
        }

        (double farOffset, double farStrength) = Best(_farTrials);
        return farStrength > toBeat ? farOffset : offset;
    }

    private (double Offset, double Strength) Best(int trials) => Enumerable.Range(-trials, 2 * trials + 1)
        .Select(trial => (Offset: trial * _step, Strength: SignalToNoise(trial * _step)))
        .MaxBy(trial => trial.Strength);

    /// <summary>At the best phase.</summary>
    private double SignalToNoise(double offset)
    {
        Array.Clear(_sum);
        for (int i = 0; i < _correlations.Length; i++)
        {
            int lag = Circular.Index((int)Math.Round(offset * _sweeps[i]), _sum.Length);
            DoubleRows.Add(_sum.AsSpan(..^lag), _correlations[i].AsSpan(lag..), 1);
            DoubleRows.Add(_sum.AsSpan(^lag..), _correlations[i].AsSpan(..lag), 1);
        }

        return Extremes.Max(_sum);
    }
}
