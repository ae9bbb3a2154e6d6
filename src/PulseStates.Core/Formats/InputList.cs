using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats;

/// <summary>A file to read, and whether it was only found in a folder.</summary>
internal sealed record InputPath(string Path, bool IsFromFolder)
{
    /// <summary>The file itself, if the path is a link to it.</summary>
    public string Target { get; } = InputFile.Resolve(Path);
}

/// <summary>Expands folders, and keeps each file once.</summary>
internal static class InputList
{
    private static StringComparer PathComparer =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The template, predictor and par file are not data, unless they are all that was named.</summary>
    public static List<InputPath> Expand(IEnumerable<string> paths, ImportOptions options, ImportReport report)
    {
        List<InputPath> inputs = EachOnce(paths.SelectMany(path => FilesOf(path, report)), report);
        string? Resolved(string? path) => path is null ? null : InputFile.Resolve(path);
        string?[] predictors = [Resolved(options.Polyco), Resolved(options.Ephemeris)];
        string? template = Resolved(options.Template);

        bool IsAid(InputPath input) => predictors.Contains(input.Target, PathComparer)
            || (PathComparer.Equals(input.Target, template) && IsSingleProfile(input.Path));

        List<InputPath> data = inputs.FindAll(input => !IsAid(input));
        return data.Count > 0 ? data : inputs;
    }

    private static List<InputPath> EachOnce(IEnumerable<InputPath> inputs, ImportReport report)
    {
        var kept = new List<InputPath>();
        var seen = new HashSet<string>(PathComparer);
        foreach (InputPath input in inputs)
        {
            if (seen.Add(input.Target))
            {
                kept.Add(input);
            }
            else
            {
                report.Warn($"{input.Path}: was given twice, and counts once.");
            }
        }

        return kept;
    }

    /// <summary>
    /// One of the data files may serve as the template, and is then still data. A single profile is not.
    /// </summary>
    private static bool IsSingleProfile(string path)
    {
        try
        {
            return ArchiveFormats.Open(path, new RunContext()) is RowFile { Header.PulseCount: 1 };
        }
        catch (PulseStatesException)
        {
            return false;
        }
    }

    private static InputPath[] FilesOf(string path, ImportReport report) =>
        Directory.Exists(path) ? InFolder(path, report) : [new InputPath(path, IsFromFolder: false)];

    /// <summary>
    /// The folder's own files, less hidden ones: those are a writer's temporary files or the system's.
    /// </summary>
    private static InputPath[] InFolder(string folder, ImportReport report)
    {
        try
        {
            string[] paths = Array.FindAll(Directory.GetFiles(folder), path => !Path.GetFileName(path).StartsWith('.'));
            if (paths.Length == 0)
            {
                const string Cause = "is a folder with no files in it. Folders within it are not searched.";
                report.Fail(new PulseStatesException("FileNotFound", Cause, folder));
            }

            Array.Sort(paths, StringComparer.Ordinal);
            return Array.ConvertAll(paths, path => new InputPath(path, IsFromFolder: true));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string cause = $"could not be listed. {exception.Message}";
            report.Fail(new PulseStatesException("ReadFailed", cause, folder, exception));
            return [];
        }
    }
}
