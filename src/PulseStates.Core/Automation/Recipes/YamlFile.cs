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

    public static int Line(this YamlNode node) => (int)node.Start.Line;

    public static YamlMappingNode Read(string path)
    {
        string text = PastedSpace().Replace(TextFile.ReadAll(path), " ");
        var faults = new RecipeFaults(path);
        var stream = new YamlStream();
        Mark reached = Mark.Empty;
        try
        {
            // The loader recurses, and some of the parser's faults carry no position.
            var parser = new Parser(new StringReader(text));
            for (int depth = 0; parser.MoveNext();)
            {
                ParsingEvent current = parser.Current!;
                reached = current.End;
                if ((depth += current.NestingIncrease) > DeepestNesting)
                {
                    throw new YamlException(current.Start, current.End, "It is nested too deeply.");
                }
            }

            stream.Load(new StringReader(text));
        }
        catch (Exception exception) when (exception is YamlException or InvalidOperationException or ArgumentException)
        {
            string[] lines = text.Split('\n');
            int line = Math.Clamp((int)((exception as YamlException)?.Start ?? reached).Line, 1, lines.Length);
            faults.Add(line, $"is not valid YAML. {exception.Message.TrimEnd('.')}.{Hint(lines[line - 1])}");
            throw faults.ToException();
        }

        YamlNode[] roots = [.. stream.Documents.Select(document => document.RootNode).Where(root => root is not YamlScalarNode { Value: "" })];
        if (roots is [YamlMappingNode mapping])
        {
            return mapping;
        }

        faults.Add(roots.LastOrDefault()?.Line() ?? 1, "a recipe is one set of 'key: value' lines, such as 'input: data/*.ar'.");
        throw faults.ToException();
    }

    private static string Hint(string line) =>
        line.Contains('"') && line.Contains('\\') ? " Put a path with backslashes in single quotes."
        : line.Contains('*') ? " Put a value that starts with * in single quotes."
        : line.Contains('\t') ? " Indent with spaces, not tabs."
        : "";

    /// <summary>Text copied from a web page has no-break spaces, which YAML does not take for an indent or a separator.</summary>
    [GeneratedRegex(@"(?<=(^|[:,-])[ \u00A0]*)\u00A0", RegexOptions.Multiline)]
    private static partial Regex PastedSpace();
}
