namespace PulseStates;

/// <summary>How a submission stood when Submit-PulsePipeline returned.</summary>
public enum PipelineJobState
{
    /// <summary>Nothing was missing, and no job was at work.</summary>
    UpToDate,

    /// <summary>Jobs of this call or of an earlier one were waiting or running.</summary>
    Submitted,

    /// <summary>Every job ended well.</summary>
    Completed,

    /// <summary>The jobs ended, and at least one of them failed.</summary>
    Failed,
}
