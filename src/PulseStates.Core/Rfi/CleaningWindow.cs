namespace PulseStates.Core.Rfi;

/// <summary>The rows that cleaners compare with each other, with where the pulse lies in each cell. One worker reuses it.</summary>
internal sealed class CleaningWindow
{
    public CleaningWindow(ObservationHeader header, PulseBlock block, PulseWindows? windows, RunContext context)
    {
        (Header, Block, Windows, Context) = (header, block, windows, context);
        Lags = new double[block.Weights.Length];
        Statistics = new ProfileStatistics(this);
    }

    public ObservationHeader Header { get; }

    public PulseBlock Block { get; }

    /// <summary>Template and windows of the turned profile; null before the pulse has been found.</summary>
    public PulseWindows? Windows { get; }

    /// <summary>
    /// [cell] in bins, from 0 to BinCount: bin b of the turned profile is stored at bin b + lag, modulo BinCount.
    /// It holds the dispersion delay, the row's phase and the turn.
    /// </summary>
    public double[] Lags { get; }

    public ProfileStatistics Statistics { get; }

    public RunContext Context { get; }

    /// <summary>The first stored bin of a cell's off-pulse window, which may wrap; all bins are off pulse until the pulse is found.</summary>
    public int OffPulseStart(int cell) => Windows is null ? 0 : (Windows.OffPulse.Start + (int)(Lags[cell] + 0.5)) % Block.BinCount;

    public int OffPulseLength => Windows?.OffPulse.Length ?? Block.BinCount;

    /// <summary>Leaves a cell out, unless it already is.</summary>
    public void Flag(int cell, byte flag)
    {
        if (Block.Flags[cell] == CellFlag.Clean)
        {
            Block.Flags[cell] = flag;
            Block.Weights[cell] = 0;
        }
    }
}
