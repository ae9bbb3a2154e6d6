using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>One thread's share of a pass: it takes some rows from the files to sums over strips of the band.</summary>
internal sealed class StripWorker : IDisposable
{
    private readonly WindowLoader _loader;
    private readonly FaradayRotation _faraday;
    private readonly CellWeigher _weigher;
    private readonly StripSummer _summer;
    private readonly RowReach _reach;

    /// <param name="capacity">The most rows in a task.</param>
    public StripWorker(PulseObservation observation, WindowLoader loader, BandStrips strips, Sweep? sweep, int capacity)
    {
        _loader = loader;
        _faraday = FaradayRotation.Of(observation);
        _weigher = new CellWeigher(Window);
        _summer = new StripSummer(Weighted, Window, sweep);
        _reach = sweep?.LongestReach ?? default;
        Sums = new StripSums(capacity + _reach.Span, strips, observation.BinCount);
        Notes = new RowNotes(capacity, observation.ChannelCount);
    }

    /// <summary>
    /// What the task's rows give to each pulse that they reach. For streamed rows other tasks give more.
    /// </summary>
    public StripSums Sums { get; }

    public RowNotes Notes { get; }

    /// <summary>The task's last window.</summary>
    public CleaningWindow Window => _loader.Window;

    public WeightedRows Weighted => _weigher.Weighted;

    public void Sum(RowRange rows)
    {
        Sums.Reset(new RowRange(rows.First - _reach.Later, rows.End - _reach.Earlier));
        Notes.Reset(rows.First);
        int length = Window.Block.Capacity;
        for (int first = rows.First; first < rows.End; first += length)
        {
            var window = new RowRange(first, Math.Min(rows.End, first + length));
            _loader.Load(window);
            _faraday.Remove(Window.Block);
            _weigher.Weigh();
            _summer.Add(window, Sums);
            Notes.Append(Window.Block, window.Count);
        }
    }

    public void Dispose()
    {
        _loader.Dispose();
        Sums.Dispose();
    }
}
