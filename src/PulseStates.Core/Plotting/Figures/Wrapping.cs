namespace PulseStates.Core.Plotting.Figures;

/// <summary>Breaks a text or a legend into lines, in whatever unit an output measures.</summary>
internal static class Wrapping
{
    /// <summary>As many items on each line as fit its room, and one at least.</summary>
    public static List<List<T>> Lines<T>(IEnumerable<T> items, Func<T, float> widthOf, float gap, float room)
    {
        List<List<T>> lines = [];
        float used = 0;
        foreach (T item in items)
        {
            if (lines.Count == 0 || used + widthOf(item) > room)
            {
                lines.Add([]);
                used = 0;
            }

            lines[^1].Add(item);
            used += widthOf(item) + gap;
        }

        return lines;
    }

    /// <summary>
    /// A printable text in at most so many lines. The last takes what is left, and may not fit.
    /// </summary>
    public static string[] Text(string text, Func<string, float> widthOf, float room, int mostLines)
    {
        string[] words = Figure.Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] lines = [.. Lines(words, widthOf, widthOf(" "), room).Select(line => string.Join(' ', line))];
        return lines.Length <= mostLines
            ? lines
            : [.. lines[..(mostLines - 1)], string.Join(' ', lines[(mostLines - 1)..])];
    }
}
