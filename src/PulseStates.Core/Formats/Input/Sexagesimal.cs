namespace PulseStates.Core.Formats.Input;

/// <summary>Sky positions as PSRFITS spells them; empty for one that cannot be right.</summary>
internal static class Sexagesimal
{
    public static string RightAscension(double hours) => hours is >= 0 and < 24 ? Format(hours) : "";

    public static string Declination(double degrees)
    {
        string sign = degrees < 0 ? "-" : "+";
        return Math.Abs(degrees) <= 90 ? sign + Format(Math.Abs(degrees)) : "";
    }

    /// <summary>Hours or degrees from SIGPROC's ddmmss.s.</summary>
    public static double FromDigits(double digits)
    {
        double whole = Math.Truncate(digits / 1e4);
        double minutes = Math.Truncate(digits % 1e4 / 100);
        double seconds = digits % 100;
        return whole + minutes / 60 + seconds / 3600;
    }

    private static string Format(double value)
    {
        long thousandths = (long)Math.Round(value * 3.6e6);
        long whole = thousandths / 3_600_000;
        long minutes = thousandths / 60_000 % 60;
        double seconds = thousandths % 60_000 / 1e3;
        return Invariant($"{whole:00}:{minutes:00}:{seconds:00.000}");
    }
}
