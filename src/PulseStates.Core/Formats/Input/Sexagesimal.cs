namespace PulseStates.Core.Formats.Input;

/// <summary>Sky positions as PSRFITS spells them; empty for one that cannot be right.</summary>
internal static class Sexagesimal
{
    public static string RightAscension(double hours) => hours is >= 0 and < 24 ? Format(hours) : "";

    public static string Declination(double degrees) => Math.Abs(degrees) <= 90 ? (degrees < 0 ? "-" : "+") + Format(Math.Abs(degrees)) : "";

    /// <summary>Hours or degrees from SIGPROC's ddmmss.s.</summary>
    public static double FromDigits(double digits) => Math.Truncate(digits / 1e4) + Math.Truncate(digits % 1e4 / 100) / 60 + digits % 100 / 3600;

    private static string Format(double value)
    {
        long thousandths = (long)Math.Round(value * 3.6e6);
        return Invariant($"{thousandths / 3_600_000:00}:{thousandths / 60_000 % 60:00}:{thousandths % 60_000 / 1e3:00.000}");
    }
}
