namespace PulseStates.Core.Formats.Input;

/// <summary>Splits the lines of formats whose fields are parted by blanks.</summary>
internal static class TextFields
{
    private static readonly char[] Separators = [' ', '\t', ';', '"', '\u00a0', '\f', '\v'];

    /// <summary>A spreadsheet's tabs, semicolons and quotes part fields too. Commas do not: they may be decimal marks.</summary>
    public static string[] Words(string line) => line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The error for a line with too few or too many numbers. If it is short and the last, the file was cut.</summary>
    public static PulseStatesException Ragged(InputFile file, int number, int found, int expected) =>
        found < expected && TextFile.Lines(file).Skip(number).All(line => NumberLines.IsEmpty(line.Text))
            ? file.Error("FileTruncated", $"is cut short: its last line, {number}, holds {found} numbers of {expected}.")
            : file.Corrupt($"line {number} holds {found} numbers, and {expected} are needed.");

    /// <summary>A short, printable piece of a line for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, 40)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 40 ? "..." : "")}'";
}
