using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Search;

/// <summary>Samples that follow each other with no break, through any number of files.</summary>
internal sealed class SampleRun(Epoch start, double sampleTime)
{
    /// <summary>[part]: a file, and its first sample that is in the run.</summary>
    private readonly List<(SampleFile File, long First)> _parts = [];

    /// <summary>[part]: samples in the run up to the part's end.</summary>
    private readonly List<long> _ends = [];

    /// <summary>The leading edge of the first sample.</summary>
    public Epoch Start => start;

    /// <summary>In seconds.</summary>
    public double SampleTime => sampleTime;

    public long Count => _ends.Count > 0 ? _ends[^1] : 0;

    public double Duration => Count * sampleTime;

    public SampleFile FirstFile => _parts[0].File;

    public SampleFile LastFile => _parts[^1].File;

    public bool HasPolarization => _parts.TrueForAll(part => part.File.Packing.Products.Stokes is not null);

    public void Append(SampleFile file, long first, long count)
    {
        _ends.Add(Count + count);
        _parts.Add((file, first));
    }

    private int PartOf(long sample)
    {
        int found = _ends.BinarySearch(sample);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>Holds one of the run's files open at a time.</summary>
    internal sealed class Reader(SampleRun run) : IDisposable
    {
        private InputFile? _open;

        /// <summary>
        /// Reads one or more spectra from <paramref name="first"/>, and none from <paramref name="end"/> on.
        /// </summary>
        public void Read(long first, long end, PackedSpectra spectra)
        {
            int part = run.PartOf(first);
            (SampleFile file, long firstInFile) = run._parts[part];
            if (_open?.Stamp != file.Stamp)
            {
                Dispose();
                _open = file.Stamp.Open();
            }

            long partStart = part > 0 ? run._ends[part - 1] : 0;
            int count = (int)(Math.Min(end, run._ends[part]) - first);
            file.Layout.Read(_open, file.Packing, firstInFile + first - partStart, count, spectra);
        }

        public void Dispose()
        {
            _open?.Dispose();
            _open = null;
        }
    }
}
