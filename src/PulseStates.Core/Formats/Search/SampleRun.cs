using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Search;

/// <summary>Samples that follow each other with no break, through any number of files.</summary>
internal sealed class SampleRun(Epoch start, double sampleTime)
{
    private readonly List<(SampleFile File, long First)> _parts = [];
    private readonly List<long> _ends = [];

    /// <summary>The leading edge of the first sample.</summary>
    public Epoch Start => start;

    public double SampleTime => sampleTime;

    public long Count => _ends.Count > 0 ? _ends[^1] : 0;

    public double Duration => Count * sampleTime;

    public SampleFile FirstFile => _parts[0].File;

    public SampleFile LastFile => _parts[^1].File;

    public void Append(SampleFile file, long first, long count)
    {
        _ends.Add(Count + count);
        _parts.Add((file, first));
    }

    /// <summary>Holds one of the run's files open at a time.</summary>
    internal sealed class Reader(SampleRun run) : IDisposable
    {
        private InputFile? _open;

        /// <summary>Fills the chunk with one or more spectra from <paramref name="first"/>, and none from <paramref name="end"/> on.</summary>
        public void Read(long first, long end, SampleChunk chunk)
        {
            int index = run._ends.BinarySearch(first) is var found && found >= 0 ? found + 1 : ~found;
            (SampleFile file, long offset) = run._parts[index];
            if (_open?.Stamp != file.Stamp)
            {
                Dispose();
                _open = file.Stamp.Open();
            }

            int count = (int)Math.Min(chunk.Capacity, Math.Min(end, run._ends[index]) - first);
            file.Layout.Read(_open, offset + first - (index > 0 ? run._ends[index - 1] : 0), count, chunk);
        }

        public void Dispose()
        {
            _open?.Dispose();
            _open = null;
        }
    }
}
