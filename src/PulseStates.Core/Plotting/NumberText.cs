using System.Globalization;

namespace PulseStates.Core.Plotting;

/// <summary>Numbers as people read them in a view, a plot or a report, the same in every culture.</summary>
internal static class NumberText
{
    private const string Missing = "-";

    /// <summary>So many significant digits; digits before the point are kept up to ten million.</summary>
    public static string Rounded(double value, int digits = 3) => value switch
    {
        _ when !double.IsFinite(value) => Missing,
        0 => "0",
        _ when Math.Abs(value) is < 1e-4 or >= 1e7 => Format(value, $"0.{new string('#', digits - 1)}e0"),
        _ => Fixed(value, digits - 1 - Exponent(value)),
    };

    /// <summary>Rounded where the second digit of the error stands, and to six decimals at most.</summary>
    public static string Offset(double value, double error)
    {
        bool hasError = double.IsFinite(value) && double.IsFinite(error) && error > 0;
        return hasError ? Fixed(value, Math.Min(6, 1 - Exponent(error))) : Rounded(value);
    }

    public static string WithError(double value, double error) =>
        $"{Offset(value, error)} ± {Offset(error, error)}";

    /// <summary>A ratio near 1, to two decimals.</summary>
    public static string Ratio(double value) => Fixed(value, 2);

    public static string Ratio(double value, double error) => $"{Ratio(value)} ± {Ratio(error)}";

    public static string Percent(double fraction) => $"{Fixed(100 * fraction, 0)} %";

    public static string Microseconds(double value) => $"{Rounded(value)} µs";

    /// <summary>A whole number, with its thousands set apart.</summary>
    public static string Whole(long count) => Invariant($"{count:N0}");

    /// <summary>A count with its noun, which takes an s unless the count is 1.</summary>
    public static string Count(int count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A round number on an axis, with no trailing zeros.</summary>
    public static string Tick(double value)
    {
        bool isPlain = value == 0 || Math.Abs(value) is >= 0.99e-3 and < 1e6;
        return Format(value, isPlain ? "0.########" : "0.######e0").Replace('-', '−');
    }

    /// <summary>An arrival time with the digits of a .tim file.</summary>
    public static string Mjd(decimal? mjd) => mjd?.ToString("F15", CultureInfo.InvariantCulture) ?? "none";

    /// <summary>The calendar day of an MJD, as 2021-01-31.</summary>
    public static string Date(decimal mjd)
    {
        decimal dayNumber = new DateOnly(1858, 11, 17).DayNumber + decimal.Floor(mjd);
        bool isInCalendar = dayNumber >= 0 && dayNumber <= DateOnly.MaxValue.DayNumber;
        return isInCalendar ? Invariant($"{DateOnly.FromDayNumber((int)dayNumber):yyyy-MM-dd}") : Missing;
    }

    public static string Fixed(double value, int decimals)
    {
        if (!double.IsFinite(value))
        {
            return Missing;
        }

        decimals = Math.Max(decimals, 0);

        // Adding zero turns a negative zero into zero.
        return Format(Math.Round(value, decimals) + 0.0, Invariant($"F{decimals}"));
    }

    /// <summary>The power of ten of the first digit.</summary>
    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static string Format(double value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture);
}
