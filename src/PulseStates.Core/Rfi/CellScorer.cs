using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>
/// How far one statistic of each cell stands out, along time in its channel or along frequency in its row.
/// </summary>
internal abstract unsafe class CellScorer(CleaningWindow window)
{
    /// <summary>Fewer values than this have no spread worth the name.</summary>
    public const int LeastCount = 8;

    /// <summary>[cell]: the larger of its two scores, each in units of its threshold.</summary>
    public float[] Scores { get; } = new float[window.Lags.Length];

    /// <summary>The thresholds are in σ.</summary>
    public static CellScorer Of(CleaningWindow window, double timeThreshold, double frequencyThreshold) =>
        WideLanes.IsSupported
            ? new InLanes<WideLanes>(window, timeThreshold, frequencyThreshold)
            : new InLanes<PortableLanes>(window, timeThreshold, frequencyThreshold);

    /// <summary>Sets the scores. False if nothing could be scored.</summary>
    /// <param name="live">[cell]: 1 if it counts, and else 0.</param>
    /// <param name="leastSpread">Of the median value: the spread that radiometer noise alone would give.</param>
    /// <param name="perAllowance">
    /// A cell may depart by this times its <see cref="PulseWings.Allowance"/> for free.
    /// </param>
    public abstract bool Score(float[] statistic, float[] live, float leastSpread, float perAllowance);

    /// <summary>From −1 to 1: by value, or by index if the values are all alike.</summary>
    private static float[] Abscissa(double[] values)
    {
        double low = values.Min(), span = values.Max() - low;
        var abscissa = new float[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double fraction = span > 0 ? (values[i] - low) / span : (i + 0.5) / values.Length;
            abscissa[i] = (float)(2 * fraction - 1);
        }

        return abscissa;
    }

    private sealed class InLanes<T>(CleaningWindow window, double timeThreshold, double frequencyThreshold)
        : CellScorer(window)
        where T : unmanaged, ILanes<T>
    {
        private readonly PulseBlock _block = window.Block;
        private readonly float[] _allowances = window.Wings.Allowance;
        private readonly OutlierScorer<T> _alongTime = new(Abscissa(new double[window.Block.Capacity]), curved: false);
        private readonly OutlierScorer<T> _alongFrequency = new(Abscissa(window.Header.Frequencies), curved: true);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool Score(float[] statistic, float[] live, float leastSpread, float perAllowance)
        {
            bool scored = false;
            fixed (float* values = statistic, counted = live, allowances = _allowances, scores = Scores)
            {
                int rows = _block.Capacity, channels = _block.ChannelCount;
                for (int channel = 0; channel < channels; channel += T.Count)
                {
                    int lanes = Math.Min(T.Count, channels - channel), first = _block.Cell(0, channel);
                    _alongTime.Values.Gather(values + first, lanes, rows, 0, rows);
                    _alongTime.Live.Gather(counted + first, lanes, rows, 0, rows);
                    if (perAllowance > 0)
                    {
                        _alongTime.Allowances.Gather(allowances + first, lanes, rows, 0, rows);
                    }

                    scored |= _alongTime.Score(leastSpread, perAllowance);
                    _alongTime.Values.Scatter(scores + first, lanes, rows, rows);
                }

                Rows.Set(Scores, Scores, (float)(1 / timeThreshold));
                for (int row = 0; channels >= LeastCount && row < _block.PulseCount; row += T.Count)
                {
                    int lanes = Math.Min(T.Count, rows - row);
                    _alongFrequency.Values.Copy(values + row, lanes, rows);
                    _alongFrequency.Live.Copy(counted + row, lanes, rows);
                    if (perAllowance > 0)
                    {
                        _alongFrequency.Allowances.Copy(allowances + row, lanes, rows);
                    }

                    scored |= _alongFrequency.Score(leastSpread, perAllowance);
                    KeepLarger(scores + row, lanes);
                }
            }

            return scored;
        }

        /// <summary>Raises the scores of some rows to those along frequency.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void KeepLarger(float* scores, int lanes)
        {
            float scale = (float)(1 / frequencyThreshold);
            for (int channel = 0; channel < _block.ChannelCount; channel++)
            {
                float* own = scores + _block.Cell(0, channel);
                float* across = _alongFrequency.Values.Floats + channel * T.Count;
                if (lanes == T.Count)
                {
                    T.Store(T.Max(T.Load(own), T.Load(across) * T.All(scale)), own);
                    continue;
                }

                for (int lane = 0; lane < lanes; lane++)
                {
                    own[lane] = Math.Max(own[lane], across[lane] * scale);
                }
            }
        }
    }
}
