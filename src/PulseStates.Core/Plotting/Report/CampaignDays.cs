using PulseStates.Core.Plotting.Figures;
using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>One stretch of data of a campaign.</summary>
/// <param name="Toa">The result that stands for it, if it has several.</param>
internal sealed record Day(PulseToa Toa, string[] Warnings)
{
    /// <summary>Why it is doubtful, in sentences.</summary>
    public List<string> Reasons { get; } = [];

    public bool IsDoubtful => Reasons.Count > 0;
}

/// <summary>The days of one pulsar, in order of date where they have one.</summary>
internal sealed class CampaignDays
{
    /// <param name="toas">At least one.</param>
    public CampaignDays(IEnumerable<PulseToa> toas)
    {
        var results = toas.GroupBy(TimedData.Of);
        Days = [.. results.Select(DayOf).OrderBy(day => day.Toa.Mjd ?? decimal.MaxValue)];
        Toas = Array.ConvertAll(Days, day => day.Toa);
        Dates = new DateAxis(Toas);
    }

    public Day[] Days { get; }

    /// <summary>[day]</summary>
    public PulseToa[] Toas { get; }

    public DateAxis Dates { get; }

    public bool HasModel => Toas.Any(IsFromModel);

    /// <summary>
    /// Whether all were timed against one template, without which offsets cannot be compared.
    /// </summary>
    public bool ShareTemplate => Toas.All(toa => toa.Template is not null || IsFromModel(toa));

    /// <summary>The offsets in µs of the days that can be compared with each other, by date.</summary>
    public (Day Day, Point Point)[] Offsets()
    {
        double[] residuals = ResidualsPicture.Residuals(Toas, toa => toa.Offset);
        return ShareTemplate ? Series(day => new Point(0, residuals[day], Toas[day].Error)) : [];
    }

    /// <summary>The same for dispersion measures, in pc/cm³.</summary>
    public (Day Day, Point Point)[] Measures() => Series(day => Quantity.DispersionMeasure.PointOf(Toas[day], 0));

    private static bool IsFromModel(PulseToa toa) => toa is ClusterToa { Weighting: not null };

    private static Day DayOf(IEnumerable<PulseToa> results) =>
        new(ObservationStory.Best(results), [.. results.SelectMany(toa => toa.Warnings).Distinct()]);

    private (Day Day, Point Point)[] Series(Func<int, Point> valueOf)
    {
        var all = Days.Select((day, index) => (day, Point: valueOf(index) with { X = Dates.PlaceOf(day.Toa) }));
        var usable = all.Where(item => item.Point.IsFinite && double.IsFinite(item.Point.Error));
        return [.. usable.OrderBy(item => item.Point.X)];
    }
}
