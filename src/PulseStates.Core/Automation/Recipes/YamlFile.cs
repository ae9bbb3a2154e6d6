using System.Text.RegularExpressions;
using PulseStates.Core.Formats.Input;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Reads a file that holds one YAML mapping, and explains the usual slips of syntax.</summary>
internal static partial class YamlFile
{
    /// <summary>Enough for the labels of a million pulses. Parsed, a text takes a hundred times its size.</summary>
    private const int LongestText = 1 << 22;

    public static int Line(this YamlNode node) => (int)node.Start.Line;

    public static YamlMappingNode Read(string path)
    {
        string text = PastedSpace().Replace(TextFile.ReadAll(path), " ");
        if (text.Length > LongestText)
        {
            throw Fault(path, 1, Invariant($"the file has {text.Length} characters, and the limit is {LongestText}."));
        }

        IEnumerable<YamlNode> documents = Parse(path, text).Documents.Select(document => document.RootNode);
        YamlNode[] roots = [.. documents.Where(root => root is not YamlScalarNode { Value: "" })];
        if (roots is [YamlMappingNode mapping])
        {
            return mapping;
        }

        int line = roots.LastOrDefault()?.Line() ?? 1;
        throw Fault(path, line, "a recipe is one set of 'key: value' lines, such as 'input: data/*.ar'.");
    }

    private static YamlStream Parse(string path, string text)
    {
        Mark reached = Mark.Empty;
        try
        {
            // The parser goes first: the loader has no limits, and some faults carry no position.
            var parser = new Parser(new StringReader(text));
            var size = new YamlSize();
            while (parser.MoveNext())
            {
                reached = parser.Current!.End;
                size.Add(parser.Current);
            }

            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream;
        }
        catch (Exception exception) when (exception is YamlException or InvalidOperationException or ArgumentException)
        {
            string[] lines = text.ReplaceLineEndings("\n").Split('\n');
            int line = Math.Clamp(LineOf(exception, reached, lines), 1, lines.Length);
            string cause = exception is InvalidOperationException ? "A [ or { is not closed" : exception.Message;
            throw Fault(path, line, $"is not valid YAML. {cause.TrimEnd('.')}.{Hint(lines[line - 1])}");
        }
    }

    /// <summary>The line of the slip. The scanner's faults start where the mapping or value above it began.</summary>
    private static int LineOf(Exception exception, Mark reached, string[] lines)
    {
        if (exception is not YamlException fault)
        {
            return (int)reached.Line;
        }

        int start = (int)fault.Start.Line;
        if (TabFault().IsMatch(fault.Message))
        {
            int tabbed = Array.FindIndex(lines, Math.Clamp(start - 1, 0, lines.Length), TabInIndent().IsMatch);
            return tabbed >= 0 ? tabbed + 1 : start;
        }

        return fault.Message.Contains("plain scalar", StringComparison.Ordinal) ? (int)fault.End.Line : start;
    }

    private static string Hint(string line) => line switch
    {
        _ when TabInIndent().IsMatch(line) => " Indent with spaces, not tabs.",
        _ when line.StartsWith("```", StringComparison.Ordinal) => " Take out the ``` lines about a copied example.",
        _ when line.Contains('"') && line.Contains('\\') => " Put a path with backslashes in single quotes.",
        _ when line.Contains('*') => " Put a value that starts with * in single quotes.",
        _ when line.Contains('\t') => " Use spaces, not tabs.",
        _ => "",
    };

    private static PulseStatesException Fault(string path, int line, string text)
    {
        var faults = new RecipeFaults(path);
        faults.Add(line, text);
        return faults.ToException();
    }

    /// <summary>Text from a web page has no-break spaces, which YAML takes neither for indent nor separator.</summary>
    [GeneratedRegex(@"(?<=(^|[:,-])[ \u00A0]*)\u00A0", RegexOptions.Multiline)]
    private static partial Regex PastedSpace();

    [GeneratedRegex(@"\btab\b")]
    private static partial Regex TabFault();

    /// <summary>A blank line or a comment may start with one.</summary>
    [GeneratedRegex(@"^ *\t\s*[^\s#]")]
    private static partial Regex TabInIndent();
}
