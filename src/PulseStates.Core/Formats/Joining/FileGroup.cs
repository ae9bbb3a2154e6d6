namespace PulseStates.Core.Formats.Joining;

/// <summary>The files of one observation in time order, and what was noticed while they were joined.</summary>
internal sealed class FileGroup
{
    private readonly List<(string Path, double Seconds, bool IsWithin)> _gaps = [];
    private readonly List<(string Path, string Text)> _notes = [];

    public List<string> Files { get; } = [];

    /// <summary>Files that were left out, each with its reason.</summary>
    public List<string> Repeats { get; } = [];

    public void Add(ArchiveFile file)
    {
        Files.Add(file.Path);
        _notes.AddRange(file.Warnings.Select(text => (file.Path, text)));
    }

    public void Note(string path, string text) => _notes.Add((path, text));

    public void NoteGap(string path, double seconds, bool isWithin = false) => _gaps.Add((path, seconds, isWithin));

    public void NoteRepeat(string path, string holder) =>
        Repeats.Add($"{path}: covers the same time as {Path.GetFileName(holder)}, and is left out so that no pulse counts twice.");

    /// <summary>One warning for each kind of doubt, however many files share it.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var same in _notes.GroupBy(note => string.Concat(note.Text.Where(char.IsLetter))))
        {
            yield return $"{same.First().Path}: {same.First().Text}{Others(same.Count())}";
        }

        if (_gaps.Count > 0)
        {
            string all = _gaps.Count > 1 ? Invariant($" There are {_gaps.Count} gaps, of {_gaps.Sum(gap => gap.Seconds):G4} s in all.") : "";
            (string path, double seconds, bool isWithin) = _gaps[0];
            yield return isWithin
                ? Invariant($"{path}: has a gap of {seconds:G4} s in its samples. Pulses that cross it are left out.{all}")
                : Invariant($"{path}: follows a gap of {seconds:G4} s; a file may be missing.{all}");
        }

        if (Repeats.Count > 0)
        {
            yield return Repeats[0] + Others(Repeats.Count);
        }
    }

    private static string Others(int count) => count > 1 ? Invariant($" The same goes for {count - 1} more of the files.") : "";
}
