using PulseStates.Core.Automation.Live;
using PulseStates.Core.StateModels.Timing;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Joins the results of pieces of an observation, all timed with one model, into that of the whole.</summary>
/// <remarks>
/// <para>The pieces may come in any order. No pulse counts twice, and a gap of more than an hour starts another
/// arrival time.</para>
/// <para>Segments from Import-PulseArchive -Wait are added as they come, in constant memory, and each gives the running
/// arrival time. Export-PulseToa and Export-PulseArchive keep only an observation's latest.</para>
/// <para>A checkpoint holds the model and the sums. Run again after a kill, the same command carries on from it. With
/// no input, the command gives the checkpoint's arrival times.</para>
/// </remarks>
/// <example>
/// <code>
/// $model = New-PulseSimulation -PulseCount 4000 -ChannelCount 1 |
///     Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel
/// New-PulseSimulation -PulseCount 2048 -Seed 2 | Split-PulseObservation -PulseCount 512 |
///     Measure-ClusterToa -Model $model | Merge-ClusterToa
/// </code>
/// Times four pieces and joins them.
/// </example>
/// <example>
/// <code>
/// $model = New-PulseSimulation -PulseCount 2000 -ChannelCount 1 -Seed 2 |
///     Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel
/// Import-PulseArchive obs -Wait -IdleTimeout 1 -SegmentLength 512 |
///     Measure-ClusterToa -Model $model | Merge-ClusterToa -Checkpoint live.json
/// Merge-ClusterToa -Checkpoint live.json | Export-PulseArchive states.ar
/// </code>
/// Times an observation while it is written, and then saves one profile for each state.
/// </example>
[Cmdlet(VerbsData.Merge, "ClusterToa", SupportsShouldProcess = true, DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(ClusterToa))]
public sealed class MergeClusterToaCommand : PulseCmdlet
{
    private readonly List<ClusterToa> _pieces = [];
    private RunningMerge? _merge;
    private string? _savePath;
    private bool _isRunning;

    /// <summary>The pieces' results, from Measure-ClusterToa -Model.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Parameter(ValueFromPipeline = true, ParameterSetName = nameof(Checkpoint))]
    public ClusterToa[] InputObject { get; set; } = [];

    /// <summary>A file in which the sums are saved after each piece. If it exists, they start from it.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Checkpoint))]
    public string? Checkpoint { get; set; }

    /// <summary>
    /// Gives the arrival time so far after each piece. It is on for segments from -Wait; -Running:$false leaves only
    /// the final one.
    /// </summary>
    [Parameter]
    public SwitchParameter Running { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        if (Checkpoint is null)
        {
            return;
        }

        string path = ResolveLiteralPath(Checkpoint);
        bool hasInput = MyInvocation.ExpectingInput || InputObject.Length > 0;
        if (hasInput && ShouldProcess(path, "Save the sums"))
        {
            _savePath = path;
            Held = OrRefuse(() => CheckpointFile.Lock(path));
        }

        bool startsEmpty = hasInput && !File.Exists(path);
        _merge = new RunningMerge(startsEmpty ? [] : OrRefuse(() => CheckpointFile.Read(path)));
    }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        foreach (ClusterToa piece in InputObject)
        {
            // The first piece decides whether the pieces are added as they come, or all at the end.
            bool isLive = piece.Observation is { IsLive: true };
            if (_merge is null && (_pieces.Count > 0 || !(isLive || Running)))
            {
                _pieces.Add(piece);
                continue;
            }

            bool showRunning = MyInvocation.BoundParameters.ContainsKey(nameof(Running)) ? Running.IsPresent : isLive;
            _merge ??= new RunningMerge([]);
            EmitEach(piece, context => Add(_merge, piece, showRunning, context));
        }
    }

    private protected override void Finish()
    {
        if (!_isRunning)
        {
            EmitEach(null, context => _merge?.Results(context) ?? SumsMerger.Merge(_pieces, context));
        }
    }

    /// <summary>A result is given only once it is on disk, so that whoever gets it may delete its pulses.</summary>
    private ClusterToa[] Add(RunningMerge merge, ClusterToa piece, bool showRunning, RunContext context)
    {
        ClusterToa? result = merge.Add(piece, context);
        if (result is not null && _savePath is not null)
        {
            CheckpointFile.Write(_savePath, [.. merge.Runs]);
        }

        if (showRunning && !_isRunning)
        {
            // The first output includes what the checkpoint held.
            _isRunning = true;
            return [.. merge.Results(context)];
        }

        return result is not null && _isRunning ? [result] : [];
    }
}
