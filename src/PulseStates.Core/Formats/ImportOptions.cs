namespace PulseStates.Core.Formats;

/// <summary>What the user adds to the files. Paths are full paths.</summary>
internal sealed record ImportOptions
{
    public const double DefaultMaximumGap = 600;

    /// <summary>A file of any readable format, whose rows and channels are summed into the template.</summary>
    public string? Template { get; init; }

    /// <summary>A template that is already in memory, in place of a file.</summary>
    public TemplateSource? TemplateContent { get; init; }

    /// <summary>The period at the site in seconds, for files that have none.</summary>
    public double? Period { get; init; }

    /// <summary>In pc/cm³; replaces the files' own.</summary>
    public double? DispersionMeasure { get; init; }

    /// <summary>A polyco.dat or tempo2 predictor. A par file given here is taken as the ephemeris.</summary>
    public string? Polyco { get; init; }

    /// <summary>A par file, for the name, DM and period that nothing else gives.</summary>
    public string? Ephemeris { get; init; }

    /// <summary>Phase bins for search-mode data.</summary>
    public int? BinCount { get; init; }

    /// <summary>The phase in turns at which search-mode data are cut into rows; null looks at the data.</summary>
    public double? StartPhase { get; init; }

    /// <summary>Auto leaves it to the files' history and their first pulses.</summary>
    public RowLayout RowLayout { get; init; }

    /// <summary>For formats that do not say what their polarization products are.</summary>
    public PolarizationType? PolarizationType { get; init; }

    /// <summary>Seconds without data after which a file starts a new observation.</summary>
    public double MaximumGap { get; init; } = DefaultMaximumGap;
}
