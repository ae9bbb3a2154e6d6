using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>
/// A line of numbers with the text beside them told apart: labels in columns of their own, and a closing remark.
/// </summary>
/// <param name="First">The first field that counts: of a label of many words, only the last does.</param>
/// <param name="End">The field at which the closing remark starts, or the used fields end.</param>
/// <param name="TextFields">Those before the end that hold words, and the end itself if a remark starts there.</param>
internal sealed record TableLine(int First, int End, int[] TextFields)
{
    /// <summary>
    /// A line with text needs so many numbers, and no more labels, or it may be from a log or a catalog.
    /// </summary>
    private const int FewestNumbers = 12;
    private const int MostLabels = 2;

    /// <summary>As in "burst at 1420 MHz".</summary>
    private const int MostNumbersInRemark = 3;

    /// <summary>The line that was just read; null if it holds too much text to be a pulse.</summary>
    public static TableLine? Of(NumberLines line)
    {
        IReadOnlyList<int> words = line.Words;
        if (words.Count == 0)
        {
            return new TableLine(0, line.UsedCount, []);
        }

        int first = line.Delimiter == Delimiters.Blank ? Math.Max(0, LeadingWords(words) - 1) : 0;
        int end = RemarkStart(line);
        int[] labels = [.. words.Where(field => field >= first && field < end)];
        bool isPulse = labels.Length <= MostLabels && end - first - labels.Length >= FewestNumbers;
        if (!isPulse && !(labels.Length == 0 && IsOneBin(line, end)))
        {
            return null;
        }

        return new TableLine(first, end, end < line.UsedCount ? [.. labels, end] : labels);
    }

    /// <summary>Whether a line of a spreadsheet starts with a pulse's number, a bin's and a value.</summary>
    private static bool IsOneBin(NumberLines line, int end) => line.Delimiter != Delimiters.Blank
        && end >= 3
        && double.IsInteger(line.Values[0])
        && double.IsInteger(line.Values[1]);

    private static int LeadingWords(IReadOnlyList<int> words) => words.TakeWhile((field, i) => field == i).Count();

    /// <summary>The earliest word that few numbers follow.</summary>
    private static int RemarkStart(NumberLines line)
    {
        int start = line.UsedCount;
        for (int i = line.Words.Count - 1; i >= 0; i--)
        {
            int field = line.Words[i];
            int numbersAfter = (line.UsedCount - field) - (line.Words.Count - i);
            if (numbersAfter > MostNumbersInRemark)
            {
                break;
            }

            start = field;
        }

        return start;
    }
}
