using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>Which of an observation's files hold which rows, so that a task opens only those that it needs.</summary>
internal sealed class FileRows
{
    private readonly PulseObservation _whole;

    /// <summary>[file]: its first row; and last, the number of all rows.</summary>
    private readonly int[] _starts;

    private FileRows(PulseObservation whole, int[] starts)
    {
        _whole = whole;
        _starts = starts;
    }

    /// <summary>
    /// Null if some of the files, imported by themselves, might not give the same rows: search-mode data, files with
    /// no clock, and files with gaps, overlaps or anything else that was doubtful when they were joined.
    /// </summary>
    public static FileRows? Of(PulseObservation whole, RunContext context)
    {
        bool hasClock = whole.Header is { Start: not null, EpochProblem: null };
        if (whole.Files.Length < 2 || whole.Warnings.Count > 0 || !hasClock)
        {
            return null;
        }

        int[] starts = new int[whole.Files.Length + 1];
        foreach ((int index, string path) in whole.Files.Index())
        {
            context.Progress("Sharing files among tasks", (double)index / whole.Files.Length);
            if (ArchiveFormats.Open(path, context.Quiet()) is not RowFile file)
            {
                return null;
            }

            starts[index + 1] = starts[index] + file.Header.PulseCount;
        }

        return starts[^1] == whole.PulseCount ? new FileRows(whole, starts) : null;
    }

    /// <summary>The order with only the files of its rows, and of those about them that a sweep reaches into.</summary>
    public TaskOrder Narrow(TaskOrder order)
    {
        StretchOrder stretch = order.Stretch!;
        int margin = _whole.RowLayout == RowLayout.Aligned ? 0 : (int)Math.Ceiling(Sweep.Turns(_whole.Header)) + 1;
        int first = FileOf(stretch.Rows.First - margin);
        int end = FileOf(stretch.Rows.End - 1 + margin) + 1;
        ObservationEntry part = order.Observation with
        {
            Files = order.Observation.Files[first..end],
            PulseCount = _starts[end] - _starts[first],
        };
        return order with
        {
            Observation = part,
            Stretch = stretch with { SkippedRows = _starts[first], RowLayout = _whole.RowLayout },
        };
    }

    /// <summary>The first or the last file for a row beyond the ends.</summary>
    private int FileOf(int row)
    {
        int found = Array.BinarySearch(_starts, Math.Clamp(row, 0, _starts[^1] - 1));
        return found >= 0 ? found : ~found - 1;
    }
}
