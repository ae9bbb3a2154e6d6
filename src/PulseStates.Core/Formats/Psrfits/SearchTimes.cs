using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>
/// When the rows of a search-mode file start. OFFS_SUB places them, and shows where the back end dropped some. Where it
/// is unset, NSUBOFFS counts the rows of earlier files. Times are in rows from the observation's start.
/// </summary>
internal sealed class SearchTimes(
    InputFile file, PsrfitsMetadata metadata, FitsColumn? stamps, int perRow, double sampleTime)
{
    /// <summary>Of a row: how far a stamp may be from a whole number of rows after the one before.</summary>
    private const double Slip = 0.25;

    private readonly int _rows = (int)metadata.Subint.RowCount;
    private readonly double _rowDuration = perRow * sampleTime;
    private readonly double _earlierRows = metadata.Subint.Header.Number("NSUBOFFS") ?? 0;

    /// <summary>The unbroken stretches of samples, in order.</summary>
    public Stretch[] Stretches(List<string> warnings)
    {
        double first = Stamp(0);
        double last = Stamp(_rows - 1);
        bool isStamped = first != 0 || last != 0;
        double start = isStamped ? Start(first, warnings) : _earlierRows;
        bool isUnbroken = !isStamped || Math.Abs(last - first - (_rows - 1)) < Slip;
        Stretch[] stretches = isUnbroken ? [Stretch(0, _rows, start)] : BrokenStretches(first, start);
        stretches[^1] = stretches[^1] with { Count = stretches[^1].Count - UnusedSamples() };
        return stretches;
    }

    private double Stamp(int row) => stamps is null ? 0 : metadata.Subint.ReadCell(file, row, stamps)[0] / _rowDuration;

    /// <summary>
    /// A stamp is the row's middle, though some writers give its start. Either may have been rounded.
    /// </summary>
    private double Start(double firstStamp, List<string> warnings)
    {
        double rounding = Math.Max(0.5 / perRow, 2e-7 * Math.Abs(firstStamp));
        bool stampsStart = Math.Abs(firstStamp - _earlierRows) < Math.Min(rounding, Slip);
        double start = stampsStart ? _earlierRows : firstStamp - 0.5;
        if (Math.Abs(start - Math.Round(start)) <= rounding)
        {
            return Math.Round(start);
        }

        warnings.Add(Invariant($"starts {start:0.###} rows into the observation by its OFFS_SUB, ")
            + "which is not a whole number. That time is used.");
        return start;
    }

    private Stretch[] BrokenStretches(double firstStamp, double start)
    {
        var stretches = new List<Stretch>();
        double dropped = 0;
        int from = 0;
        for (int row = 1; row < _rows; row++)
        {
            double late = Stamp(row) - firstStamp - row;
            double wholeRows = Math.Round(late);
            if (!(wholeRows >= dropped && Math.Abs(late - wholeRows) < Slip))
            {
                string due = Invariant($"a whole number of rows of {_rowDuration:G6} s after the one before");
                throw file.Corrupt($"has a row {row} whose OFFS_SUB is not {due}.");
            }

            if (wholeRows > dropped)
            {
                stretches.Add(Stretch(from, row - from, start + from + dropped));
                from = row;
                dropped = wholeRows;
            }
        }

        return [.. stretches, Stretch(from, _rows - from, start + from + dropped)];
    }

    private Stretch Stretch(int firstRow, int rowCount, double start)
    {
        double seconds = start * _rowDuration;
        return Math.Abs(seconds) < 1e9
            ? new Stretch((long)firstRow * perRow, (long)rowCount * perRow, (metadata.Start ?? default) + seconds)
            : throw file.Corrupt($"has a row that starts {seconds} s into the observation.");
    }

    /// <summary>
    /// NSTOT counts the samples of this file or of all so far; either way the last row may be part empty.
    /// </summary>
    private long UnusedSamples()
    {
        double unused = (double)_rows * perRow - (metadata.Subint.Header.Number("NSTOT") ?? 0);
        if (unused < 0)
        {
            unused += _earlierRows * perRow;
        }

        return unused > 0 && unused < perRow ? (long)unused : 0;
    }
}
