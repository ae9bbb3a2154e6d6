using System.Runtime.CompilerServices;

namespace PulseStates.Core.Formats.Search;

/// <summary>
/// Averages one channel's samples into the phase bins of consecutive rows, as they stream by. A sample on the edge between two
/// bins is shared between them, so that no time is rounded to a sample. The result does not depend on how the samples are chunked.
/// </summary>
internal sealed class ChannelBinner
{
    /// <summary>Of a sample: an overlap this small is rounding.</summary>
    private const double Graze = 1e-5;

    private readonly PulseBlock _block;
    private readonly int _firstRow, _channel;
    private readonly double[] _starts;
    private readonly double _delay, _limit;
    private int _row, _bin = -1;
    private double _sum;
    private float _weight = float.PositiveInfinity;

    /// <param name="starts">[row + 1]: the rows' edges at the reference frequency. Like the delay, they are in samples.</param>
    public ChannelBinner(PulseBlock block, int firstRow, int channel, double[] starts, double delay, long sampleCount)
    {
        (_block, _firstRow, _channel, _starts, _delay, _limit) = (block, firstRow, channel, starts, delay, sampleCount);
        (Next, End) = ((long)Edge(0), (long)Math.Ceiling(Edge(starts.Length - 1)));
    }

    /// <summary>The first sample that is still needed; the largest number once all rows are done.</summary>
    public long Next { get; private set; }

    /// <summary>The first sample that is never needed.</summary>
    public long End { get; }

    /// <param name="position">The number of the chunk's first spectrum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(SampleChunk chunk, long position, EdgeWhitener whitener)
    {
        long end = position + chunk.Count;
        if (Next >= end)
        {
            return;
        }

        for (; _row < _starts.Length - 1; _row++, _bin = 0, _weight = float.PositiveInfinity)
        {
            double from = Edge(_row), to = Edge(_row + 1);
            _weight = from < end - Graze && to > position + Graze ? Math.Min(_weight, chunk.Weights[_channel]) : _weight;
            Span<float> profile = _block.Profile(_firstRow + _row, _channel);
            if (!Fill(profile, from, to, chunk, position))
            {
                return;
            }

            whitener.Apply(profile, from, (to - from) / profile.Length);
            _block.Weights[_block.Cell(_firstRow + _row, _channel)] = _weight;
        }

        Next = long.MaxValue;
    }

    private double Edge(int row) => Math.Clamp(_starts[row] + _delay, 0, _limit);

    /// <summary>Goes on with a row, and returns whether it is full. Bin −1 takes what comes before the first row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fill(Span<float> profile, double from, double to, SampleChunk chunk, long position)
    {
        ReadOnlySpan<float> samples = chunk.Values.AsSpan(_channel);
        double width = (to - from) / profile.Length, perWidth = 1 / width, sum = _sum;
        int stride = chunk.Stride, count = chunk.Count, next = (int)(Next - position), bin = _bin;
        for (; bin < profile.Length; bin++)
        {
            double edge = (bin == profile.Length - 1 ? to : from + (bin + 1) * width) - position;
            for (int whole = edge < count ? double.ConvertToIntegerNative<int>(edge) : count; next < whole; next++)
            {
                sum += samples[next * stride];
            }

            if (edge > count)
            {
                break;
            }

            double shared = edge > next ? (edge - next) * samples[next * stride] : 0;
            if (bin >= 0)
            {
                profile[bin] = (float)((sum + shared) * perWidth);
            }

            sum = -shared;
        }

        (_bin, _sum, Next) = (bin, sum, position + next);
        return bin == profile.Length;
    }
}
