namespace PulseStates.Core.Formats.Input;

/// <summary>Splits the lines of formats whose fields are parted by blanks.</summary>
internal static class TextFields
{
    private static readonly char[] Separators = [' ', '\t', ';', '"', '\u00a0', '\f', '\v'];

    /// <summary>A spreadsheet's tabs, semicolons and quotes part fields too. Commas do not: they may be decimal marks.</summary>
    public static string[] Words(string line) => line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A short, printable piece of a line for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, 40)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 40 ? "..." : "")}'";
}
