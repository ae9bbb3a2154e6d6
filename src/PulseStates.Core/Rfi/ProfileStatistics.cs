using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>
/// What cleaners and weights need to know of each cell. Arrays of cells are indexed like the block's.
/// </summary>
/// <param name="laneCount">Rows that are measured at once.</param>
internal abstract class ProfileStatistics(CleaningWindow window, bool forCleaners, int laneCount)
{
    /// <summary>
    /// Bytes of samples that are taken at once. They stay in a core's own cache between the off-pulse statistics, which
    /// go channel by channel, and the undispersed sums, which go row by row.
    /// </summary>
    private const int TileBytes = 1 << 17;

    /// <summary>[row]: whether its sum has taken in a value that is not finite.</summary>
    private readonly bool[] _spoiled = new bool[window.Block.Capacity];

    private float[][]? _cellArrays;

    public float[] OffPulseMean { get; } = new float[window.Lags.Length];

    /// <summary>The population variance.</summary>
    public float[] OffPulseVariance { get; } = new float[window.Lags.Length];

    /// <summary>The highest off-pulse sample less the lowest. Only for cleaners.</summary>
    public float[] OffPulseRange { get; } = new float[window.Lags.Length];

    /// <summary>The mean of the off-pulse window's first half, less that of all of it. Only for cleaners.</summary>
    public float[] OffPulseTilt { get; } = new float[window.Lags.Length];

    /// <summary>The largest Fourier amplitude of the off-pulse samples. Only for cleaners.</summary>
    public float[] OffPulseRipple { get; } = new float[window.Lags.Length];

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

    /// <summary>[lane, bin over two turns]: where the undispersed sums of the rows at hand are made.</summary>
    protected abstract Span<float> TwoTurns { get; }

    public static ProfileStatistics Of(CleaningWindow window, bool forCleaners) => WideLanes.IsSupported
        ? new LaneStatistics<WideLanes>(window, forCleaners)
        : new LaneStatistics<PortableLanes>(window, forCleaners);

    /// <summary>
    /// Measures each cell, and flags it if it has no weight, is constant or is not finite.
    /// </summary>
    public void Measure()
    {
        PulseBlock block = window.Block;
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

    /// <summary>Sets the off-pulse statistics and the inverse noise of consecutive rows of one channel.</summary>
    protected abstract void MeasureOffPulse(in StoredProfiles profiles, int cell, Lookahead upcoming);

    /// <summary>Sets the mean squares of some channels, and adds them to the two turns.</summary>
    /// <param name="profiles">Those of the first channel.</param>
    protected abstract void MeasureWholeTurns(
        in StoredProfiles profiles, int firstRow, int firstChannel, int endChannel);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureRows(int firstRow, int rows)
    {
        PulseBlock block = window.Block;
        int channelsAtOnce = Math.Max(1, TileBytes / laneCount / block.BinCount / block.Stored(0, 1, 0).Width);
        for (int first = 0; first < block.ChannelCount; first += channelsAtOnce)
        {
            int end = Math.Min(block.ChannelCount, first + channelsAtOnce);
            for (int channel = first; channel < end; channel++)
            {
                int cell = block.Cell(firstRow, channel);
                MeasureOffPulse(block.Stored(firstRow, rows, channel), cell, Upcoming(firstRow, channel));
                LeaveOutUnusable(cell, rows);
            }

            MeasureWholeTurns(block.Stored(firstRow, rows, first), firstRow, first, end);
            for (int channel = first; channel < end; channel++)
            {
                CheckCells(firstRow, rows, channel);
            }
        }

        if (forCleaners)
        {
            FoldTwoTurns(firstRow, rows);
        }
    }

    /// <summary>The next channel, or after the last the first channel of the next rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lookahead Upcoming(int firstRow, int channel)
    {
        PulseBlock block = window.Block;
        bool isLast = channel + 1 == block.ChannelCount;
        int row = isLast ? firstRow + laneCount : firstRow;
        int count = Math.Min(laneCount, block.PulseCount - row);
        if (count <= 0)
        {
            return default;
        }

        // The samples that stream by drive the arrays of cells out of the cache too.
        int next = isLast ? 0 : channel + 1, cell = block.Cell(row, next);
        CacheHint.Fetch<double>(window.Lags.AsSpan(cell, count));
        CacheHint.Fetch<byte>(block.Flags.AsSpan(cell, count));
        foreach (float[] values in _cellArrays ??= CellArrays())
        {
            CacheHint.Fetch<float>(values.AsSpan(cell, count));
        }

        return new Lookahead(block.Stored(row, count, next));
    }

    /// <summary>Those that measuring a cell reads or writes.</summary>
    private float[][] CellArrays() =>
    [
        window.Block.Weights, OffPulseMean, OffPulseVariance, OffPulseRange, OffPulseTilt, OffPulseRipple,
        MeanSquare, InverseNoise,
    ];

    /// <summary>Keeps the cells that hold no data out of the undispersed sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LeaveOutUnusable(int firstCell, int rows)
    {
        ReadOnlySpan<float> weights = window.Block.Weights.AsSpan(firstCell, rows);
        ReadOnlySpan<byte> flags = window.Block.Flags.AsSpan(firstCell, rows);
        for (int i = 0; i < rows; i++)
        {
            if (weights[i] is not (> 0 and < float.PositiveInfinity))
            {
                window.Flag(firstCell + i, CellFlag.ZeroWeight);
            }

            if (flags[i] is CellFlag.ZeroWeight or CellFlag.Invalid)
            {
                InverseNoise[firstCell + i] = 0;
            }
        }
    }

    /// <summary>Finds whether each cell can be used at all, and counts those in the undispersed sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckCells(int firstRow, int rows, int channel)
    {
        int first = window.Block.Cell(firstRow, channel);
        ReadOnlySpan<float> variances = OffPulseVariance.AsSpan(first, rows), squares = MeanSquare.AsSpan(first, rows);
        ReadOnlySpan<float> scales = InverseNoise.AsSpan(first, rows);
        Span<int> counts = SummedCellCounts.AsSpan(firstRow, rows);
        for (int i = 0; i < rows; i++)
        {
            if (!float.IsFinite(squares[i] + variances[i]))
            {
                Discard(firstRow + i, channel);
            }
            else if (variances[i] == 0)
            {
                FlagIfConstant(firstRow + i, channel);
            }

            counts[i] += scales[i] > 0 ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FoldTwoTurns(int firstRow, int rows)
    {
        int bins = window.Block.BinCount;
        for (int lane = 0; lane < rows; lane++)
        {
            Span<float> sum = UndispersedSum.AsSpan((firstRow + lane) * bins, bins);
            Span<float> twoTurns = TwoTurns.Slice(2 * lane * bins, 2 * bins);
            twoTurns[..bins].CopyTo(sum);
            Rows.Add(sum, twoTurns[bins..], 1);
            twoTurns.Clear();
        }
    }

    private void FlagIfConstant(int row, int channel)
    {
        ReadOnlySpan<float> profile = window.Block.Peek(row, channel);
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
        window.Block.Clear(row, channel);
        OffPulseMean[cell] = 0;
        OffPulseVariance[cell] = 0;
        OffPulseRange[cell] = 0;
        OffPulseTilt[cell] = 0;
        OffPulseRipple[cell] = 0;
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
            Rows.AddTurned(sum, block.Peek(row, channel), lag, InverseNoise[cell], OffPulseMean[cell]);
        }

        _spoiled[row] = false;
    }
}
