namespace PulseStates.Core.Formats;

/// <summary>The files that one import could not use, or chose not to.</summary>
internal sealed class ImportReport(RunContext context)
{
    private const int MostWarnings = 10;

    private int _warnings;

    public List<PulseStatesException> Errors { get; } = [];

    /// <summary>Each file that was left out, with its reason.</summary>
    public List<string> Skipped { get; } = [];

    public void Fail(PulseStatesException error)
    {
        Errors.Add(error);
        Skipped.Add(error.Message);
    }

    public void Skip(string message)
    {
        Skipped.Add(message);
        Warn(message);
    }

    public void Warn(string message)
    {
        const string More = "More files were left out or given twice. "
            + "An observation's SkippedFiles and Files list them.";
        _warnings++;
        context.Warn(_warnings <= MostWarnings ? message : More);
    }
}
