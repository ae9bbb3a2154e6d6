using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats;

/// <summary>A file to read, and whether it was only found in a folder.</summary>
internal sealed record InputPath(string Path, bool IsFromFolder);

/// <summary>Expands folders, and keeps each file once.</summary>
internal static class InputList
{
    /// <param name="others">The template and predictor, which are not data unless they are all that was named.</param>
    public static List<InputPath> Expand(IEnumerable<string> paths, string?[] others, ImportReport report)
    {
        var inputs = new List<(InputPath Input, string Target)>();
        var seen = new HashSet<string>(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        foreach (InputPath input in paths.SelectMany(path => Directory.Exists(path) ? InFolder(path, report) : [new InputPath(path, false)]))
        {
            string target = InputFile.Resolve(input.Path);
            if (seen.Add(target))
            {
                inputs.Add((input, target));
            }
            else
            {
                report.Warn($"{input.Path}: was given twice, and counts once.");
            }
        }

        var excluded = new HashSet<string>(others.OfType<string>().Select(InputFile.Resolve), seen.Comparer);
        List<InputPath> data = [.. inputs.Where(item => !excluded.Contains(item.Target) || !IsOnlyAnAid(item.Input.Path, others[0])).Select(item => item.Input)];
        return data.Count > 0 ? data : [.. inputs.Select(item => item.Input)];
    }

    /// <summary>One of the data files may serve as the template, and is then still data. A single profile is not.</summary>
    private static bool IsOnlyAnAid(string path, string? template)
    {
        try
        {
            return template is null || InputFile.Resolve(template) != InputFile.Resolve(path) || ArchiveFormats.Open(path, new RunContext()) is RowFile { Header.PulseCount: 1 };
        }
        catch (PulseStatesException)
        {
            return false;
        }
    }

    /// <summary>The folder's own files, less hidden ones: those are a writer's temporary files or the system's.</summary>
    private static InputPath[] InFolder(string folder, ImportReport report)
    {
        try
        {
            InputPath[] files =
                [.. Directory.EnumerateFiles(folder).Where(path => !Path.GetFileName(path).StartsWith('.')).Order(StringComparer.Ordinal).Select(path => new InputPath(path, true))];
            if (files.Length == 0)
            {
                report.Fail(new PulseStatesException("FileNotFound", "is a folder with no files in it. Folders within it are not searched.", folder));
            }

            return files;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            report.Fail(new PulseStatesException("ReadFailed", $"could not be listed. {exception.Message}", folder, exception));
            return [];
        }
    }
}
