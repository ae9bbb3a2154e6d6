namespace PulseStates.Core.Formats.Input;

/// <summary>Splits the lines of formats whose fields are parted by blanks.</summary>
internal static class TextFields
{
    private static readonly char[] Separators = [' ', '\t', ';', '"', '\u00a0', '\f', '\v'];

    /// <summary>Tabs, semicolons and quotes part fields too. Commas do not: they may be decimal marks.</summary>
    public static string[] Words(string line) => line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// The error for a line with too few or too many numbers. If it is short and last, the file was cut.
    /// </summary>
    public static PulseStatesException Ragged(InputFile file, int number, int found, int expected)
    {
        bool isCut = found < expected && !TextFile.FilledLines(file).Any(line => line.Number > number);
        string count = Invariant($"holds {found} numbers");
        return isCut
            ? file.Error("FileTruncated", $"is cut short: its last line, {number}, {count} of {expected}.")
            : file.Corrupt($"line {number} {count}, and {expected} are needed.");
    }

    /// <summary>A short, printable piece of a line for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        char[] start = text[..Math.Min(text.Length, Longest)].ToArray();
        string printable = string.Concat(start.Select(character => char.IsControl(character) ? ' ' : character));
        return text.Length > Longest ? $"'{printable}...'" : $"'{printable}'";
    }
}
