using System.Text.RegularExpressions;

namespace PulseStates;

/// <summary>
/// Sums up warnings that differ only in their figures and in what they are about. A warning reads "subject: text",
/// where the subject is a file or an observation.
/// </summary>
internal sealed partial class WarningTally
{
    private const int MostNamed = 3;

    private readonly OrderedDictionary<string, Repeats> _kinds = [];

    /// <summary>What the repeats of a warning have in common.</summary>
    public static string KindOf(string warning)
    {
        string text = warning[Subject().Match(warning).Length..];
        return Figures().Replace(text, "#");
    }

    public void Add(string warning)
    {
        string kind = KindOf(warning);
        if (!_kinds.TryGetValue(kind, out Repeats? repeats))
        {
            repeats = new Repeats(warning);
            _kinds.Add(kind, repeats);
        }

        repeats.Add(Subject().Match(warning).Groups["subject"].Value);
    }

    /// <summary>The first warning of each kind with the count of its repeats, which are then forgotten.</summary>
    public string[] TakeAll()
    {
        string[] summaries = [.. _kinds.Values.Select(repeats => repeats.Summary())];
        _kinds.Clear();
        return summaries;
    }

    [GeneratedRegex("^(?<subject>.*?): ")]
    private static partial Regex Subject();

    /// <summary>A run of words that each hold a digit or a slash: numbers, lists of them, and paths.</summary>
    [GeneratedRegex(@"(?<!\S)\S*[\d/\\]\S*( \S*[\d/\\]\S*)*")]
    private static partial Regex Figures();

    private sealed class Repeats(string first)
    {
        private readonly HashSet<string> _subjects = [];
        private readonly List<string> _names = [];
        private int _count;

        public void Add(string subject)
        {
            _count++;
            if (_subjects.Add(subject) && _names.Count <= MostNamed)
            {
                _names.Add(Path.GetFileName(subject));
            }
        }

        public string Summary()
        {
            if (_subjects.Count == 1)
            {
                return _count == 1 ? first : Invariant($"{first} ({_count} times in all.)");
            }

            int unnamed = _subjects.Count - _names.Count;
            string others = string.Join(", ", _names.Skip(1)) + (unnamed > 0 ? Invariant($" and {unnamed} more") : "");
            return Invariant($"{first} ({_subjects.Count} in all: likewise {others}.)");
        }
    }
}
