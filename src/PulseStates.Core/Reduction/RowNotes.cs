using System.Runtime.CompilerServices;

namespace PulseStates.Core.Reduction;

/// <summary>A reusable buffer of what is kept of consecutive rows of the file, besides their samples.</summary>
internal sealed class RowNotes(int capacity, int channelCount)
{
    public RowRange Rows { get; private set; }

    /// <summary>[row, channel] of <see cref="CellFlag"/>.</summary>
    public byte[] Flags { get; } = new byte[capacity * channelCount];

    public RowTiming[] Timing { get; } = new RowTiming[capacity];

    /// <summary>[channel]: the sum of the file's weights over its live rows.</summary>
    public double[] ChannelWeights { get; } = new double[channelCount];

    public void Reset(int firstRow)
    {
        Rows = new RowRange(firstRow, firstRow);
        Array.Clear(ChannelWeights);
    }

    /// <summary>Takes the next rows from a cleaned block that holds them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(PulseBlock block, int count)
    {
        int firstInBlock = Rows.End - block.FirstPulse;
        Array.Copy(block.Timing, firstInBlock, Timing, Rows.Count, count);
        for (int channel = 0; channel < channelCount; channel++)
        {
            int firstCell = block.Cell(firstInBlock, channel);
            float weight = 0;
            for (int row = 0; row < count; row++)
            {
                Flags[(Rows.Count + row) * channelCount + channel] = block.Flags[firstCell + row];
                weight += block.Weights[firstCell + row];
            }

            ChannelWeights[channel] += weight;
        }

        Rows = Rows with { End = Rows.End + count };
    }
}
