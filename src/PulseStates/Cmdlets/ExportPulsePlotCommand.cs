using PulseStates.Core.Plotting;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Draws an observation, or the result of any later step, as PNG or SVG.</summary>
/// <remarks>
/// <para>Each object has a natural picture: an observation its pulse stack, a template its profile and
/// portrait, features a cloud in three dimensions, one ClusterToa its clusters' profiles, a sweep over k the
/// error curve, and arrival times of many days their residuals and DMs. With -Kind, an object can also be
/// drawn as anything that it was made from.</para>
/// <para>Everything that is piped in goes into the one file. Profiles and arrival times share axes; other
/// objects get a picture each, up to 16. A cluster has the same color in every picture.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar | Export-PulsePlot stack.png
/// </code>
/// Draws the single pulses and their mean.
/// </example>
/// <example>
/// <code>
/// $toas = New-PulseSimulation -PulseCount 2000 -ChannelCount 1 | Get-PulseFeature |
///     Invoke-PulseClustering -ClusterCount (2..7) | Measure-ClusterToa
/// $toas | Export-PulsePlot errors.svg
/// $toas[-1] | Export-PulsePlot pairs.png -Kind Pairs
/// </code>
/// Draws the formal error against k, then the features of the last clustering in pairs.
/// </example>
[Cmdlet(VerbsData.Export, "PulsePlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPulsePlotCommand : PictureCmdlet
{
    private readonly List<PlotSubject> _subjects = [];
    private string _target = "";

    /// <summary>
    /// The file to write. Its extension, .png or .svg, chooses the format. It is taken literally, with no
    /// wildcards.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>What to draw: one or more results of the module's commands.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject InputObject { get; set; } = null!;

    /// <summary>A picture other than the natural one.</summary>
    [Parameter]
    public PlotKind? Kind { get; set; }

    /// <summary>
    /// The pulse that PulseFit draws, by default a bright one; or the first that PulseStack draws singly.
    /// From 0.
    /// </summary>
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? Pulse { get; set; }

    /// <summary>
    /// A property, such as one from Add-Member, that names each line of an error curve. By default the lines
    /// are named for what differs between them: observation, algorithm, cleaners or added noise.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? GroupBy { get; set; }

    /// <summary>The first and the last phase bin to show, for a closer look at a narrow pulse.</summary>
    [Parameter]
    [ValidateCount(2, 2)]
    public int[]? BinRange { get; set; }

    /// <summary>A title in place of the picture's own.</summary>
    [Parameter]
    public string? Title { get; set; }

    /// <summary>
    /// The width in pixels, which scales the whole picture. One picture is 1,080 wide as PNG and 720 as SVG
    /// by default.
    /// </summary>
    [Parameter]
    [ValidateRange(200, 6000)]
    public int? Width { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        _target = ResolveOutput(Path, Force);
        if (System.IO.Path.GetExtension(_target).ToUpperInvariant() is not (".PNG" or ".SVG"))
        {
            const string fault = "must end in .png or .svg, which chooses the format.";
            Refuse(new PulseStatesException("InvalidSetting", fault, _target));
        }
    }

    /// <inheritdoc/>
    protected override void ProcessRecord() =>
        _subjects.AddRange(PlotInput.SubjectsOf(InputObject, GroupBy, Refuse));

    private protected override void Finish()
    {
        var options = new PlotOptions
        {
            Kind = Kind,
            Pulse = Pulse,
            BinRange = BinRange,
            Title = Title,
            Width = Width,
        };
        bool svg = _target.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
        Save(_target, _subjects.Count, context => PulsePlot.Render(_subjects, options, svg, context));
    }
}
