namespace PulseStates.Core.Rfi;

/// <summary>Flags what is left of a row or channel that is nearly all flagged.</summary>
internal static class Bandwagon
{
    public static void Apply(CleaningWindow window, double tolerance, byte flag)
    {
        PulseBlock block = window.Block;
        int[] inRow = new int[block.PulseCount], inChannel = new int[block.ChannelCount];
        for (int channel = 0; channel < inChannel.Length; channel++)
        {
            ReadOnlySpan<byte> flags = block.Flags.AsSpan(block.Cell(0, channel), inRow.Length);
            inChannel[channel] = flags.Count(CellFlag.Clean);
            for (int row = 0; row < flags.Length; row++)
            {
                inRow[row] += flags[row] == CellFlag.Clean ? 1 : 0;
            }
        }

        double rows = inRow.Count(live => live > 0), channels = inChannel.Count(live => live > 0);
        foreach (int row in Enumerable.Range(0, inRow.Length).Where(row => 1 - inRow[row] / channels > tolerance))
        {
            window.FlagRow(row, flag);
        }

        foreach (int channel in Enumerable.Range(0, inChannel.Length).Where(channel => 1 - inChannel[channel] / rows > tolerance))
        {
            window.FlagChannel(channel, flag);
        }
    }
}
