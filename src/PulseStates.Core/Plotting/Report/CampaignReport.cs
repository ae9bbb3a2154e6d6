namespace PulseStates.Core.Plotting.Report;

/// <summary>One HTML page for many days.</summary>
internal static class CampaignReport
{
    public static string Render(Campaign campaign, RunContext context) => PulseReport.Render(campaign.Toas, context);
}
