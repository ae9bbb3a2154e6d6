using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>Turns an observation's rows into sub-band sums on all cores, and hands them over in order.</summary>
internal sealed class StripReader : IDisposable
{
    /// <summary>Samples in a worker's task: enough that handing it over costs nothing.</summary>
    private const int TaskSamples = 1 << 18;

    /// <summary>For the windows of all workers. Two workers may always run.</summary>
    private const long MemoryBudget = 256 << 20;

    private readonly PulseObservation _observation;
    private readonly RunContext _context;
    private readonly Lazy<Worker>[] _workers;
    private readonly int _windowLength;
    private readonly FaradayRotation _faraday;

    public StripReader(PulseObservation observation, PulseWindows? windows, BandStrips strips, RunContext context)
    {
        Requirements.CheckBins(observation);
        (_observation, _context, _windowLength) = (observation, context, WindowLoader.Length(observation));
        Alignment = Alignment.Of(observation, context);
        _faraday = FaradayRotation.Of(observation);
        long windowBytes = _windowLength * WindowLoader.RowBytes(observation);
        TaskLength = _windowLength * (int)Math.Clamp(TaskSamples * sizeof(float) / windowBytes, 1, (observation.PulseCount - 1) / _windowLength + 1);
        IPulseSource input = PreparedSource.Input(observation, context);
        Worker Start()
        {
            var loader = new WindowLoader(observation, input, windows, Alignment, strips.StokesCount, context);
            return new Worker(loader, StripSummer.Of(loader.Window), new StripSums(TaskLength, strips, observation.BinCount));
        }

        _workers = [.. Enumerable.Range(0, (int)Math.Min(Workers.Count, Math.Max(2, MemoryBudget / (windowBytes * strips.StokesCount)))).Select(_ => new Lazy<Worker>(Start))];
    }

    public Alignment Alignment { get; }

    /// <summary>Rows that are handed over at a time.</summary>
    public int TaskLength { get; }

    /// <summary>Reads from a multiple of TaskLength to the end of the task that holds the last pulse.</summary>
    public void Read(int firstPulse, int endPulse, string activity, Action<StripSums> consume) => Workers.InOrder(
        (endPulse - firstPulse - 1) / TaskLength + 1,
        _workers.Length,
        _context,
        (task, worker) => Produce(firstPulse + task * TaskLength, _workers[worker].Value),
        (_, worker) =>
        {
            StripSums sums = _workers[worker].Value.Sums;
            consume(sums);
            _context.Progress(activity, (double)(sums.FirstPulse + sums.PulseCount) / _observation.PulseCount);
        });

    public void Dispose()
    {
        foreach (Lazy<Worker> worker in _workers.Where(worker => worker.IsValueCreated))
        {
            worker.Value.Loader.Dispose();
            SampleArray.Return(worker.Value.Sums.Sums);
        }
    }

    private void Produce(int firstPulse, Worker worker)
    {
        (worker.Sums.FirstPulse, worker.Sums.PulseCount) = (firstPulse, 0);
        Array.Clear(worker.Sums.ChannelWeights);
        int count = Math.Min(TaskLength, _observation.PulseCount - firstPulse);
        for (int done = 0; done < count; done += _windowLength)
        {
            int firstRow = worker.Loader.Load(firstPulse + done);
            _faraday.Remove(worker.Loader.Window.Block);
            worker.Summer.Append(firstRow, worker.Sums);
        }
    }

    private sealed record Worker(WindowLoader Loader, StripSummer Summer, StripSums Sums);
}
