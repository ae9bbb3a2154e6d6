using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>
/// What cleaners and weights need to know of each cell. Arrays of cells are indexed like the block's.
/// </summary>
/// <param name="laneCount">Rows that are measured at once.</param>
internal abstract unsafe class ProfileStatistics(CleaningWindow window, bool forCleaners, int laneCount)
{
    /// <summary>So many channels of a row are added to its sum in turn, while that is in the nearest cache.</summary>
    private const int ChannelsAtOnce = 4;

    /// <summary>Stands in for the undispersed sum where no cleaner wants it.</summary>
    private readonly float[] _discarded = new float[window.Block.BinCount];

    /// <summary>[row]: whether its sum has taken in a value that is not finite.</summary>
    private readonly bool[] _spoiled = new bool[window.Block.Capacity];

    public float[] OffPulseMean { get; } = new float[window.Lags.Length];

    /// <summary>The population variance.</summary>
    public float[] OffPulseVariance { get; } = new float[window.Lags.Length];

    /// <summary>The highest off-pulse sample less the lowest. Only for cleaners.</summary>
    public float[] OffPulseRange { get; } = new float[window.Lags.Length];

    /// <summary>The mean of the off-pulse window's first half, less that of all of it. Only for cleaners.</summary>
    public float[] OffPulseTilt { get; } = new float[window.Lags.Length];

    /// <summary>The largest Fourier amplitude of the off-pulse samples. Only for cleaners.</summary>
    public float[] OffPulseRipple { get; } = new float[window.Lags.Length];

    /// <summary>The mean of all bins.</summary>
    public float[] Mean { get; } = new float[window.Lags.Length];

    /// <summary>The mean square of all bins about the off-pulse mean.</summary>
    public float[] MeanSquare { get; } = new float[window.Lags.Length];

    /// <summary>
    /// [row, bin]: the sum over the band at DM 0, each cell in units of its noise. Only for cleaners.
    /// </summary>
    public float[] UndispersedSum { get; } = new float[forCleaners ? window.Block.Capacity * window.Block.BinCount : 0];

    /// <summary>[cell]: its factor in that sum; 0 if it is not in it.</summary>
    public float[] InverseNoise { get; } = new float[window.Lags.Length];

    /// <summary>[row]: the cells in that sum.</summary>
    public int[] SummedCellCounts { get; } = new int[window.Block.Capacity];

    protected CleaningWindow Window => window;

    protected bool ForCleaners => forCleaners;

    public static ProfileStatistics Of(CleaningWindow window, bool forCleaners) => WideLanes.IsSupported
        ? new LaneStatistics<WideLanes>(window, forCleaners)
        : new LaneStatistics<PortableLanes>(window, forCleaners);

    /// <summary>
    /// Measures each cell in one visit, and flags it if it has no weight, is constant or is not finite.
    /// </summary>
    public void Measure()
    {
        PulseBlock block = window.Block;
        Array.Clear(UndispersedSum);
        Array.Clear(SummedCellCounts);
        for (int row = 0; row < block.PulseCount; row += laneCount)
        {
            MeasureRows(row, Math.Min(laneCount, block.PulseCount - row));
        }

        for (int row = 0; row < block.PulseCount; row++)
        {
            if (_spoiled[row])
            {
                SumAgain(row);
            }
        }
    }

    /// <summary>Sets the off-pulse statistics of consecutive rows of one channel.</summary>
    /// <param name="upcoming">The profiles that will be wanted next.</param>
    protected abstract void MeasureOffPulse(float* profiles, int cell, int rows, float* upcoming);

    /// <summary>target += (source − level)·scale. Returns the sums of source − level and of its squares.</summary>
    protected abstract (float Sum, float Squares) AddAndSum(
        float* target, float* source, nint length, float scale, float level);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureRows(int firstRow, int rows)
    {
        PulseBlock block = window.Block;
        int bins = block.BinCount;
        long toNext = (long)bins * (block.ChannelCount > 1 ? block.Capacity : laneCount);
        fixed (float* samples = block.Samples, sums = forCleaners ? UndispersedSum : _discarded)
        {
            for (int first = 0; first < block.ChannelCount; first += ChannelsAtOnce)
            {
                int end = Math.Min(block.ChannelCount, first + ChannelsAtOnce);
                for (int channel = first; channel < end; channel++)
                {
                    int cell = block.Cell(firstRow, channel);
                    float* profiles = samples + (long)cell * bins;
                    MeasureOffPulse(profiles, cell, rows, profiles + toNext);
                }

                for (int row = firstRow; row < firstRow + rows; row++)
                {
                    for (int channel = first; channel < end; channel++)
                    {
                        float* profile = samples + (long)block.Cell(row, channel) * bins;
                        MeasureWholeTurn(row, channel, profile, forCleaners ? sums + row * bins : sums);
                    }
                }
            }
        }
    }

    /// <summary>Adds a cell to its row's undispersed sum, and on the way finds whether it can be used at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureWholeTurn(int row, int channel, float* profile, float* rowSum)
    {
        PulseBlock block = window.Block;
        int cell = block.Cell(row, channel), bins = block.BinCount, lag = window.UndispersedLags[channel];
        float level = OffPulseMean[cell], variance = OffPulseVariance[cell];
        if (block.Weights[cell] is not (> 0 and < float.PositiveInfinity))
        {
            window.Flag(cell, CellFlag.ZeroWeight);
        }

        bool holdsData = block.Flags[cell] is not (CellFlag.ZeroWeight or CellFlag.Invalid) && variance > 0;
        float scale = holdsData ? 1 / MathF.Sqrt(variance) : 0;
        var (sum, squares) = AddAndSum(rowSum, profile + lag, bins - lag, scale, level);
        if (lag > 0)
        {
            var wrapped = AddAndSum(rowSum + bins - lag, profile, lag, scale, level);
            sum += wrapped.Sum;
            squares += wrapped.Squares;
        }

        if (!float.IsFinite(squares + variance))
        {
            Discard(row, channel);
            return;
        }

        InverseNoise[cell] = scale;
        SummedCellCounts[row] += holdsData ? 1 : 0;
        Mean[cell] = level + sum / bins;
        MeanSquare[cell] = squares / bins;
        if (variance == 0)
        {
            FlagIfConstant(row, channel);
        }
    }

    private void FlagIfConstant(int row, int channel)
    {
        Span<float> profile = window.Block.Profile(row, channel);
        if (!profile.ContainsAnyExcept(profile[0]))
        {
            window.Flag(window.Block.Cell(row, channel), CellFlag.Invalid);
        }
    }

    /// <summary>
    /// A weight of 0 does not cancel a NaN, so the cell is cleared, and its row will be summed again.
    /// </summary>
    private void Discard(int row, int channel)
    {
        int cell = window.Block.Cell(row, channel);
        window.Flag(cell, CellFlag.Invalid);
        window.Block.Profile(row, channel).Clear();
        OffPulseMean[cell] = 0;
        OffPulseVariance[cell] = 0;
        OffPulseRange[cell] = 0;
        OffPulseTilt[cell] = 0;
        OffPulseRipple[cell] = 0;
        Mean[cell] = 0;
        MeanSquare[cell] = 0;
        InverseNoise[cell] = 0;
        _spoiled[row] = forCleaners;
    }

    private void SumAgain(int row)
    {
        PulseBlock block = window.Block;
        Span<float> sum = UndispersedSum.AsSpan(row * block.BinCount, block.BinCount);
        sum.Clear();
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            int cell = block.Cell(row, channel), lag = window.UndispersedLags[channel];
            Rows.AddTurned(sum, block.Profile(row, channel), lag, InverseNoise[cell], OffPulseMean[cell]);
        }

        _spoiled[row] = false;
    }
}
