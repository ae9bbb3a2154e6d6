namespace PulseStates.Core.Formats;

/// <summary>A file to be written, and the rows that go into it.</summary>
internal sealed record ArchivePart(string Path, Range Rows);

/// <summary>Names the files of one export, so that no two things written by it share a name.</summary>
/// <param name="target">A file, or a folder in which files are named after pulsar and date.</param>
internal sealed class ArchiveNames(string target, bool isFolder)
{
    private const int LongestName = 64;

    /// <summary>The number of files that have been named after each path.</summary>
    private readonly Dictionary<string, int> _used = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The files for the next input. All but a first whole input are numbered.</summary>
    public ArchivePart[] Next(ObservationHeader header, int? pulsesPerFile, string extension)
    {
        string path = isFolder ? Path.Combine(target, Stem(header) + extension) : target;
        int rowsInFile = Math.Min(pulsesPerFile ?? int.MaxValue, header.PulseCount);
        int fileCount = (header.PulseCount - 1) / rowsInFile + 1;
        int before = _used.GetValueOrDefault(path);
        _used[path] = before + fileCount;
        if (pulsesPerFile is null && before == 0)
        {
            return [new ArchivePart(path, ..)];
        }

        var parts = new ArchivePart[fileCount];
        for (int i = 0; i < fileCount; i++)
        {
            int first = i * rowsInFile;
            int count = Math.Min(rowsInFile, header.PulseCount - first);
            parts[i] = new ArchivePart(Numbered(path, before + i + 1), first..(first + count));
        }

        return parts;
    }

    /// <summary>
    /// Files of an earlier, longer export that carry on this one's numbers, and would be read with it.
    /// </summary>
    public IEnumerable<string> Leftovers() =>
        _used.Select(used => Numbered(used.Key, used.Value + 1)).Where(File.Exists);

    private static string Numbered(string path, int number)
    {
        string name = Invariant($"{Path.GetFileNameWithoutExtension(path)}_{number:0000}{Path.GetExtension(path)}");
        return Path.Combine(Path.GetDirectoryName(path)!, name);
    }

    /// <summary>The name comes from a file, so only plain characters of it are kept.</summary>
    private static string Stem(ObservationHeader header)
    {
        static char Plain(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '+' or '-' ? letter : '_';

        string name = string.Concat(header.Source.Take(LongestName).Select(Plain)).TrimStart('-', '_');
        string date = header.Start is { } start ? Invariant($"_{start.Day}_{(int)start.Seconds:00000}") : "";
        return (name.Length > 0 ? name : "pulses") + date;
    }
}
