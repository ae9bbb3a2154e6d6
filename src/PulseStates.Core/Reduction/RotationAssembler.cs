using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Completes the rotations of streamed rows as the windows come in order. A rotation that spans several windows is
/// the sum of what each gave it, and of the cells that run from the last row of one window into the first row of the
/// next.
/// </summary>
internal sealed class RotationAssembler : IDisposable
{
    private readonly Sweep _sweep;
    private readonly RowRange _pulses;
    private readonly int _binCount;

    /// <summary>The sums of the rotations that still wait for rows.</summary>
    private readonly StripSums _waiting;

    /// <summary>[pulse, modulo its length]: the reach of those, and of the rotations of one window.</summary>
    private readonly RowReach[] _reaches;

    /// <summary>The rows that do not follow on the row before, in order.</summary>
    private readonly List<int> _breaks = [];

    /// <summary>The last row of one window, and the first of the next.</summary>
    private readonly WeightedRows _seam;
    private readonly StripSummer _seamSummer;

    public RotationAssembler(PulseObservation observation, PulseWindows windows, Sweep sweep, BandStrips strips)
    {
        _sweep = sweep;
        _pulses = new RowRange(0, observation.PulseCount);
        _binCount = observation.BinCount;
        RowReach reach = sweep.LongestReach;
        Rows = new RowRange(reach.Earlier, observation.PulseCount + reach.Later).Within(RowRange.Around(observation));
        _waiting = new StripSums(reach.Span, strips, _binCount);
        _reaches = new RowReach[reach.Span + WindowLoader.Length(observation)];
        _seam = WeightedRows.Pair(observation, strips.StokesCount);
        _seamSummer = new StripSummer(_seam, windows, CleaningWindow.UndispersedLagsOf(observation.Header), sweep);
    }

    /// <summary>The rows that must be read. For a piece they reach into its whole.</summary>
    public RowRange Rows { get; }

    /// <summary>Rotations that lack a row, at an end or a gap.</summary>
    public int IncompleteCount { get; private set; }

    /// <summary>
    /// Takes the next window, completes its sums, and returns the pulses in them that are now final.
    /// </summary>
    public RowRange Complete(SummedRows summed)
    {
        RowRange rows = summed.Notes.Rows;
        StripSums sums = summed.Sums;
        NoteTimes(summed.Notes);
        sums.Add(_waiting);
        AddSeam(summed);

        int firstWaiting = rows.End - _sweep.LongestReach.Later;
        _waiting.CopyFrom(sums, firstWaiting);
        RowRange final = rows.End == Rows.End ? sums.Pulses : sums.Pulses with { End = firstWaiting };
        final = final.Within(_pulses);
        DropIncomplete(final, sums);
        return final;
    }

    public void Dispose()
    {
        _waiting.Dispose();
        _seam.Block.Recycle();
    }

    private void NoteTimes(RowNotes notes)
    {
        RowTiming previous = _seam.Block.Timing[0];
        for (int row = notes.Rows.First; row < notes.Rows.End; row++)
        {
            RowTiming timing = notes.Timing[row - notes.Rows.First];
            if (row > Rows.First && !Sweep.AreConsecutive(previous, timing, _binCount))
            {
                _breaks.Add(row);
            }

            if (_pulses.Contains(row))
            {
                _reaches[row % _reaches.Length] = _sweep.Reach(timing);
            }

            previous = timing;
        }
    }

    private void AddSeam(SummedRows summed)
    {
        RowRange rows = summed.Notes.Rows;
        if (rows.First > Rows.First)
        {
            summed.Ends!.CopyRow(0, _seam, 1);
            _seamSummer.AddSeam(rows.First - 1, summed.Sums);
        }

        summed.Ends!.CopyRow(1, _seam, 0);
    }

    private void DropIncomplete(RowRange pulses, StripSums sums)
    {
        for (int pulse = pulses.First; pulse < pulses.End; pulse++)
        {
            RowReach reach = _reaches[pulse % _reaches.Length];
            if (!AreOneStream(pulse + reach.Earlier, pulse + reach.Later))
            {
                sums.Clear(pulse - sums.FirstPulse, 1);
                IncompleteCount++;
            }
        }
    }

    private bool AreOneStream(int firstRow, int lastRow)
    {
        int found = _breaks.BinarySearch(firstRow + 1);
        int nextBreak = found >= 0 ? found : ~found;
        bool isBroken = nextBreak < _breaks.Count && _breaks[nextBreak] <= lastRow;
        return Rows.Contains(firstRow) && Rows.Contains(lastRow) && !isBroken;
    }
}
