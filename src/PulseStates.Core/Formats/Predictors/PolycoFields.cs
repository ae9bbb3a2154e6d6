using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>
/// Parts the fields of polyco.dat. TEMPO, tempo2 and PINT differ in their column widths, so lines are split on
/// blanks; but a field that fills its columns touches the one before.
/// </summary>
internal static class PolycoFields
{
    /// <summary>Numbers touch at a minus sign.</summary>
    public static IEnumerable<string> PartAtMinus(string word)
    {
        int start = 0;
        for (int i = 1; i < word.Length; i++)
        {
            if (word[i] == '-' && char.IsAsciiDigit(word[i - 1]))
            {
                yield return word[start..i];
                start = i;
            }
        }

        yield return word[start..];
    }

    /// <summary>Parts the word at an index into its first characters and the rest.</summary>
    public static string[] Part(string[] words, int index, int length) =>
        [.. words[..index], words[index][..length], words[index][length..], .. words[(index + 1)..]];
}

/// <summary>A block's first line: name, date, UTC, MJD and DM.</summary>
internal sealed record PolycoHeading(string Name, decimal Mjd, double DispersionMeasure)
{
    /// <summary>
    /// Null for any other line. A name of ten characters can touch the date, and the DM the Doppler shift.
    /// </summary>
    public static PolycoHeading? Parse(string[] words)
    {
        int date = Array.FindIndex(words, EndsInDate);
        if (date is not (0 or 1) || words.Length < date + 4)
        {
            return null;
        }

        decimal? mjd = NumberText.Exact(words[date + 2]);
        double? dispersionMeasure = NumberText.Finite(PolycoFields.PartAtMinus(words[date + 3]).First());
        if (mjd is null || dispersionMeasure is null)
        {
            return null;
        }

        int nameLength = date == 1 ? words[0].Length : Math.Max(0, words[0].LastIndexOf('-') - "dd-Mmm".Length);
        return new PolycoHeading(words[0][..nameLength], mjd.Value, dispersionMeasure.Value);
    }

    /// <summary>d-Mmm-yy or d-Mmm-yyyy.</summary>
    private static bool EndsInDate(string word) => word
        is [.., >= '0' and <= '9', '-', >= 'A', >= 'A', >= 'A', '-', _, _]
        or [.., >= '0' and <= '9', '-', >= 'A', >= 'A', >= 'A', '-', _, _, _, _];
}

/// <summary>A block's second line.</summary>
/// <param name="Phase">The reference phase without its whole turns.</param>
/// <param name="SpinFrequency">In Hz.</param>
/// <param name="Frequency">The radio frequency in MHz.</param>
internal sealed record PolycoSpin(
    double Phase, double SpinFrequency, string Site, double SpanMinutes, double CoefficientCount, double Frequency)
{
    private const int SpanColumns = 5;

    /// <summary>Null for any other line.</summary>
    public static PolycoSpin? Parse(string[] words)
    {
        words = PartSiteFromSpan(PartSiteFromSpinFrequency(words));
        if (words.Length >= 6
            && NumberText.Exact(words[0]) is { } phase
            && NumberText.Finite(words[1]) is { } spinFrequency
            && NumberText.Finite(words[3]) is { } span
            && NumberText.Finite(words[4]) is { } count
            && NumberText.Finite(words[5]) is { } frequency)
        {
            return new PolycoSpin((double)(phase % 1), spinFrequency, words[2], span, count, frequency);
        }

        return null;
    }

    /// <summary>tempo2 gives the site five columns, so a name of five or more characters touches F0.</summary>
    private static string[] PartSiteFromSpinFrequency(string[] words)
    {
        if (words.Length < 2 || NumberText.Finite(words[1]) is not null)
        {
            return words;
        }

        int siteStart = words[1].TakeWhile(letter => char.IsAsciiDigit(letter) || letter is '.' or ',').Count();
        return siteStart > 0 && siteStart < words[1].Length ? PolycoFields.Part(words, 1, siteStart) : words;
    }

    /// <summary>A span of five digits touches the site, and the frequency then stands where the count should.</summary>
    private static string[] PartSiteFromSpan(string[] words)
    {
        bool isShortOfOne = words.Length == 5 || (words.Length > 5 && words[4].AsSpan().ContainsAny('.', ','));
        bool endsInSpan = isShortOfOne
            && words[2].Length > SpanColumns
            && words[2][^SpanColumns..].All(char.IsAsciiDigit);
        return endsInSpan ? PolycoFields.Part(words, 2, words[2].Length - SpanColumns) : words;
    }
}
