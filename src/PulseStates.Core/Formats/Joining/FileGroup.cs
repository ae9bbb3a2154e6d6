namespace PulseStates.Core.Formats.Joining;

/// <summary>The files of one observation in time order, and what was noticed while they were joined.</summary>
internal sealed class FileGroup
{
    private readonly List<Gap> _gaps = [];
    private readonly List<Remark> _remarks = [];

    public List<string> Files { get; } = [];

    /// <summary>Files that were left out, each with its reason.</summary>
    public List<string> Repeats { get; } = [];

    public void Add(ArchiveFile file)
    {
        Files.Add(file.Path);
        _remarks.AddRange(file.Warnings.Select(text => new Remark(file.Path, text)));
    }

    public void Note(string path, string text) => _remarks.Add(new Remark(path, text));

    public void NoteGap(string path, double seconds, bool isWithin = false) =>
        _gaps.Add(new Gap(path, seconds, isWithin));

    public void NoteRepeat(string path, string holder) => Repeats.Add(
        $"{path}: covers the same time as {Path.GetFileName(holder)}, and is left out so that no pulse counts twice.");

    /// <summary>One warning for each kind of doubt, however many files share it.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (IGrouping<string, Remark> alike in _remarks.GroupBy(remark => remark.Kind))
        {
            Remark first = alike.First();
            yield return $"{first.Path}: {first.Text}{Others(alike.Count())}";
        }

        if (_gaps.Count > 0)
        {
            yield return GapWarning();
        }

        if (Repeats.Count > 0)
        {
            yield return Repeats[0] + Others(Repeats.Count);
        }
    }

    private static string Others(int count) =>
        count > 1 ? Invariant($" The same goes for {count - 1} more of the files.") : "";

    private string GapWarning()
    {
        Gap first = _gaps[0];
        string gap = Invariant($"a gap of {first.Seconds:G4} s");
        string warning = first.IsWithin
            ? $"{first.Path}: has {gap} in its samples. Pulses that cross it are left out."
            : $"{first.Path}: follows {gap}; a file may be missing.";
        double total = _gaps.Sum(gap => gap.Seconds);
        string all = Invariant($"There are {_gaps.Count} gaps, of {total:G4} s in all.");
        return _gaps.Count > 1 ? $"{warning} {all}" : warning;
    }

    /// <param name="IsWithin">Whether it lies among the file's samples, and not before them.</param>
    private sealed record Gap(string Path, double Seconds, bool IsWithin);

    private sealed record Remark(string Path, string Text)
    {
        /// <summary>The text without its numbers.</summary>
        public string Kind => string.Concat(Text.Where(char.IsLetter));
    }
}
