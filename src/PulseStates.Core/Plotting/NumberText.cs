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
        _ when Math.Abs(value) is < 1e-4 or >= 1e7 => value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture),
        _ => Fixed(value, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)))),
    };

    /// <summary>Rounded where the second digit of the error stands, and to 1 ps at most.</summary>
    public static string Offset(double value, double error) =>
        double.IsFinite(value) && double.IsFinite(error) && error > 0
            ? Fixed(value, Math.Min(6, 1 - (int)Math.Floor(Math.Log10(error))))
            : Rounded(value);

    /// <summary>A count with its noun, which takes an s unless the count is 1.</summary>
    public static string Count(int count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A round number on an axis, with no trailing zeros.</summary>
    public static string Tick(double value) =>
        value.ToString(value == 0 || Math.Abs(value) is >= 0.99e-3 and < 1e6 ? "0.########" : "0.######e0", CultureInfo.InvariantCulture).Replace('-', '−');

    private static string Fixed(double value, int decimals)
    {
        decimals = Math.Max(decimals, 0);

        // Adding zero turns a negative zero into zero.
        return (Math.Round(value, decimals) + 0.0).ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture);
    }
}
