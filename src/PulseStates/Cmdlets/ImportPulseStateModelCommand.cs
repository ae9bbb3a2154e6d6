using PulseStates.Core.StateModels;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Reads a state model that Export-PulseStateModel wrote.</summary>
/// <remarks>
/// <para>A file that is cut short, damaged or from a newer version gives an error that says so.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 2000 -ChannelCount 1 | Get-PulseFeature | Invoke-PulseClustering |
/// New-PulseStateModel | Export-PulseStateModel kept.json
/// New-PulseSimulation -Seed 2 | Measure-ClusterToa -Model (Import-PulseStateModel kept.json)
/// </code>
/// Keeps a model in a file, and times another observation with it.
/// </example>
[Cmdlet(VerbsData.Import, "PulseStateModel")]
[OutputType(typeof(PulseStateModel))]
public sealed class ImportPulseStateModelCommand : PulseCmdlet
{
    /// <summary>The files to read, exactly as written.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("LiteralPath", "PSPath")]
    public string[] Path { get; set; } = [];

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        foreach (string path in Path.Select(ResolveLiteralPath))
        {
            Emit(path, _ => ModelFile.Read(path));
        }
    }
}
