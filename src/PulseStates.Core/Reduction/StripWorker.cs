using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>One thread's share of a pass: it takes some rows from the files to sums over strips of the band.</summary>
internal sealed class StripWorker : IDisposable
{
    private readonly WindowLoader _loader;
    private readonly PulseBlock _block;
    private readonly FaradayRotation _faraday;
    private readonly CellWeigher _weigher;
    private readonly StripSummer _summer;
    private readonly RowReach _reach;

    public StripWorker(PulseObservation observation, WindowLoader loader, Sweep? sweep)
    {
        CleaningWindow window = loader.Window;
        _loader = loader;
        _block = window.Block;
        _faraday = FaradayRotation.Of(observation);
        _weigher = new CellWeigher(window);
        _summer = new StripSummer(_weigher.Weighted, window.Windows, window.UndispersedLags, sweep);
        _reach = sweep?.LongestReach ?? default;
    }

    public void Sum(RowRange rows, SummedRows result)
    {
        result.Sums.Reset(new RowRange(rows.First - _reach.Later, rows.End - _reach.Earlier));
        result.Notes.Reset(rows.First);
        for (int first = rows.First; first < rows.End; first += _block.Capacity)
        {
            var window = new RowRange(first, Math.Min(rows.End, first + _block.Capacity));
            _loader.Load(window);
            _faraday.Remove(_block);
            _weigher.Weigh();
            _summer.Add(window, result.Sums);
            result.Notes.Append(_block, window.Count);
        }

        // A task of streamed rows is one window.
        if (result.Ends is { } ends)
        {
            _weigher.Weighted.CopyRow(rows.First - _block.FirstPulse, ends, 0);
            _weigher.Weighted.CopyRow(rows.End - 1 - _block.FirstPulse, ends, 1);
        }
    }

    public void Dispose() => _loader.Dispose();
}
