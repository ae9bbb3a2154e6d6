using PulseStates.Core.Plotting;
using PulseStates.Core.Plotting.Terminal;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Draws in the terminal whatever Export-PulsePlot draws in a file.</summary>
/// <remarks>
/// <para>It asks the terminal what it can do, which works over ssh too, and uses the graphics of kitty,
/// iTerm2 or sixels if it has them. Anywhere else it draws with Unicode characters, with the axes and labels
/// as text.</para>
/// <para>Output that is piped on, assigned or redirected is lines of text without color. Letters then stand
/// for the colors, and the legend names them.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 500 | Get-PulseProfile | Show-PulsePlot
/// </code>
/// Shows a mean profile at the prompt.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 500 | Show-PulsePlot -Kind DynamicSpectrum -Width 72 -Height 16 > spectrum.txt
/// </code>
/// Draws a dynamic spectrum as text, for a log or a mail.
/// </example>
[Cmdlet(VerbsCommon.Show, "PulsePlot")]
[OutputType(typeof(string))]
public sealed class ShowPulsePlotCommand : PulseCmdlet
{
    private readonly List<PlotSubject> _subjects = [];

    /// <summary>What to draw: one or more results of the module's commands.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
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

    /// <summary>A property, such as one from Add-Member, that names each line of an error curve.</summary>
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
    /// The width in characters. By default that of the window, or 80 if the output goes elsewhere.
    /// </summary>
    [Parameter]
    [ValidateRange(ScreenChoice.LeastColumns, 1000)]
    public int? Width { get; set; }

    /// <summary>
    /// The height in lines. By default the picture and the next prompt fit the window, or 24 lines.
    /// </summary>
    [Parameter]
    [ValidateRange(ScreenChoice.LeastLines, 500)]
    public int? Height { get; set; }

    /// <summary>How to draw, in place of the best way that the terminal is known to have.</summary>
    [Parameter]
    public TerminalGraphics Graphics { get; set; }

    /// <summary>
    /// Draws text without color, as NO_COLOR and a $PSStyle.OutputRendering of PlainText also do.
    /// </summary>
    [Parameter]
    public SwitchParameter NoColor { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        if (NoColor && Graphics is not (TerminalGraphics.Auto or TerminalGraphics.Text))
        {
            string message = $"-NoColor applies to text, not to -Graphics {Graphics}.";
            Refuse(new PulseStatesException("InvalidSetting", message));
        }
    }

    /// <inheritdoc/>
    protected override void ProcessRecord() =>
        _subjects.AddRange(PlotInput.SubjectsOf(InputObject, GroupBy, Refuse));

    private protected override void Finish()
    {
        if (_subjects.Count == 0)
        {
            const string message = "Nothing was drawn, because nothing came down the pipeline.";
            Write(new PulseStatesException("InputRequired", message));
            return;
        }

        var choice = new ScreenChoice(this);
        Screen screen = choice.Choose(Graphics, NoColor);
        screen = screen with { Columns = Width ?? screen.Columns, Lines = Height ?? screen.Lines };
        WriteVerbose($"Drawing as {screen.Graphics}, in {screen.Columns} by {screen.Lines} characters.");

        var options = new PlotOptions { Kind = Kind, Pulse = Pulse, BinRange = BinRange, Title = Title };
        List<string> output = [];
        Run(null, context => output = TerminalPlot.Render(_subjects, options, screen, context));

        // PowerShell's formatting would take an image's sequence for a long line of text.
        bool goesDirect = choice.IsOnScreen && screen.Graphics != TerminalGraphics.Text;
        output.ForEach(goesDirect ? Console.Out.WriteLine : WriteObject);
    }
}
