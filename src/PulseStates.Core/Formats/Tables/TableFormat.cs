using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>Plain text or CSV with a pulse in each line or column, or a bin in each line.</summary>
internal sealed class TableFormat : IArchiveFormat
{
    // A file is judged by so many lines, or by fewer once they hold so many values.
    private const int LinesJudged = 100;
    private const int ValuesJudged = 1 << 14;
    private const int MostTitleLines = 40;

    /// <summary>Numbers must fill most lines after the titles, so that a log is not taken for data.</summary>
    public bool Recognizes(InputFile file)
    {
        if (TextFile.Start(file) is not { } start || OtherFiles.Text(start) is not null)
        {
            return false;
        }

        var numbers = new NumberLines(file);
        int titles = 0;
        int numeric = 0;
        int other = 0;
        long values = 0;
        foreach ((int number, string text) in Content(file).Take(LinesJudged))
        {
            numbers.TryRead(number, text);
            bool isSound = TableLine.Of(numbers) is not null;
            values += isSound ? numbers.Values.Length : 0;
            if (IsNumeric(numbers, isSound, followsNumbers: numeric > 0))
            {
                numeric++;
            }
            else if (numeric == 0)
            {
                titles++;
            }
            else
            {
                other++;
            }

            if (titles > MostTitleLines || values >= ValuesJudged)
            {
                break;
            }
        }

        return values >= 4 && numeric >= 3 * other && (titles <= 2 * numeric || values >= 32);
    }

    public ArchiveFile Open(InputFile file, RunContext context) => Open(file, null, context);

    public ArchiveFile Open(InputFile file, PolarizationType? given, RunContext context)
    {
        var parser = new TableParser(file);
        foreach ((int number, string text) in TextFile.FilledLines(file, context))
        {
            parser.Read(number, text);
        }

        return new TableShape(file, parser.Finish(), given).Interpret();
    }

    /// <summary>A damaged line of numbers counts too, so that the error can name it.</summary>
    private static bool IsNumeric(NumberLines line, bool isSound, bool followsNumbers)
    {
        bool hasOneSlip = followsNumbers && line.Words.Count == 1 && line.Values.Length > 2;
        return (isSound && line.UsedCount > 0) || 4 * line.Words.Count < line.UsedCount || hasOneSlip;
    }

    private static IEnumerable<(int Number, string Text)> Content(InputFile file) =>
        TextFile.FilledLines(file).Where(line => !NumberLines.IsComment(line.Text));
}
