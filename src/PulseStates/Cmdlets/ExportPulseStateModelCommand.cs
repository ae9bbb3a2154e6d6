using PulseStates.Core.StateModels;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Writes a state model as JSON, which every later version of the module will open.</summary>
/// <remarks>
/// <para>The file is written whole or not at all, and holds one model.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 4000 -ChannelCount 1 | Get-PulseFeature | Invoke-PulseClustering |
/// New-PulseStateModel |
///     Export-PulseStateModel trained.json
/// </code>
/// Learns a model and keeps it.
/// </example>
[Cmdlet(VerbsData.Export, "PulseStateModel", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPulseStateModelCommand : PulseCmdlet
{
    private string _path = "";
    private PulseStateModel? _model;

    /// <summary>The model, from New-PulseStateModel.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Model")]
    public PulseStateModel InputObject { get; set; } = null!;

    /// <summary>The file to write, exactly as written.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    /// <summary>Replaces the file if it exists.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Gives the file that was written.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing() => _path = ResolveOutput(Path, Force);

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        if (_model is not null)
        {
            const string Remedy = "Pick one: Sort-Object ScatterRatio | Select-Object -First 1.";
            Refuse(new PulseStatesException("InvalidSetting", $"can hold one model, and more came. {Remedy}", _path));
        }

        _model = InputObject;
    }

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        if (_model is null)
        {
            WriteWarning($"{_path}: there is no model to write, so the file is as it was.");
        }
        else if (ShouldProcess(_path, "Write the model")
            && Run(_path, _ => ModelFile.Write(_path, _model, Force))
            && PassThru)
        {
            WriteFile(_path);
        }
    }
}
