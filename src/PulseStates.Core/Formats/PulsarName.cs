using System.Globalization;

namespace PulseStates.Core.Formats;

/// <summary>Compares pulsar names, which come with or without a prefix and in B1950 or J2000 positions.</summary>
internal static class PulsarName
{
    /// <summary>Whether both names hold a position, and the two are further apart than 50 years of precession can explain.</summary>
    public static bool AreDifferent(string first, string second)
    {
        if (Position(first) is not var (minutesA, degreesA) || Position(second) is not var (minutesB, degreesB))
        {
            return false;
        }

        int minutes = Math.Abs(minutesA - minutesB);
        return Math.Abs(degreesA - degreesB) > 1 || (Math.Abs(degreesA) < 75 && Math.Min(minutes, 1440 - minutes) > 8);
    }

    /// <summary>Right ascension in minutes and declination in degrees, from hhmm±dd.</summary>
    private static (int Minutes, int Degrees)? Position(string name)
    {
        for (int sign = 4; sign + 2 < name.Length; sign++)
        {
            if (name[sign] is '+' or '-' && Digits(name, sign - 4, 4) is { } time && Digits(name, sign + 1, 2) is { } degrees
                && (sign == 4 || char.ToUpperInvariant(name[sign - 5]) is 'J' or 'B'))
            {
                return (time / 100 * 60 + time % 100, name[sign] == '-' ? -degrees : degrees);
            }
        }

        return null;
    }

    private static int? Digits(string text, int start, int length) =>
        int.TryParse(text.AsSpan(start, length), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
}
