using System.Globalization;

namespace PulseStates.Core.Formats.Input;

/// <summary>Numbers as programs and spreadsheets print them, read the same in every culture.</summary>
internal static class NumberText
{
    private const int LongestNumber = 128;

    /// <summary>Takes Fortran's D exponent, a typographic minus, nan and inf.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, bool decimalComma = false)
    {
        if (!decimalComma && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        value = 0;
        if (text.Length > LongestNumber || (decimalComma && text.Contains('.')))
        {
            return false;
        }

        Span<char> plain = Plain(text.Trim(), stackalloc char[LongestNumber], decimalComma);
        if (plain.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            value = plain[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>A finite number from a file in which a comma can only be a decimal mark.</summary>
    public static double? Finite(ReadOnlySpan<char> text) =>
        TryParse(text, out double value, text.Contains(',')) && double.IsFinite(value) ? value : null;

    /// <summary>The same with 28 digits, for dates and phases.</summary>
    public static decimal? Exact(ReadOnlySpan<char> text)
    {
        if (text.Length > LongestNumber)
        {
            return null;
        }

        Span<char> plain = Plain(text, stackalloc char[LongestNumber], decimalComma: !text.Contains('.'));
        bool isNumber = decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value);
        return isNumber ? value : null;
    }

    private static Span<char> Plain(ReadOnlySpan<char> text, Span<char> buffer, bool decimalComma)
    {
        for (int i = 0; i < text.Length; i++)
        {
            buffer[i] = text[i] switch
            {
                'D' or 'd' => 'E',
                '\u2212' => '-',
                ',' when decimalComma => '.',
                var other => other,
            };
        }

        return buffer[..text.Length];
    }
}
