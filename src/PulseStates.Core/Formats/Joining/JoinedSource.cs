using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Joining;

/// <summary>One file's share of an observation.</summary>
/// <param name="Skipped">Leading rows that an earlier file already holds.</param>
/// <param name="Phase">The phase of the file's first row, counted from the observation's.</param>
internal sealed record JoinedPart(RowFile File, int Skipped, double Phase)
{
    public int Count => File.Header.PulseCount - Skipped;
}

/// <summary>The rows of files that follow each other. A reader holds one of them open at a time.</summary>
internal sealed class JoinedSource : IPulseSource
{
    /// <summary>The rounding of predictors and of epochs, below which a row is not worth turning.</summary>
    private const double SmallestTurns = 2e-6;
    private const double SmallestSeconds = 2e-8;

    private readonly JoinedPart[] _parts;

    /// <summary>[part]: the index of its first row in the observation.</summary>
    private readonly int[] _starts;

    public JoinedSource(IReadOnlyList<JoinedPart> parts)
    {
        _parts = [.. parts];
        _starts = new int[parts.Count];
        for (int i = 1; i < parts.Count; i++)
        {
            _starts[i] = _starts[i - 1] + parts[i - 1].Count;
        }

        ObservationHeader[] headers = Array.ConvertAll(_parts, part => part.File.Header);
        ObservationHeader first = headers[0];
        double[] durations = [.. headers.Select(header => header.RowDuration).Order()];
        Header = first with
        {
            PulseCount = _starts[^1] + parts[^1].Count,
            RowDuration = durations[durations.Length / 2],
            RowLayout = headers.All(header => header.RowLayout == first.RowLayout) ? first.RowLayout : RowLayout.Auto,
            HasPolarization = headers.All(header => header.HasPolarization && HasSameFaradayRotation(first, header)),
        };
    }

    public ObservationHeader Header { get; }

    public IPulseReader Open() => new Reader(this);

    /// <summary>The phase from −0.5 to 0.5 turns, or exactly 0 if it is only rounding.</summary>
    private static double Significant(double phase, double period)
    {
        double turns = PhasePredictor.Wrap(phase);
        return Math.Abs(turns) > SmallestTurns && Math.Abs(turns) * period > SmallestSeconds ? turns : 0;
    }

    /// <summary>Whether one correction suits both files.</summary>
    private static bool HasSameFaradayRotation(ObservationHeader first, ObservationHeader second) =>
        first.IsFaradayCorrected == second.IsFaradayCorrected
        || (first.RotationMeasure == 0 && second.RotationMeasure == 0);

    private int PartOf(int pulse)
    {
        int found = Array.BinarySearch(_starts, pulse);
        return found >= 0 ? found : ~found - 1;
    }

    private sealed class Reader(JoinedSource source) : IPulseReader
    {
        private IPulseReader? _open;
        private int _openPart = -1;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            int done = 0;
            while (done < count)
            {
                done += ReadWithinPart(firstPulse + done, count - done, block, firstRow + done);
            }
        }

        public void Dispose()
        {
            _open?.Dispose();
            _open = null;
            _openPart = -1;
        }

        /// <summary>Reads up to the end of the file that holds the first pulse, and gives the number of rows.</summary>
        private int ReadWithinPart(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            int index = source.PartOf(firstPulse);
            JoinedPart part = source._parts[index];
            int within = firstPulse - source._starts[index];
            int rows = Math.Min(count, part.Count - within);
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows, nameof(count));

            ReaderOf(index).Read(part.Skipped + within, rows, block, firstRow);
            foreach (ref RowTiming timing in block.Timing.AsSpan(firstRow, rows))
            {
                timing = timing with { Phase = Significant(timing.Phase + part.Phase, timing.Period) };
            }

            return rows;
        }

        private IPulseReader ReaderOf(int index)
        {
            if (index != _openPart)
            {
                Dispose();
                _open = source._parts[index].File.Pulses.Open();
                _openPart = index;
            }

            return _open!;
        }
    }
}
