using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>The rows that cleaners compare, with where the pulse lies in each cell. One worker reuses it.</summary>
internal sealed class CleaningWindow
{
    private readonly string _label;

    public CleaningWindow(PulseObservation observation, PulseBlock block, PulseWindows? windows, RunContext context)
    {
        _label = observation.Label;
        Header = observation.Header;
        Block = block;
        Windows = windows;
        Context = context;
        OffPulseLength = windows?.OffPulse.Length ?? block.BinCount;
        Lags = new double[block.Weights.Length];
        UndispersedLags = UndispersedLagsOf(Header);
        Statistics = ProfileStatistics.Of(this, forCleaners: observation.Steps.Cleaning.Length > 0);
        Wings = new PulseWings(this);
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

    /// <summary>[channel]: the same for a signal at DM 0, which only dedispersed files have moved.</summary>
    public int[] UndispersedLags { get; }

    public ProfileStatistics Statistics { get; }

    public PulseWings Wings { get; }

    public RunContext Context { get; }

    /// <summary>All bins are off pulse until the pulse has been found.</summary>
    public int OffPulseLength { get; }

    /// <inheritdoc cref="UndispersedLags"/>
    public static int[] UndispersedLagsOf(ObservationHeader header)
    {
        var lags = new int[header.ChannelCount];
        if (header is not { IsDedispersed: true, DispersionMeasure: { } measure, Period: { } period })
        {
            return lags;
        }

        for (int channel = 0; channel < lags.Length; channel++)
        {
            double delay = Dispersion.Delay(measure, header.Frequencies[channel], header.ReferenceFrequency);
            double rows = -delay / (period * header.TurnFraction);
            lags[channel] = (int)Math.Round((rows - Math.Floor(rows)) * header.BinCount) % header.BinCount;
        }

        return lags;
    }

    /// <summary>A cell's lag to the nearest bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WholeLag(int cell) => Wrapped((int)(Lags[cell] + 0.5));

    /// <summary>The first stored bin of a cell's off-pulse window, which may wrap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OffPulseStart(int cell) => Windows is null ? 0 : Wrapped(Windows.OffPulse.Start + WholeLag(cell));

    public bool IsOffPulse(int cell, int storedBin) =>
        Circular.Index(storedBin - OffPulseStart(cell), Block.BinCount) < OffPulseLength;

    public bool IsLive(int cell) => Block.Flags[cell] == CellFlag.Clean;

    /// <summary>Leaves a cell out, unless it already is.</summary>
    public void Flag(int cell, byte flag)
    {
        if (IsLive(cell))
        {
            Block.Flags[cell] = flag;
            Block.Weights[cell] = 0;
        }
    }

    public void FlagRow(int row, byte flag)
    {
        for (int channel = 0; channel < Block.ChannelCount; channel++)
        {
            Flag(Block.Cell(row, channel), flag);
        }
    }

    public void FlagChannel(int channel, byte flag)
    {
        for (int row = 0; row < Block.PulseCount; row++)
        {
            Flag(Block.Cell(row, channel), flag);
        }
    }

    /// <summary>Says that a cleaner could not do its work: as a warning only if the user named that cleaner.</summary>
    public void Warn(RfiStep step, string trouble)
    {
        string message = $"{_label}: {step.Name} {trouble}";
        if (!step.IsDefault)
        {
            Context.Warn(message);
        }
        else if (Block.FirstPulse == 0)
        {
            Context.Verbose(message);
        }
    }

    /// <param name="bin">From 0 to below two turns.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrapped(int bin) => bin < Block.BinCount ? bin : bin - Block.BinCount;
}
