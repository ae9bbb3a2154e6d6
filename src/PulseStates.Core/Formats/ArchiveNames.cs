namespace PulseStates.Core.Formats;

/// <summary>Names the files of one export, so that no two things written by it share a name.</summary>
/// <param name="target">A file, or a folder in which files are named after pulsar and date.</param>
internal sealed class ArchiveNames(string target, bool isFolder)
{
    private readonly Dictionary<string, int> _used = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The files for the next input, and each one's rows. All but a first whole input are numbered.</summary>
    public (string Path, Range Rows)[] Next(ObservationHeader header, int? pulsesPerFile, string extension)
    {
        string path = isFolder ? Path.Combine(target, Stem(header) + extension) : target;
        int size = Math.Min(pulsesPerFile ?? int.MaxValue, header.PulseCount), count = (header.PulseCount - 1) / size + 1, before = _used.GetValueOrDefault(path);
        _used[path] = before + count;
        return pulsesPerFile is null && before == 0
            ? [(path, ..)]
            : [.. Enumerable.Range(0, count).Select(i => (Numbered(path, before + i + 1), new Range(i * size, (int)Math.Min((i + 1L) * size, header.PulseCount))))];
    }

    /// <summary>Files of an earlier, longer export that carry on this one's numbers, and would be imported with it.</summary>
    public IEnumerable<string> Leftovers() => _used.Select(used => Numbered(used.Key, used.Value + 1)).Where(File.Exists);

    private static string Numbered(string path, int number) =>
        Path.Combine(Path.GetDirectoryName(path)!, Invariant($"{Path.GetFileNameWithoutExtension(path)}_{number:0000}{Path.GetExtension(path)}"));

    /// <summary>The name comes from a file, so only plain characters of it are kept.</summary>
    private static string Stem(ObservationHeader header)
    {
        string name = string.Concat(header.Source.Take(64).Select(c => char.IsAsciiLetterOrDigit(c) || c is '+' or '-' ? c : '_')).TrimStart('-', '_');
        return (name.Length > 0 ? name : "pulses") + (header.Start is { } start ? Invariant($"_{start.Day}_{(int)start.Seconds:00000}") : "");
    }
}
