using System.Globalization;
using PulseStates.Core.StateModels;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Turns YAML nodes into the values of settings. A value that is wrong is noted among the faults and gives null.</summary>
internal sealed class RecipeValues(string folder, RecipeFaults faults)
{
    private const int LongestRange = 1 << 20;

    public static bool IsEmpty(YamlNode node) => node is YamlScalarNode { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" };

    public static bool? Switch(YamlNode node) => (node as YamlScalarNode)?.Value?.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => null,
    };

    public object? Read(RecipeKey key, YamlNode node)
    {
        if (key.Type.GetElementType() is not { } element)
        {
            return One(key, key.Type, node);
        }

        // Pairs, such as the edges of frequency ranges, may stand in lists of their own.
        object?[] items = [.. Items(node).SelectMany(Items).SelectMany(item => Several(key, element, item))];
        if (items.Length == 0 || items.Contains(null))
        {
            return items.Length == 0 ? Fail(key, node, "is an empty list. Give a value, or leave the key out.") : null;
        }

        Array array = Array.CreateInstance(element, items.Length);
        Array.Copy(items, array, items.Length);
        return array;
    }

    private static IEnumerable<YamlNode> Items(YamlNode node) => node is YamlSequenceNode list ? list.Children : [node];

    private static int? Whole(string text) =>
        int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out int value) && !LooksGrouped(text) ? value : null;

    /// <summary>In much of Europe 1.000 is a thousand.</summary>
    private static bool LooksGrouped(string text) => text.EndsWith(".000", StringComparison.Ordinal);

    /// <summary>As at the prompt, 2..17 is a range and names may be parted by commas.</summary>
    private IEnumerable<object?> Several(RecipeKey key, Type type, YamlNode node)
    {
        string text = (node as YamlScalarNode)?.Value ?? "";
        if (type == typeof(int) && text.Trim('(', ')').Split("..") is [var from, var to] && (Whole(from), Whole(to)) is (int first, int last))
        {
            return last >= first && (long)last - first < LongestRange
                ? Enumerable.Range(first, last - first + 1).Cast<object?>()
                : [Fail(key, node, $"has the range {text}, which runs backwards or is too long.")];
        }

        return type.IsEnum && text.Contains(',') ? text.Split(',', StringSplitOptions.TrimEntries).Select(name => Choice(key, type, node, name)) : [One(key, type, node)];
    }

    private object? One(RecipeKey key, Type type, YamlNode node)
    {
        if (node is not YamlScalarNode { Value: { } text } || IsEmpty(node) || text.Trim().Length == 0)
        {
            return Fail(key, node, node is YamlScalarNode ? "has no value. Give one, or leave the key out." : "takes a plain value here, not a list or more keys.");
        }

        string decimalHint = text.Contains(',') ? " Decimals follow a point, and a list stands in [ ]." : "";
        object? NotANumber() => Fail(key, node, $"takes a number, not '{text}'.{decimalHint}");
        return Type.GetTypeCode(type) switch
        {
            _ when type.IsEnum => Choice(key, type, node, text.Trim()),
            TypeCode.Boolean => Switch(node) ?? Fail(key, node, $"is true or false, not '{text}'."),
            TypeCode.Int32 => Whole(text) ?? Fail(key, node, $"takes a whole number, not '{text}'.{decimalHint}"),
            TypeCode.Decimal => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact) ? exact : NotANumber(),
            TypeCode.Double when text.ToUpperInvariant() is ".INF" or "INF" => double.PositiveInfinity,
            TypeCode.Double => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value) ? value : NotANumber(),
            _ when type == typeof(RecipeScript) => new RecipeScript(text),
            _ when text.Any(char.IsControl) => Fail(key, node, "holds a control character. In double quotes a backslash starts an escape: use single quotes."),
            _ when type == typeof(RecipeFile) => ExistingFile(key, node, text),
            _ when type == typeof(PulseStateModel) => ExistingFile(key, node, text) is RecipeFile file ? WithModel(key, node, file) : null,
            _ => text,
        };
    }

    private object? Choice(RecipeKey key, Type type, YamlNode node, string name)
    {
        string[] names = Enum.GetNames(type);
        return names.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse(type, name, ignoreCase: true)
            : Fail(key, node, $"cannot be '{name}'. Did you mean '{Spelling.Nearest(name, names)}'? The choices are {string.Join(", ", names)}.");
    }

    private object? ExistingFile(RecipeKey key, YamlNode node, string written)
    {
        string[] found = [.. RecipePaths.Expand(folder, written).Where(File.Exists)];
        if (found.Length > 0)
        {
            return found is [var file] ? new RecipeFile(file, Disk.HashOfFile(file)) : Fail(key, node, Invariant($"matches {found.Length} files, and one is needed."));
        }

        string path = RecipePaths.Full(folder, written);
        string[] neighbors = Path.GetDirectoryName(path) is { } parent && Directory.Exists(parent) ? Disk.Read(parent, () => Directory.GetFiles(parent)) : [];
        string hint = neighbors.Length == 0 ? "" : $" The nearest name there is '{Spelling.Nearest(Path.GetFileName(path), neighbors.Select(file => Path.GetFileName(file)))}'.";
        return Fail(key, node, $"names {path}, which is not a file.{hint}");
    }

    private object? WithModel(RecipeKey key, YamlNode node, RecipeFile file)
    {
        try
        {
            return file with { Model = ModelFile.Read(file.Path) };
        }
        catch (PulseStatesException exception)
        {
            return Fail(key, node, $"cannot be used. {exception.Message}");
        }
    }

    private object? Fail(RecipeKey key, YamlNode node, string text)
    {
        faults.Add(node.Line(), $"{key.Spelling} {text}");
        return null;
    }
}
