namespace PulseStates;

/// <summary>A fault in the input or the settings, with a stable id and a message that names the cause.</summary>
public sealed class PulseStatesException : Exception
{
    internal PulseStatesException(string errorId, string message, string? path = null, Exception? inner = null)
        : base(path is null ? message : $"{path}: {message}", inner)
    {
        ErrorId = errorId;
        Path = path;
    }

    /// <summary>The first part of the error record's FullyQualifiedErrorId.</summary>
    public string ErrorId { get; }

    /// <summary>The file at fault, if there is one.</summary>
    public string? Path { get; }
}
