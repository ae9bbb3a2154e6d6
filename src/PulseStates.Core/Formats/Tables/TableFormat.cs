using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>Plain text or CSV with a pulse in each line, or a bin in each line.</summary>
internal sealed class TableFormat : IArchiveFormat
{
    private const int LinesJudged = 100, MostTitleLines = 40;

    /// <summary>Numbers must fill most lines after the titles, and some lines wholly, so that a log is not taken for data.</summary>
    public bool Recognizes(InputFile file)
    {
        if (TextFile.Start(file) is not { } start || OtherFiles.Text(start) is not null)
        {
            return false;
        }

        var numbers = new NumberLines(file);
        (int titles, int numeric, int other, long values) = (0, 0, 0, 0);
        foreach ((int number, string text) in Content(file, null).Take(LinesJudged).TakeWhile(_ => titles <= MostTitleLines && values < 1 << 14))
        {
            bool isClean = numbers.TryRead(number, text);
            bool isNumeric = 4 * numbers.WordCount < numbers.Values.Length - numbers.TrailingEmptyCount || (numbers.Values.Length > 2 && numbers.WordCount == 1 && numeric > 0);
            values += isClean ? numbers.Values.Length : 0;
            (titles, numeric, other) = isNumeric ? (titles, numeric + 1, other) : numeric == 0 ? (titles + 1, 0, 0) : (titles, numeric, other + 1);
        }

        return values >= 4 && numeric >= 3 * other && (titles <= 2 * numeric || values >= 32);
    }

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        var numbers = new NumberLines(file);
        var samples = new ValueList(file);
        int width = 0, filled = 0;
        bool hasLabelColumn = false;
        (int Number, string Text) title = (0, "");
        foreach ((int number, string text) in Content(file, context))
        {
            if (!numbers.TryRead(number, text))
            {
                // A first row of numbers with a slip in it must not pass for a title.
                ReadOnlySpan<double> rest = numbers.Values[1..^numbers.TrailingEmptyCount];
                hasLabelColumn = rest.Length > 2 && TableShape.Counts(rest);
                if (width > 0 || !(hasLabelColumn || 4 * numbers.WordCount >= numbers.Values.Length - numbers.TrailingEmptyCount))
                {
                    throw numbers.NotANumber(number);
                }

                title = (number, text);
                continue;
            }

            ReadOnlySpan<double> values = numbers.Values;
            if (width == 0)
            {
                width = Limits.Count(file.Path, "columns", values.Length, Limits.Bins);
                CheckTitle(file, title.Number, hasLabelColumn ? "" : title.Text, width);
            }

            int used = values.Length - numbers.TrailingEmptyCount;
            if (used > width || values.Length < Math.Max(filled, used))
            {
                throw TextFields.Ragged(file, number, used, used > width ? width : filled);
            }

            filled = Math.Max(filled, used);
            for (int column = 0; column < width; column++)
            {
                samples.Add(column < used ? values[column] : double.NaN);
            }
        }

        numbers.CheckMarks();
        return filled > 0
            ? new TableShape(file, samples.Values, width, filled).Interpret(hasLabelColumn)
            : throw file.Error("NoData", $"is a table with no line that holds numbers alone.");
    }

    /// <summary>The line above the numbers must not be a damaged one of them, whose loss would move every bin of a profile.</summary>
    private static void CheckTitle(InputFile file, int number, string title, int width)
    {
        string[] words = TextFields.Words(title.Replace(',', ' '));
        int numeric = words.Count(word => word.Any(char.IsDigit) && !word.Any(c => c is ':' or '/' || (char.IsLetter(c) && c is not ('e' or 'E'))));
        if (width > 1 && numeric >= width && words.Length - numeric <= 1)
        {
            throw file.Corrupt($"line {number}, {TextFields.Quote(title)}, is neither plainly a title nor a line of numbers. Mend it, or start it with #.");
        }

        // A program that sorts column names, or keeps them in a hash table, shuffles the bins.
        string[] stems = Array.ConvertAll(words, word => word.TrimEnd([.. "0123456789"]));
        double?[] bins = [.. words.Zip(stems, (word, stem) => NumberText.Finite(word.AsSpan(stem.Length)))];
        if (words.Length == width && stems.Distinct().Count() == 1 && bins.Zip(bins.Skip(1)).Any(pair => pair.Second < pair.First))
        {
            throw file.Corrupt($"line {number} names its columns out of order: {TextFields.Quote(title)}. Save the bins in order of phase.");
        }
    }

    private static IEnumerable<(int Number, string Text)> Content(InputFile file, RunContext? context) =>
        TextFile.Lines(file, context).Where(line => !NumberLines.IsEmpty(line.Text) && !NumberLines.IsComment(line.Text));
}
