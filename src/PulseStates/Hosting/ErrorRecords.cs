namespace PulseStates.Hosting;

/// <summary>The one place where the library's exceptions become error records.</summary>
internal static class ErrorRecords
{
    public static ErrorRecord From(PulseStatesException exception, object? target) =>
        new(exception, exception.ErrorId, Category(exception.ErrorId), exception.Path ?? target);

    private static ErrorCategory Category(string id) => id switch
    {
        "FileExists" => ErrorCategory.ResourceExists,
        "WriteFailed" => ErrorCategory.WriteError,
        "ReadFailed" => ErrorCategory.ReadError,
        "InvalidSetting" => ErrorCategory.InvalidArgument,
        _ when id.EndsWith("Required", StringComparison.Ordinal) => ErrorCategory.InvalidArgument,
        _ when id.EndsWith("NotFound", StringComparison.Ordinal) => ErrorCategory.ObjectNotFound,
        _ => ErrorCategory.InvalidData,
    };
}
