using System.Runtime.CompilerServices;
using PulseStates.Core.Formats.Fits;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>The layout of a SUBINT row, in either mode. Only DATA has to be there.</summary>
internal sealed class SubintColumns
{
    private readonly long _start;

    public SubintColumns(PsrfitsMetadata metadata)
    {
        FitsTable table = metadata.Subint;
        _start = table.Position(0);
        RowLength = table.RowLength;
        Channels = metadata.ChannelCount;
        Summed = metadata.SummedPolarizations;
        Duration = table.Numbers("TSUBINT", 1);
        Time = table.Numbers("OFFS_SUB", 1);
        Period = table.Numbers("PERIOD", 1);
        Frequencies = table.Numbers("DAT_FREQ", Channels);
        Weights = table.Numbers("DAT_WTS", Channels);
        Scales = table.Numbers("DAT_SCL", Channels * metadata.PolarizationCount, Channels);
        Offsets = table.Numbers("DAT_OFFS", Channels * metadata.PolarizationCount, Channels);
        Extent = FitsColumn.EndOf(Duration, Time, Period, Frequencies, Weights, Scales, Offsets);
    }

    public long RowLength { get; }

    public int Channels { get; }

    /// <summary>The leading polarizations that add up to total intensity.</summary>
    public int Summed { get; }

    public FitsColumn? Duration { get; }

    public FitsColumn? Time { get; }

    public FitsColumn? Period { get; }

    public FitsColumn? Frequencies { get; }

    public FitsColumn? Weights { get; }

    public FitsColumn? Scales { get; }

    public FitsColumn? Offsets { get; }

    /// <summary>Bytes from the start of a row that hold all the columns above.</summary>
    public long Extent { get; }

    /// <summary>Anything but a positive number means flagged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Usable(double weight) => (float)weight is > 0 and < float.PositiveInfinity ? (float)weight : 0;

    public long Position(long row) => _start + row * RowLength;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoredTimes Times(ReadOnlySpan<byte> row) =>
        new(Time?.Number(row) ?? 0, Duration?.Number(row) ?? 0, Period?.Number(row) ?? 0);
}
