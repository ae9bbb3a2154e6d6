namespace PulseStates.Core.Plotting.Report;

/// <summary>What a campaign's report is made from.</summary>
/// <param name="Toas">In any order, and there may be none. Their public figures suffice: no sample is
/// read.</param>
internal sealed record Campaign(IReadOnlyList<PulseToa> Toas)
{
    /// <summary>The model that timed the days; if null, the one that the arrival times carry.</summary>
    public PulseStateModel? Model { get; init; }

    /// <summary>The model's test on days that it had not seen.</summary>
    public PulseStateModelTest? Test { get; init; }

    /// <summary>If null, the template of the model or of the arrival times is shown.</summary>
    public TemplateSource? Template { get; init; }

    public IReadOnlyList<FailedDay> Failures { get; init; } = [];

    /// <summary>
    /// The path from the page to a day's own report, with forward slashes; null if it has none.
    /// </summary>
    public Func<PulseToa, string?> ReportOf { get; init; } = _ => null;
}

/// <summary>An observation that gave no arrival time.</summary>
internal sealed record FailedDay(string Name, string Reason);
