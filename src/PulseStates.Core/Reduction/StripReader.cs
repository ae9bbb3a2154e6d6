using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Turns an observation's rows into sums over strips of the band on all cores, and hands them over in order.
/// </summary>
internal sealed class StripReader : IDisposable
{
    /// <summary>Samples in a worker's task: enough that handing it over costs nothing.</summary>
    private const int TaskSamples = 1 << 18;

    /// <summary>For the windows of all workers. Two workers may always run.</summary>
    private const long MemoryBudget = 256 << 20;

    /// <summary>For results that wait for their turn while their workers go on.</summary>
    private const long WaitingBudget = 16 << 20;

    private readonly PulseObservation _observation;
    private readonly RunContext _context;
    private readonly Func<StripWorker> _newWorker;
    private readonly StripWorker?[] _workers;
    private readonly Func<SummedRows> _newResult;
    private readonly SummedRows?[] _results;
    private readonly int _taskLength;

    /// <param name="windows">Null before the pulse has been found.</param>
    /// <param name="sweep">Null to turn each cell within its row.</param>
    public StripReader(
        PulseObservation observation, PulseWindows? windows, BandStrips strips, Sweep? sweep, RunContext context)
    {
        Requirements.CheckBins(observation);
        _observation = observation;
        _context = context;
        Alignment = Alignment.Of(observation, context);

        // Streamed windows are joined to each other as they are handed over, so each is a task of its own.
        int windowLength = WindowLoader.Length(observation);
        long windowBytes = windowLength * WindowLoader.RowBytes(observation);
        int windowCount = (observation.PulseCount - 1) / windowLength + 1;
        long windowsInTask = sweep is null ? TaskSamples * sizeof(float) / windowBytes : 1;
        _taskLength = windowLength * (int)Math.Clamp(windowsInTask, 1, windowCount);

        long fitting = Math.Max(2, MemoryBudget / (windowBytes * strips.StokesCount));
        _workers = new StripWorker[Math.Min(Workers.Count, fitting)];
        _newWorker = () =>
        {
            var loader = new WindowLoader(observation, windows, Alignment, strips.StokesCount, context);
            return new StripWorker(observation, loader, sweep);
        };

        long resultBytes = SummedRows.Bytes(observation, strips, sweep, _taskLength);
        _results = new SummedRows[_workers.Length + Math.Min(_workers.Length, WaitingBudget / resultBytes)];
        _newResult = () => new SummedRows(observation, strips, sweep, _taskLength);
    }

    public Alignment Alignment { get; }

    /// <summary>Reads at least these rows: the observation's own are read to the end of a task.</summary>
    /// <param name="rows">They start at 0 or before it, or where an earlier call ended.</param>
    /// <param name="consume">Called from any thread, for one task at a time.</param>
    public void Read(RowRange rows, string activity, Action<SummedRows> consume)
    {
        List<RowRange> tasks = Tasks(rows);
        void Produce(int task, int worker, int slot)
        {
            _workers[worker] ??= _newWorker();
            _results[slot] ??= _newResult();
            _workers[worker]!.Sum(tasks[task], _results[slot]!);
        }

        void Consume(int task, int slot)
        {
            consume(_results[slot]!);
            _context.Progress(activity, Math.Clamp((double)tasks[task].End / _observation.PulseCount, 0, 1));
        }

        Workers.InOrder(tasks.Count, _workers.Length, _results.Length, _context, Produce, Consume);
    }

    public void Dispose()
    {
        Array.ForEach(_workers, worker => worker?.Dispose());
        Array.ForEach(_results, result => result?.Dispose());
    }

    private List<RowRange> Tasks(RowRange rows)
    {
        var tasks = new List<RowRange>();
        for (int row = rows.First; row < rows.End; row = tasks[^1].End)
        {
            RowRange task = WindowLoader.WindowAt(_observation, row, _taskLength);
            bool isOwn = row >= 0 && row < _observation.PulseCount;
            tasks.Add(isOwn ? task : task.Within(rows));
        }

        return tasks;
    }
}
