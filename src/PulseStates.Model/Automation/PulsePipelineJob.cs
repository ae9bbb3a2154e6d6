namespace PulseStates;

/// <summary>The Slurm jobs that one call of Submit-PulsePipeline made of a recipe.</summary>
public sealed record PulsePipelineJob
{
    internal PulsePipelineJob()
    {
    }

    /// <summary>The recipe's full path.</summary>
    public string Recipe { get; internal init; } = "";

    /// <summary>How the jobs stood when the call returned.</summary>
    public PipelineJobState State { get; internal init; }

    /// <summary>The number of tasks that this call submitted.</summary>
    public int TaskCount { get; internal init; }

    /// <summary>The id of the job that trains the model before the tasks; null if none was needed.</summary>
    public string? TrainingJobId { get; internal init; }

    /// <summary>The ids of the job arrays: more than one if the tasks exceed MaxArraySize.</summary>
    public string[] ArrayJobIds { get; internal init; } = [];

    /// <summary>The id of the job that writes the results; null if nothing was submitted.</summary>
    public string? MergeJobId { get; internal init; }

    /// <summary>With -Wait, the numbers of the tasks that failed, from 0.</summary>
    public int[] FailedTasks { get; internal init; } = [];

    /// <summary>The folder with the scripts and logs; null if nothing was submitted.</summary>
    public string? Folder { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{State}, {TaskCount} tasks");
}
