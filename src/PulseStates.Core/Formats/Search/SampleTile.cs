namespace PulseStates.Core.Formats.Search;

/// <summary>
/// A few hundred consecutive spectra of a run, still packed. Tiles are counted from the run's first sample, so the sums
/// made in them round alike however the samples were divided among files, and whichever rows are asked for.
/// </summary>
internal sealed class SampleTile(SampleRun run, int channels) : IDisposable
{
    private readonly SampleRun.Reader _reader = new(run);

    /// <summary>A new piece starts with each file, and with each change of scales.</summary>
    private readonly List<PackedSpectra> _pieces = [];
    private int _pieceCount;

    /// <summary>Spectra in a whole tile: few enough that a float holds their running sums.</summary>
    public int Capacity { get; } = channels < 4 ? 1024 : Math.Clamp((1 << 20) / channels, 16, 256);

    /// <summary>The number of its first spectrum in the run.</summary>
    public long First { get; private set; }

    public int Count { get; private set; }

    public long End => First + Count;

    public bool IsLast => End == run.Count;

    /// <summary>Loads the tile that holds a sample.</summary>
    public void Load(long sample)
    {
        First = Math.Min(sample, run.Count - 1) / Capacity * Capacity;
        Count = (int)Math.Min(Capacity, run.Count - First);
        _pieceCount = 0;
        for (long next = First; next < End; _pieceCount++)
        {
            if (_pieceCount == _pieces.Count)
            {
                _pieces.Add(new PackedSpectra(channels));
            }

            _reader.Read(next, End, _pieces[_pieceCount]);
            next += _pieces[_pieceCount].Count;
        }
    }

    /// <summary>Fills one strip with total intensity, or four with I, Q, U and V, and integrates them.</summary>
    public void Decode(int firstChannel, int width, SampleStrip[] strips)
    {
        foreach (SampleStrip strip in strips)
        {
            strip.Place(firstChannel, width, Count);
        }

        bool areIntegers = true;
        int first = 0;
        for (int i = 0; i < _pieceCount; i++)
        {
            PackedSpectra piece = _pieces[i];
            if (strips.Length == 1)
            {
                piece.DecodeIntensity(strips[0], first);
            }
            else
            {
                piece.DecodeStokes(strips, first);
            }

            areIntegers &= piece.AreIntegers;
            first += piece.Count;
        }

        foreach (SampleStrip strip in strips)
        {
            strip.Integrate(areIntegers);
        }
    }

    /// <summary>
    /// A channel's lowest weight between two times, in samples from the tile's start; infinite if it has none.
    /// </summary>
    public float LowestWeight(int channel, double from, double to)
    {
        float lowest = float.PositiveInfinity;
        int start = 0;
        for (int i = 0; i < _pieceCount; i++)
        {
            int end = start + _pieces[i].Count;
            if (from < end && to > start)
            {
                lowest = Math.Min(lowest, _pieces[i].Weight(channel));
            }

            start = end;
        }

        return lowest;
    }

    public void Dispose() => _reader.Dispose();
}
