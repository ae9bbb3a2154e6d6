using System.Text.RegularExpressions;
using PulseStates.Core.Formats.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Reads a file that holds one YAML mapping, and explains the usual slips of syntax.</summary>
internal static partial class YamlFile
{
    private const int DeepestNesting = 16;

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
            // The loader recurses, and some of the parser's faults carry no position, so the parser goes first.
            var parser = new Parser(new StringReader(text));
            int depth = 0;
            while (parser.MoveNext())
            {
                ParsingEvent current = parser.Current!;
                reached = current.End;
                depth += current.NestingIncrease;
                if (depth > DeepestNesting)
                {
                    throw new YamlException(current.Start, current.End, "It is nested too deeply.");
                }
            }

            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream;
        }
        catch (Exception exception) when (exception is YamlException or InvalidOperationException or ArgumentException)
        {
            string[] lines = text.ReplaceLineEndings("\n").Split('\n');
            int line = Math.Clamp(LineOf(exception, reached), 1, lines.Length);
            throw Fault(path, line, $"is not valid YAML. {exception.Message.TrimEnd('.')}.{Hint(lines[line - 1])}");
        }
    }

    /// <summary>
    /// A plain value may go on over several lines, so the scanner meets a tab or a wrong indent while it is still in
    /// the value above. Such a fault starts at that value, and ends at the slip.
    /// </summary>
    private static int LineOf(Exception exception, Mark reached) => (int)(exception switch
    {
        YamlException fault when fault.Message.Contains("plain scalar", StringComparison.Ordinal) => fault.End.Line,
        YamlException fault => fault.Start.Line,
        _ => reached.Line,
    });

    private static string Hint(string line) => line switch
    {
        _ when TabInIndent().IsMatch(line) => " Indent with spaces, not tabs.",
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

    [GeneratedRegex(@"^ *\t")]
    private static partial Regex TabInIndent();
}
