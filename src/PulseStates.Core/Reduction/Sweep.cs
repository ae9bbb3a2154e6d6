using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Where a rotation lies in streamed rows. Each channel is one stream of samples, in which turned bin b of rotation p
/// is sample p·N + b + lag, with lag = (delay/period − phase)·N − turn and N bins to a row. Rotation p is the one
/// whose main peak falls in row p at the reference frequency, and it is cut from its neighbours in the off-pulse
/// window.
/// </summary>
internal sealed class Sweep
{
    /// <summary>Keeps the arithmetic on rows in range, whatever the DM.</summary>
    private const int MostRows = 1 << 28;

    private readonly double _dispersionMeasure, _reference, _lowestFrequency, _highestFrequency;
    private readonly int _binCount, _offPulseLength;

    /// <summary>The first on-pulse sample of rotation 0 in the stream of a channel with no delay.</summary>
    private readonly double _onPulseStart;

    public Sweep(PulseObservation observation, PulseWindows windows)
    {
        // All pieces of an observation number its rotations alike.
        ObservationHeader whole = observation.Root.Header;
        _dispersionMeasure = whole.DispersionMeasure ?? 0;
        _reference = ReferenceOf(whole);
        _lowestFrequency = observation.Header.Frequencies.Min();
        _highestFrequency = observation.Header.Frequencies.Max();
        _binCount = whole.BinCount;
        _offPulseLength = windows.OffPulse.Length;

        // A reference frequency outside the band would number the rotations from rows that do not hold them.
        double period = whole.Period ?? double.PositiveInfinity;
        double anchor = Math.Clamp(_reference, whole.Frequencies.Min(), whole.Frequencies.Max());
        double anchorLag = Math.Round(Delay(anchor) / period * _binCount);
        int peakInRow = Circular.Index((int)(anchorLag % _binCount) + _binCount / 2 - windows.Turn, _binCount);
        int lead = Circular.Index(_binCount / 2 - (windows.OffPulse.End + 1), _binCount);
        _onPulseStart = peakInRow - anchorLag - lead;

        // A row's phase moves a rotation by up to half a turn, and its period by a little.
        UsualReach = Reach(new RowTiming(default, period, 0));
        int slack = 1 + UsualReach.Span / 1000;
        LongestReach = new RowReach(UsualReach.Earlier - slack, UsualReach.Later + slack);
    }

    /// <summary>That of the first rotation.</summary>
    public RowReach UsualReach { get; }

    /// <summary>Covers the reach of every rotation.</summary>
    public RowReach LongestReach { get; }

    /// <summary>Whether the rows are streamed, and all is known that gathering their rotations takes.</summary>
    public static bool AppliesTo(ObservationHeader header) =>
        header is { RowLayout: RowLayout.Streamed, IsSinglePulse: true, TurnFraction: 1 }
        && header is { Period: > 0, DispersionMeasure: not null }
        && !header.Frequencies.Contains(0);

    /// <summary>The frequency in MHz that has no delay.</summary>
    public static double ReferenceOf(ObservationHeader header) =>
        header.ReferenceFrequency > 0 && header.ChannelCount > 1 ? header.ReferenceFrequency : header.CentreFrequency;

    /// <summary>Turns by which the bottom of the band comes after the top.</summary>
    public static double Turns(ObservationHeader header)
    {
        double bottom = header.Frequencies.Min(), top = header.Frequencies.Max();
        double delay = Dispersion.Delay(header.DispersionMeasure ?? 0, bottom, top);
        return Math.Abs(delay / header.Period ?? 0);
    }

    /// <summary>
    /// Whether one row takes up the stream where another left off. Rows with no times of their own do.
    /// </summary>
    public static bool AreConsecutive(RowTiming earlier, RowTiming later, int binCount)
    {
        const double MostBinsOutOfPhase = 2;
        double seconds = later.Epoch - earlier.Epoch;
        bool isNextTurn = seconds == 0 || Math.Abs(seconds - later.Period) < later.Period / 2;
        return isNextTurn && Math.Abs(later.Phase - earlier.Phase) * binCount <= MostBinsOutOfPhase;
    }

    /// <summary>
    /// Bins from the start of a row to the template's bin 0 in the rotation of that number, at the reference frequency.
    /// It differs from a timing offset only by whole turns.
    /// </summary>
    /// <param name="shift">Of the turned profile from the turned template, in bins.</param>
    public static double OffsetInRow(PulseWindows windows, double shift)
    {
        int bins = windows.BinCount;
        int peakInRow = Circular.Index(bins / 2 - windows.Turn, bins);
        int peakInTemplate = Circular.Index(bins / 2 - windows.TemplateTurn, bins);
        return peakInRow - peakInTemplate + shift;
    }

    /// <summary>Where one channel holds a rotation.</summary>
    /// <param name="frequency">In MHz.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellPlace Place(double frequency, RowTiming timing)
    {
        double turns = (timing.Period > 0 ? Delay(frequency) / timing.Period : 0) - timing.Phase;
        double start = _onPulseStart + Math.Round(turns * _binCount);
        double rowsLater = Math.Floor(start / _binCount);
        int startInRow = (int)(start - rowsLater * _binCount);
        rowsLater = Math.Clamp(rowsLater, -MostRows, MostRows);

        // Where a row ends off pulse, its own first bins serve as well as the next row's: both are noise.
        bool runsOn = startInRow > _offPulseLength;
        return new CellPlace((int)rowsLater, runsOn ? startInRow - _offPulseLength / 2 : 0);
    }

    /// <summary>The rows that the rotation numbered by a row needs, which always include that row.</summary>
    public RowReach Reach(RowTiming timing)
    {
        CellPlace low = Place(_lowestFrequency, timing), high = Place(_highestFrequency, timing);
        int first = Math.Min(low.RowsLater, high.RowsLater);
        int last = Math.Max(low.LastRowLater, high.LastRowLater);
        return new RowReach(Math.Min(0, first), Math.Max(0, last));
    }

    private double Delay(double frequency) => Dispersion.Delay(_dispersionMeasure, frequency, _reference);
}

/// <summary>Where one channel holds rotation p.</summary>
/// <param name="RowsLater">Its pulse begins in row p + RowsLater.</param>
/// <param name="BinsOfNextRow">
/// It ends with so many bins from the start of the row after that; 0 if it needs none.
/// </param>
internal readonly record struct CellPlace(int RowsLater, int BinsOfNextRow)
{
    public int LastRowLater => RowsLater + (BinsOfNextRow > 0 ? 1 : 0);
}

/// <summary>Rotation p lies in rows p + Earlier to p + Later, both included.</summary>
internal readonly record struct RowReach(int Earlier, int Later)
{
    /// <summary>Rows besides the rotation's own.</summary>
    public int Span => Later - Earlier;
}
