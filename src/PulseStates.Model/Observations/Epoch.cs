namespace PulseStates;

/// <summary>A UTC instant at the site. Day and seconds stay apart: one double would have steps of 0.6 µs.</summary>
internal readonly record struct Epoch(int Day, double Seconds) : IComparable<Epoch>
{
    public const double SecondsPerDay = 86400;

    public decimal Mjd => Math.Round(Day + ((decimal)Math.Floor(Seconds) + (decimal)(Seconds - Math.Floor(Seconds))) / 86400m, 17);

    public static Epoch FromMjd(decimal mjd) => new((int)decimal.Floor(mjd), (double)((mjd - decimal.Floor(mjd)) * 86400m));

    public static Epoch operator +(Epoch epoch, double seconds)
    {
        // Whole days leave first, so that a large step costs no precision.
        double days = Math.Truncate(seconds / SecondsPerDay);
        double rest = epoch.Seconds + (seconds - days * SecondsPerDay);
        double carry = Math.Floor(rest / SecondsPerDay);
        return new Epoch(epoch.Day + (int)(days + carry), rest - carry * SecondsPerDay);
    }

    /// <summary>The difference in seconds.</summary>
    public static double operator -(Epoch later, Epoch earlier) =>
        (later.Day - earlier.Day) * SecondsPerDay + (later.Seconds - earlier.Seconds);

    public int CompareTo(Epoch other) => (this - other).CompareTo(0);
}
