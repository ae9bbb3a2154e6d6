using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>
/// Where arrival times go on a horizontal axis: by date if that tells them apart, else by frequency or order.
/// </summary>
internal sealed class DateAxis
{
    private const double LeastDaysForMjd = 3;

    private readonly Func<PulseToa, double> _placeOf;

    /// <param name="toas">At least one. Where there are no dates, their order is kept.</param>
    public DateAxis(IReadOnlyList<PulseToa> toas)
    {
        decimal[] dates = [.. toas.Select(toa => toa.Mjd).OfType<decimal>()];
        bool isMostlyDated = 2 * dates.Length >= toas.Count;
        string label;
        if (isMostlyDated && toas.DistinctBy(StartOf).Count() > 1)
        {
            IsByDate = true;
            UndatedCount = toas.Count - dates.Length;
            (label, _placeOf) = ByDate(dates.Min(), dates.Max());
        }
        else if (dates.Length == toas.Count && toas.DistinctBy(toa => toa.Header.Frequencies.Sum()).Count() > 1)
        {
            label = Wording.Frequency;
            _placeOf = toa => toa.Frequency;
        }
        else
        {
            IsByOrder = true;
            label = "Arrival time number";
            _placeOf = ByOrder(toas);
        }

        Axis = new Axis(label, Interval.Of(toas.Select(_placeOf)).Padded(0.04)) { Counts = IsByOrder };
    }

    public Axis Axis { get; }

    public bool IsByDate { get; }

    public bool IsByOrder { get; }

    /// <summary>How many have no place, because they have no date and the rest have.</summary>
    public int UndatedCount { get; }

    /// <summary>A sentence on those, if there are any.</summary>
    public string? Note => UndatedCount > 0 ? $"Not shown: {NumberText.Whole(UndatedCount)} with no date." : null;

    /// <summary>NaN if it has none.</summary>
    public double PlaceOf(PulseToa toa) => _placeOf(toa);

    /// <summary>Sub-bands of one observation have one start, though their arrival times differ.</summary>
    private static decimal? StartOf(PulseToa toa) => toa.Header.Start?.Mjd ?? toa.Mjd;

    private static (string Label, Func<PulseToa, double> PlaceOf) ByDate(decimal first, decimal last)
    {
        double days = (double)(last - first);
        if (days >= LeastDaysForMjd)
        {
            return ($"MJD ({NumberText.Date(first)} to {NumberText.Date(last)})", toa => DaysSince(0, toa));
        }

        var (unit, seconds) = Wording.TimeUnit(days * Epoch.SecondsPerDay);
        string label = Invariant($"Time since MJD {first:0.0000} ({unit})");
        return (label, toa => DaysSince(first, toa) * Epoch.SecondsPerDay / seconds);
    }

    private static double DaysSince(decimal origin, PulseToa toa) => (double?)(toa.Mjd - origin) ?? double.NaN;

    /// <summary>Results of the same data share a number.</summary>
    private static Func<PulseToa, double> ByOrder(IReadOnlyList<PulseToa> toas)
    {
        Dictionary<TimedData, int> numbers = [];
        foreach (PulseToa toa in toas)
        {
            numbers.TryAdd(TimedData.Of(toa), numbers.Count);
        }

        return toa => numbers[TimedData.Of(toa)];
    }
}
