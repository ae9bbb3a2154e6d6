namespace PulseStates.Core.Plotting.Report;

/// <summary>The results of one observation, told in the order of the pipeline.</summary>
internal sealed class ObservationStory(PulseToa[] toas)
{
    /// <summary>The result that is shown in detail: a model's calibrated one if there is one, else that with the least formal error.</summary>
    public PulseToa Featured { get; } = toas.MinBy(toa => (toa is not ClusterToa, toa is not ClusterToa { Weighting: StateWeighting.Calibrated }, double.IsNaN(toa.FormalError), toa.FormalError))!;

    public IEnumerable<string> Warnings => toas.SelectMany(toa => toa.Warnings).Distinct();

    public void Tell(HtmlPage page, int level, RunContext context)
    {
        TimingSections.Summary(page, Featured, toas.Length);
        page.Heading(level, "Warnings");
        if (Warnings.Any())
        {
            page.Warnings(Warnings);
        }
        else
        {
            page.Paragraph("None.");
        }

        int number = 0;
        void Step(string name) => page.Heading(level, Invariant($"{++number}. {name}"));
        var subject = new PlotSubject(Featured);
        ReducedObservation? reduced = subject.Features?.Reduced ?? DataSections.Sample(subject.Observation, context);
        Step("The observation");
        DataSections.Observation(page, Featured, reduced);
        if (reduced is not null)
        {
            Step("Interference");
            DataSections.Interference(page, reduced);
            Step("Scintillation");
            DataSections.Scintillation(page, reduced);
        }

        if (subject.Windows is { } windows)
        {
            Step("Template and windows");
            DataSections.Windows(page, Featured, windows);
        }

        if (subject.Clustering is { } clustering)
        {
            Step("Features");
            ClusterSections.Features(page, clustering.Features);
            Step("Clusters");
            ClusterSections.Clusters(page, clustering);
        }

        if (subject.Timing is { Clusters.Length: > 0 } timing)
        {
            Step(timing.Weighting is null ? "Timing each cluster" : "Timing each state");
            ClusterSections.Timing(page, timing);
        }

        Step("The arrival time");
        TimingSections.Errors(page, Featured, [.. toas.OfType<ClusterToa>()]);
        page.Heading(level, "Commands");
        TimingSections.Commands(page, toas);
    }
}
