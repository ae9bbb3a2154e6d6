using PulseStates.Core.Plotting.Figures;
using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>
/// One HTML page for many days: the answer, the days against date, the template, and a table of the days.
/// </summary>
internal sealed class CampaignReport(HtmlPage page, Campaign campaign, int level, RunContext context)
{
    /// <summary>
    /// Pictures are most of a page's size, so further pulsars get only their answer and their table.
    /// </summary>
    private const int MostPulsarsDrawn = 6;

    private const float TrendHeight = 170;

    public static string Render(Campaign campaign, RunContext context)
    {
        var page = new HtmlPage(PulseReport.Title("Campaign report", campaign), context);
        Write(page, campaign, context);
        return page.ToString();
    }

    public static void Write(HtmlPage page, Campaign campaign, RunContext context)
    {
        var pulsars = campaign.Toas.GroupBy(toa => toa.Source).ToArray();
        if (pulsars.Length <= 1)
        {
            new CampaignReport(page, campaign, 2, context).WritePulsar(withPictures: true);
            return;
        }

        foreach (var (index, toas) in pulsars.Index())
        {
            page.Heading(2, toas.Key.Length > 0 ? toas.Key : "Unnamed pulsar");
            Campaign part = PartOf(campaign, [.. toas]);
            new CampaignReport(page, part, 3, context).WritePulsar(withPictures: index < MostPulsarsDrawn);
        }

        if (campaign.Failures.Count > 0)
        {
            page.Heading(2, "Days that failed");
            DayTable.Write(page, [], campaign.Failures, campaign.ReportOf);
        }
    }

    /// <summary>
    /// One of several pulsars. A template names none, so that of its own arrival times is shown.
    /// </summary>
    private static Campaign PartOf(Campaign campaign, PulseToa[] toas) => new(toas)
    {
        Model = campaign.Model?.Source == toas[0].Source ? campaign.Model : null,
        Test = campaign.Test?.Source == toas[0].Source ? campaign.Test : null,
        ReportOf = campaign.ReportOf,
    };

    private void WritePulsar(bool withPictures)
    {
        CampaignDays? days = campaign.Toas.Count > 0 ? new CampaignDays(campaign.Toas) : null;
        List<CommonWarning> common = days is null ? [] : Doubts.Find(days);
        PulseStateModel? model = Models().FirstOrDefault();
        PulseStateModelTest? test = IsTestOf(model) ? campaign.Test : null;

        CampaignAnswer.Write(page, days, model, test);
        page.Warnings([.. Cautions(days, model), .. common.Select(warning => warning.Summary)]);
        page.Folded("Those warnings, day by day", common.SelectMany(warning => warning.Variants));
        WriteFacts(days, model);
        if (withPictures)
        {
            WriteTrends(days);
            WriteTest(test);
            WriteTemplate(days, model);
        }

        page.Heading(level, "The days");
        page.Paragraph("Days that failed or are doubtful come first, and then the rest in order.");
        page.Folded("What makes a day doubtful", Doubts.Rules);
        DayTable.Write(page, days?.Days ?? [], campaign.Failures, campaign.ReportOf);
    }

    /// <summary>Those that timed the days, or else the one that was given.</summary>
    private PulseStateModel[] Models()
    {
        var carried = campaign.Toas.OfType<ClusterToa>().Select(toa => toa.Model).Append(campaign.Model);
        return [.. carried.OfType<PulseStateModel>().DistinctBy(model => model.Id)];
    }

    private bool IsTestOf(PulseStateModel? model) => model is null || campaign.Test?.ModelId == model.Id;

    private IEnumerable<string> Cautions(CampaignDays? days, PulseStateModel? model)
    {
        int modelCount = Models().Length;
        if (days is { ShareTemplate: false, Days.Length: > 1 })
        {
            yield return "Some days were timed against a template made from their own data, " +
                "so their offsets cannot be compared. New-PulseTemplate makes one for all of them.";
        }

        if (modelCount > 1)
        {
            yield return Invariant($"These results come from {modelCount} models, ") +
                "whose arrival times may differ by a constant. The answer above is for the first.";
        }

        if (campaign.Test is not { } test)
        {
            yield break;
        }

        if (!IsTestOf(model))
        {
            yield return $"The test is left out: it is of the model {test.ModelId}, not of {model!.Id}.";
            yield break;
        }

        if (days is { HasModel: false })
        {
            yield return "The arrival times below are conventional: the model that was tested did not time them.";
        }

        foreach (string warning in test.Warnings)
        {
            yield return $"The test: {warning}";
        }
    }

    private void WriteFacts(CampaignDays? days, PulseStateModel? model)
    {
        PulseToa[] toas = days?.Toas ?? [];
        int doubtful = days?.Days.Count(day => day.IsDoubtful) ?? 0;
        string counts = Invariant($"{toas.Length:N0} timed, of which {doubtful:N0} doubtful");
        string failed = Invariant($"{campaign.Failures.Count:N0} failed");
        string templates = Wording.Join(", ", toas.Select(toa => toa.Template).Distinct());
        string[] dates = [.. toas.Select(toa => toa.Mjd).OfType<decimal>().Select(NumberText.Date)];
        page.Facts(
            ("Days", campaign.Failures.Count > 0 ? $"{counts}; {failed}" : counts),
            ("Dates", Wording.Join(" to ", dates.Take(1).Union(dates.TakeLast(1)))),
            ("Median error", toas.Length > 0 ? MedianError(days!) : null),
            ("Telescope", Wording.Join(", ", toas.Select(toa => toa.Telescope).Distinct())),
            ("Template", campaign.Template?.Name ?? templates),
            ("Model", model is null ? null : ClusterSections.Describe(model)),
            ("Reference error", model is null ? null : ClusterSections.ReferenceError(model)));
    }

    private static string MedianError(CampaignDays days)
    {
        string error = NumberText.Microseconds(TrendPicture.MedianOf(Quantity.Error, days.Toas));
        double conventional = Interval.Median(days.Toas.Select(TimedData.ConventionalError));
        return days.HasModel ? $"{error}, and {NumberText.Microseconds(conventional)} without the model" : error;
    }

    private void WriteTrends(CampaignDays? days)
    {
        if (days is null)
        {
            return;
        }

        var doubtful = new HashSet<object>(ReferenceEqualityComparer.Instance);
        doubtful.UnionWith(days.Days.Where(day => day.IsDoubtful).Select(day => day.Toa));
        const string undated = "but undated files may share no clock, and then offsets are arbitrary.";
        page.Heading(level, days.Dates.IsByDate ? "Against date" : "From one to the next");
        page.FittingPicture(
            ResidualsPicture.Draw(days.Toas, doubtful.Contains, withMeasures: false),
            "Each point is an arrival time with its error. Less scatter is better; " +
            (days.Dates.IsByOrder ? undated : "a trend comes from the ephemeris that folded the data."));

        (Quantity Quantity, string Reading)[] trends =
        [
            (Quantity.Error, "Errors rise on short or faint days. A step points to a change of the instrument."),
            (Quantity.DispersionMeasure, "The DM of each day's wideband fit. It should wander slowly, if at all."),
            (Quantity.SignalToNoise, "Scintillation can change the S/N many times over from one day to the next."),
            (Quantity.Flagged, "The part of each day's cells that was left out, as interference or by the file."),
            (Quantity.ShapeDeviation, "The distance from the model's profile. A run of high days is a new shape."),
        ];
        foreach (var (index, (quantity, reading)) in trends.Index())
        {
            context.Progress("Drawing the report", (index + 1.0) / (trends.Length + 2));
            if (days.Toas.Any(quantity.IsIn))
            {
                Figure trend = TrendPicture.Draw(quantity, days.Toas, doubtful.Contains, TrendHeight);
                page.FittingPicture(trend, reading);
            }
        }
    }

    private void WriteTest(PulseStateModelTest? test)
    {
        if (test is { PieceCount: > 0 })
        {
            page.Heading(level, "The model's test");
            page.FittingPicture(
                ModelTestPicture.Draw(test),
                "The same pieces, timed both ways and drawn on one scale. " +
                "Where errors are honest, the bars on the right follow the curve.");
        }
    }

    private void WriteTemplate(CampaignDays? days, PulseStateModel? model)
    {
        if (TemplateOf(days, model) is { } template)
        {
            page.Heading(level, "The template");
            page.FittingPicture(
                TemplatePicture.Draw(template),
                "Arrival times refer to the template's own bin 0. It is drawn with its peak at the middle bin.");
        }
    }

    private TemplateView? TemplateOf(CampaignDays? days, PulseStateModel? model)
    {
        if (campaign.Template is { } given)
        {
            return new TemplateView(days?.Toas[0].Source ?? "", given);
        }

        // Where each day made its own template, none stands for the campaign.
        TemplateView? carried = days is { ShareTemplate: true } ? new PlotSubject(days.Toas[0]).Template : null;
        return carried ?? (model is null ? null : TemplateView.Of(model));
    }
}
