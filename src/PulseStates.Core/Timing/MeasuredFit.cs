using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.Timing;

/// <summary>A fit of any resolution, with the errors that its blocks of rows give.</summary>
/// <param name="Total">The band's total intensity.</param>
/// <param name="Match">The template's fit to that, which shows whether the pulse could be elsewhere.</param>
internal sealed record MeasuredFit(PortraitFit Fit, PortraitEstimate Estimate, ProfileSum Total, TemplateFit Match)
{
    /// <summary>Refuses a fit that found nothing, and warns of a doubtful one.</summary>
    public static MeasuredFit Of(
        PortraitFit? fit, ConventionalSums sums, PulseObservation observation, RunContext context)
    {
        int rowCount = sums.Sum.PulseCount;
        if (rowCount == 0)
        {
            throw Requirements.LiveData(observation);
        }

        if (fit is null)
        {
            throw FitDoubts.NoSignal(observation.Label);
        }

        bool isBandAverage = sums.Resolution == Resolution.BandAverage;
        ProfileSum total = isBandAverage ? sums.Total : BandCollapser.Total(fit, rowCount);
        BlockProfiles groups = isBandAverage ? sums.Groups() : sums.Groups(fit);
        TemplateFit match = FitDoubts.Fit(total, fit.Templates.Windows, observation.Label, context);
        double refitError = FitDoubts.Refit(groups, total, match, fit.Templates.Windows, observation, context);

        Pull[] pulls = rowCount >= OffsetEstimate.LeastBlocks ? sums.Pulls(fit) : [];
        var estimate = PortraitEstimate.Measure(fit, pulls, rowCount);
        OffsetEstimate shift = estimate.Shift with { RefitError = refitError };
        return new MeasuredFit(fit, estimate with { Shift = shift }, total, match);
    }
}
