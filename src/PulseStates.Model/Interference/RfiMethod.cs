namespace PulseStates;

/// <summary>A way to find radio interference.</summary>
public enum RfiMethod
{
    /// <summary>
    /// MeerGuard's surgical and bandwagon cleaners: cells whose noise stands out along time or frequency.
    /// </summary>
    MeerGuard,

    /// <summary>clfd: cells whose features lie outside Tukey's fences.</summary>
    Clfd,

    /// <summary>NANOGrav's zap_minmax: channels whose off-pulse range departs from its running median.</summary>
    ZapMinMax,

    /// <summary>paz -r: channels whose power departs from its running median.</summary>
    PazMedian,

    /// <summary>paz -L: narrow spikes in the band average, which are replaced by noise.</summary>
    PazMow,

    /// <summary>
    /// RFIClean: periodic signals, spikes and odd channels in the time series that consecutive pulses form.
    /// </summary>
    RfiClean,

    /// <summary>Undispersed bursts, for which the whole pulse is flagged.</summary>
    Broadband,

    /// <summary>No cleaner, so that only the user's own flags apply.</summary>
    None,
}
