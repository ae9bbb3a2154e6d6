using System.Runtime.CompilerServices;

namespace PulseStates.Core.Rfi;

/// <summary>Flags what is left of a row or channel that is nearly all flagged.</summary>
internal static class Bandwagon
{
    /// <param name="tolerance">The largest flagged fraction that stays, among rows and channels with any data.</param>
    public static void Apply(CleaningWindow window, double tolerance, byte flag)
    {
        var liveInRow = new int[window.Block.PulseCount];
        var liveInChannel = new int[window.Block.ChannelCount];
        CountLiveCells(window.Block, liveInRow, liveInChannel);
        double liveRows = liveInRow.Length - liveInRow.AsSpan().Count(0);
        double liveChannels = liveInChannel.Length - liveInChannel.AsSpan().Count(0);
        for (int row = 0; row < liveInRow.Length; row++)
        {
            if (1 - liveInRow[row] / liveChannels > tolerance)
            {
                window.FlagRow(row, flag);
            }
        }

        for (int channel = 0; channel < liveInChannel.Length; channel++)
        {
            if (1 - liveInChannel[channel] / liveRows > tolerance)
            {
                window.FlagChannel(channel, flag);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountLiveCells(PulseBlock block, int[] inRow, int[] inChannel)
    {
        for (int channel = 0; channel < inChannel.Length; channel++)
        {
            ReadOnlySpan<byte> flags = block.Flags.AsSpan(block.Cell(0, channel), inRow.Length);
            int count = 0;
            for (int row = 0; row < flags.Length; row++)
            {
                int live = flags[row] == CellFlag.Clean ? 1 : 0;
                inRow[row] += live;
                count += live;
            }

            inChannel[channel] = count;
        }
    }
}
