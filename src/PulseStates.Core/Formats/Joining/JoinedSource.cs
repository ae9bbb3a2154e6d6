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
    private readonly JoinedPart[] _parts;
    private readonly int[] _starts;

    public JoinedSource(IReadOnlyList<JoinedPart> parts)
    {
        _parts = [.. parts];
        _starts = new int[parts.Count];
        for (int i = 1; i < parts.Count; i++)
        {
            _starts[i] = _starts[i - 1] + parts[i - 1].Count;
        }

        double[] durations = [.. parts.Select(part => part.File.Header.RowDuration).Order()];
        Header = parts[0].File.Header with { PulseCount = _starts[^1] + parts[^1].Count, RowDuration = durations[durations.Length / 2] };
    }

    public ObservationHeader Header { get; }

    public IPulseReader Open() => new Reader(this);

    /// <summary>Phases within the rounding of predictors and epochs (2e-6 turn or 20 ns) become exactly 0, so that such rows are never turned.</summary>
    public static double Significant(double phase, double period) =>
        PhasePredictor.Wrap(phase) is var turns && Math.Abs(turns) > 2e-6 && Math.Abs(turns) * period > 2e-8 ? turns : 0;

    private sealed class Reader(JoinedSource source) : IPulseReader
    {
        private IPulseReader? _open;
        private int _openPart = -1;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            while (count > 0)
            {
                int index = Array.BinarySearch(source._starts, firstPulse) is var found && found >= 0 ? found : ~found - 1;
                if (index != _openPart)
                {
                    Dispose();
                    (_open, _openPart) = (source._parts[index].File.Pulses.Open(), index);
                }

                JoinedPart part = source._parts[index];
                int within = firstPulse - source._starts[index], rows = Math.Min(count, part.Count - within);
                ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows, nameof(count));
                _open!.Read(part.Skipped + within, rows, block, firstRow);
                foreach (ref RowTiming timing in block.Timing.AsSpan(firstRow, rows))
                {
                    timing = timing with { Phase = Significant(timing.Phase + part.Phase, timing.Period) };
                }

                (firstPulse, firstRow, count) = (firstPulse + rows, firstRow + rows, count - rows);
            }
        }

        public void Dispose()
        {
            _open?.Dispose();
            (_open, _openPart) = (null, -1);
        }
    }
}
