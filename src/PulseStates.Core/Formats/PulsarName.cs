using System.Globalization;

namespace PulseStates.Core.Formats;

/// <summary>Compares pulsar names, which come with or without a prefix and in B1950 or J2000 positions.</summary>
internal static class PulsarName
{
    private const int MinutesPerDay = 1440;

    /// <summary>Whether both names hold a position, and the two differ by more than 50 years of precession.</summary>
    public static bool AreDifferent(string firstName, string secondName)
    {
        if (PositionIn(firstName) is not { } first || PositionIn(secondName) is not { } second)
        {
            return false;
        }

        int minutes = Math.Abs(first.Minutes - second.Minutes);
        int minutesApart = Math.Min(minutes, MinutesPerDay - minutes);
        bool isNearPole = Math.Abs(first.Degrees) >= 75;
        return Math.Abs(first.Degrees - second.Degrees) > 1 || (minutesApart > 8 && !isNearPole);
    }

    /// <summary>From hhmm±dd, at the start of the name or after a J or B.</summary>
    private static Position? PositionIn(string name)
    {
        for (int sign = 4; sign + 2 < name.Length; sign++)
        {
            bool startsPosition = sign == 4 || char.ToUpperInvariant(name[sign - 5]) is 'J' or 'B';
            if (name[sign] is not ('+' or '-') || !startsPosition)
            {
                continue;
            }

            if (Digits(name, sign - 4, 4) is { } time && Digits(name, sign + 1, 2) is { } degrees)
            {
                return new Position(time / 100 * 60 + time % 100, name[sign] == '-' ? -degrees : degrees);
            }
        }

        return null;
    }

    private static int? Digits(string text, int start, int length) =>
        int.TryParse(text.AsSpan(start, length), NumberStyles.None, CultureInfo.InvariantCulture, out int value)
            ? value
            : null;

    /// <summary>Right ascension in minutes of time, and declination in degrees.</summary>
    private readonly record struct Position(int Minutes, int Degrees);
}
