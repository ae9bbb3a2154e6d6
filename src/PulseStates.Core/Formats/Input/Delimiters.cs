using System.Buffers;

namespace PulseStates.Core.Formats.Input;

/// <summary>Splits a line of numbers at blanks, tabs, semicolons, bars or commas, whichever it uses.</summary>
internal static class Delimiters
{
    /// <summary>Stands for any run of blanks and tabs.</summary>
    public const char Blank = ' ';

    /// <summary>A semicolon or bar that first comes after so many fields belongs to a remark.</summary>
    private const int FieldsBeforeRemark = 12;

    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t\u00a0\f\v");
    private static readonly SearchValues<char> Padding = SearchValues.Create(" \u00a0\f\v\"'");

    /// <summary>A tab or a comma parts the fields unless blanks already do.</summary>
    public static char Of(ReadOnlySpan<char> line)
    {
        int mark = line.IndexOfAny(';', '|');
        if (mark >= 0 && TextFields.Words(line[..mark].ToString().Replace(',', ' ')).Length < FieldsBeforeRemark)
        {
            return line[mark];
        }

        if (Parts(line, '\t') && !line.Contains(",\t", StringComparison.Ordinal))
        {
            return '\t';
        }

        return Parts(line, ',') ? ',' : Blank;
    }

    /// <summary>
    /// Replaces <paramref name="fields"/> by where the line's fields lie, without their padding and quotes.
    /// </summary>
    public static void Split(ReadOnlySpan<char> line, char delimiter, List<Range> fields)
    {
        fields.Clear();
        for (int start = 0; start <= line.Length;)
        {
            int length = FieldLength(line[start..], delimiter);
            ReadOnlySpan<char> field = Unpadded(line.Slice(start, length));
            if (!field.IsEmpty || delimiter != Blank)
            {
                line.Overlaps(field, out int first);
                fields.Add(first..(first + field.Length));
            }

            start += length + 1;
        }
    }

    private static int FieldLength(ReadOnlySpan<char> rest, char delimiter)
    {
        // A comma within quotes is a decimal mark.
        int from = 0;
        if (delimiter == ',' && rest.TrimStart() is ['"', ..])
        {
            int inside = rest.IndexOf('"') + 1;
            from = inside + Math.Max(0, rest[inside..].IndexOf('"'));
        }

        int end = delimiter == Blank ? rest.IndexOfAny(' ', '\t', '\u00a0') : rest[from..].IndexOf(delimiter);
        return end < 0 ? rest.Length : from + end;
    }

    /// <summary>Whether the character parts the line into fields of which few have blanks inside.</summary>
    private static bool Parts(ReadOnlySpan<char> line, char candidate)
    {
        if (!line.Contains(candidate))
        {
            return false;
        }

        int fields = 0;
        int spaced = 0;
        foreach (Range range in line.Split(candidate))
        {
            fields++;
            spaced += Unpadded(line[range].Trim()).ContainsAny(Blanks) ? 1 : 0;
        }

        return 3 * spaced < fields;
    }

    private static ReadOnlySpan<char> Unpadded(ReadOnlySpan<char> field)
    {
        int start = field.IndexOfAnyExcept(Padding);
        return start < 0 ? [] : field[start..(field.LastIndexOfAnyExcept(Padding) + 1)].Trim();
    }
}
