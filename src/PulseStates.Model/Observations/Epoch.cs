namespace PulseStates;

/// <summary>
/// A UTC instant at the site. Day and seconds stay apart: one double would have steps of 0.6 µs.
/// Within a day, sums and differences count the seconds that pass, so they are right across a leap second. Longer ones
/// count 86,400 s in every day, as PSRCHIVE does when it puts a template's row years from its file's start.
/// </summary>
/// <param name="Seconds">Since midnight; 86,400 or more only during a leap second.</param>
internal readonly record struct Epoch(int Day, double Seconds) : IComparable<Epoch>
{
    public const double SecondsPerDay = 86400;

    /// <summary>
    /// As timing programs read it: every day counts 86,400 s, so a leap second has no MJD of its own.
    /// </summary>
    public decimal Mjd
    {
        get
        {
            // A decimal takes only 15 digits from a double, so the whole seconds go apart.
            double whole = Math.Floor(Seconds);
            decimal seconds = (decimal)whole + (decimal)(Seconds - whole);
            return Math.Round(Day + seconds / 86400m, 17);
        }
    }

    public static Epoch FromMjd(decimal mjd)
    {
        decimal day = decimal.Floor(mjd);
        return new Epoch((int)day, (double)((mjd - day) * 86400m));
    }

    /// <summary>The instant at which so many seconds have passed.</summary>
    public static Epoch operator +(Epoch epoch, double seconds)
    {
        Epoch calendar = epoch.PlusCalendar(seconds);
        if (calendar.Day == epoch.Day || !(Math.Abs(seconds) < SecondsPerDay))
        {
            return calendar;
        }

        double sinceMidnight = calendar.Seconds - LeapSeconds.Between(epoch.Day, calendar.Day);
        if (sinceMidnight < 0)
        {
            return new Epoch(calendar.Day - 1, sinceMidnight + LengthOf(calendar.Day - 1));
        }

        double length = LengthOf(calendar.Day);
        return sinceMidnight < length
            ? new Epoch(calendar.Day, sinceMidnight)
            : new Epoch(calendar.Day + 1, sinceMidnight - length);
    }

    /// <summary>The seconds that pass between two instants.</summary>
    public static double operator -(Epoch later, Epoch earlier)
    {
        double calendar = later.CalendarSecondsSince(earlier);
        bool isWithinADay = Math.Abs(calendar) < SecondsPerDay;
        return isWithinADay ? calendar + LeapSeconds.Between(earlier.Day, later.Day) : calendar;
    }

    /// <summary>A step in which every day counts 86,400 s, as in a difference of MJDs.</summary>
    public Epoch PlusCalendar(double seconds)
    {
        // Whole days leave first, so that a large step costs no precision.
        double days = Math.Truncate(seconds / SecondsPerDay);
        double rest = Seconds + (seconds - days * SecondsPerDay);
        double carry = Math.Floor(rest / SecondsPerDay);
        return new Epoch(Day + (int)(days + carry), rest - carry * SecondsPerDay);
    }

    /// <summary>The difference of the MJDs in seconds.</summary>
    public double CalendarSecondsSince(Epoch earlier) =>
        (Day - earlier.Day) * SecondsPerDay + (Seconds - earlier.Seconds);

    /// <summary>This arrival time, or if it lies in a leap second, that of the last rotation before it.</summary>
    public Epoch OutsideLeapSecond(double period)
    {
        double within = Seconds - SecondsPerDay;
        if (within < 0 || LengthOf(Day) == SecondsPerDay)
        {
            return this;
        }

        double turns = Math.Floor(within / period) + 1;
        return this + -turns * period;
    }

    public int CompareTo(Epoch other) => (this - other).CompareTo(0);

    private static double LengthOf(int day) => SecondsPerDay + LeapSeconds.Between(day, day + 1);
}
