using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>The results of one observation, told in the order of the pipeline.</summary>
internal sealed class ObservationStory(PulseToa[] toas)
{
    /// <summary>The result that is shown in detail.</summary>
    public PulseToa Featured { get; } = Best(toas);

    public IEnumerable<string> Warnings => toas.SelectMany(toa => toa.Warnings).Distinct();

    /// <summary>Results of the same observation and steps, such as a sweep over k, make one story.</summary>
    public static ObservationStory[] Of(IEnumerable<PulseToa> toas) =>
        [.. toas.GroupBy(KeyOf).Select(story => new ObservationStory([.. story]))];

    /// <summary>
    /// A model's calibrated result if there is one, else the one with the least formal error.
    /// </summary>
    public static PulseToa Best(IEnumerable<PulseToa> toas)
    {
        static int Rank(PulseToa toa) => toa switch
        {
            ClusterToa { Weighting: StateWeighting.Calibrated } => 0,
            ClusterToa => 1,
            _ => 2,
        };
        return toas.MinBy(toa => (Rank(toa), double.IsNaN(toa.FormalError), toa.FormalError))!;
    }

    /// <param name="level">Of its headings.</param>
    public void Tell(HtmlPage page, int level, RunContext context)
    {
        TimingSections.Summary(page, Featured, toas.Length);
        page.Heading(level, "Warnings");
        page.Warnings(Warnings);
        if (!Warnings.Any())
        {
            page.Paragraph("None.");
        }

        foreach (var (index, (name, write)) in Steps(page, context).Index())
        {
            page.Heading(level, Invariant($"{index + 1}. {name}"));
            write();
        }

        page.Heading(level, "Commands");
        CommandSection.Write(page, toas);
    }

    private static object KeyOf(PulseToa toa) => toa.Observation is { } observation
        ? (TimedData.OfAnyTreatment(toa), observation.Pulses, string.Join('|', observation.Commands))
        : toa;

    /// <summary>Those that the result went through, and still has something to show for.</summary>
    private IEnumerable<(string Name, Action Write)> Steps(HtmlPage page, RunContext context)
    {
        var subject = new PlotSubject(Featured);
        ReducedObservation? reduced = subject.Features?.Reduced ?? DataSections.Sample(subject.Observation, context);
        yield return ("The observation", () => DataSections.Observation(page, Featured, reduced));
        if (reduced is not null)
        {
            yield return ("Interference", () => DataSections.Interference(page, reduced));
            yield return ("Scintillation", () => DataSections.Scintillation(page, reduced));
        }

        if (subject.Windows is { } windows)
        {
            yield return ("Template and windows", () => DataSections.Windows(page, Featured, windows));
        }

        if (subject.Clustering is { } clustering)
        {
            yield return ("Features", () => ClusterSections.Features(page, clustering.Features));
            yield return ("Clusters", () => ClusterSections.Clusters(page, clustering));
        }

        if (subject.Timing is { Clusters.Length: > 0 } timing)
        {
            string name = timing.Weighting is null ? "Timing each cluster" : "Timing each state";
            yield return (name, () => ClusterSections.Timing(page, timing));
        }

        ClusterToa[] results = [.. toas.OfType<ClusterToa>()];
        yield return ("The arrival time", () => TimingSections.Errors(page, Featured, results));
    }
}
