using System.Globalization;
using PulseStates.Core.StateModels;
using PulseStates.Core.Storage;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Turns YAML nodes into the values of settings. A wrong one is noted as a fault, and gives null.</summary>
internal sealed class RecipeValues(string folder, RecipeFaults faults)
{
    private const NumberStyles Style = NumberStyles.Float;

    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    /// <summary>The values in all lists so far, with ranges counted in full.</summary>
    private long _listed;

    private bool IsOverLimit => _listed > YamlSize.MostValues;

    public static bool IsEmpty(YamlNode node) =>
        node is YamlScalarNode { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" };

    public static bool? Switch(YamlNode node) => TextOf(node).Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => null,
    };

    public object? Read(RecipeKey key, YamlNode node) =>
        key.Type.GetElementType() is { } element ? List(key, element, node) : One(key, key.Type, node);

    private static string TextOf(YamlNode node) => (node as YamlScalarNode)?.Value ?? "";

    private static IEnumerable<YamlNode> Items(YamlNode node) => node is YamlSequenceNode list ? list.Children : [node];

    /// <summary>In much of Europe 1.000 is a thousand, so that is no whole number.</summary>
    private static int? Whole(string text) =>
        int.TryParse(text, Style, Culture, out int value) && !text.EndsWith(".000", StringComparison.Ordinal)
            ? value
            : null;

    private static double? Real(string text)
    {
        if (text.ToUpperInvariant() is ".INF" or "INF")
        {
            return double.PositiveInfinity;
        }

        return double.TryParse(text, Style, Culture, out double value) && !double.IsNaN(value) ? value : null;
    }

    private static decimal? Exact(string text) =>
        decimal.TryParse(text, Style, Culture, out decimal value) ? value : null;

    /// <summary>As at the prompt, 2..17 is a range.</summary>
    private static (int First, int Last)? RangeOf(string text) =>
        text.Trim('(', ')').Split("..") is [var from, var to] && Whole(from) is int first && Whole(to) is int last
            ? (first, last)
            : null;

    private static string Needs(string kind, string text)
    {
        string hint = text.Contains(',') ? " Decimals follow a point, and a list stands in [ ]." : "";
        return $"takes {kind}, not '{text}'.{hint}";
    }

    private static string NearestFileHint(string path)
    {
        string[] names = [.. Disk.FilesIn(Path.GetDirectoryName(path) ?? "").Select(file => Path.GetFileName(file))];
        return names.Length == 0
            ? ""
            : $" The nearest name there is '{Spelling.Nearest(Path.GetFileName(path), names)}'.";
    }

    private object? List(RecipeKey key, Type element, YamlNode node)
    {
        if (IsOverLimit)
        {
            // The key that passed the limit has its fault.
            return null;
        }

        // Pairs, such as the edges of frequency ranges, may stand in lists of their own.
        var items = new List<object?>();
        foreach (YamlNode item in Items(node).SelectMany(Items).TakeWhile(_ => !IsOverLimit))
        {
            items.AddRange(Several(key, element, item));
        }

        if (IsOverLimit)
        {
            return Fail(key, node, Invariant($"takes the recipe past its limit of {YamlSize.MostValues} values."));
        }

        if (items.Count == 0)
        {
            return Fail(key, node, "is an empty list. Give a value, or leave the key out.");
        }

        if (items.Contains(null))
        {
            return null;
        }

        Array array = Array.CreateInstance(element, items.Count);
        Array.Copy(items.ToArray(), array, items.Count);
        return array;
    }

    /// <summary>What one item of a list stands for: a range, names parted by commas, or one value.</summary>
    private IEnumerable<object?> Several(RecipeKey key, Type type, YamlNode node)
    {
        string text = TextOf(node);
        if (type == typeof(int) && RangeOf(text) is var (first, last))
        {
            return Range(key, node, first, last);
        }

        string[] names = type.IsEnum ? text.Split(',', StringSplitOptions.TrimEntries) : [text];
        _listed += names.Length;
        return names.Length > 1 ? names.Select(name => Choice(key, type, node, name)) : [One(key, type, node)];
    }

    private IEnumerable<object?> Range(RecipeKey key, YamlNode node, int first, int last)
    {
        long count = (long)last - first + 1;
        _listed += Math.Max(count, 1);
        if (count < 1)
        {
            return [Fail(key, node, $"has the range {TextOf(node)}, which runs backwards.")];
        }

        return IsOverLimit ? [] : Enumerable.Range(first, (int)count).Cast<object?>();
    }

    private object? One(RecipeKey key, Type type, YamlNode node)
    {
        string text = TextOf(node);
        if (node is not YamlScalarNode)
        {
            return Fail(key, node, "takes a plain value here, not a list or more keys.");
        }

        if (IsEmpty(node) || text.Trim().Length == 0)
        {
            return Fail(key, node, "has no value. Give one, or leave the key out.");
        }

        return Type.GetTypeCode(type) switch
        {
            _ when type == typeof(ReportChoice) => Reports(key, node),
            _ when type.IsEnum => Choice(key, type, node, text.Trim()),
            TypeCode.Boolean => Switch(node) ?? Fail(key, node, $"is true or false, not '{text}'."),
            TypeCode.Int32 => Whole(text) ?? Fail(key, node, Needs("a whole number", text)),
            TypeCode.Decimal => Exact(text) ?? Fail(key, node, Needs("a number", text)),
            TypeCode.Double => Real(text) ?? Fail(key, node, Needs("a number", text)),
            _ when type == typeof(RecipeScript) => new RecipeScript(text),
            _ => Name(key, type, node),
        };
    }

    private object? Reports(RecipeKey key, YamlNode node) => Switch(node) switch
    {
        true => ReportChoice.All,
        false => ReportChoice.None,
        _ when TextOf(node).Trim().Equals("campaign", StringComparison.OrdinalIgnoreCase) => ReportChoice.Campaign,
        _ => Fail(key, node, $"is true, false or campaign, not '{TextOf(node)}'."),
    };

    private object? Choice(RecipeKey key, Type type, YamlNode node, string name)
    {
        string[] names = Enum.GetNames(type);
        if (names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            return Enum.Parse(type, name, ignoreCase: true);
        }

        string advice = $"Did you mean '{Spelling.Nearest(name, names)}'? The choices are {string.Join(", ", names)}.";
        return Fail(key, node, $"cannot be '{name}'. {advice}");
    }

    /// <summary>Plain text, or the file or the model that it names.</summary>
    private object? Name(RecipeKey key, Type type, YamlNode node)
    {
        if (TextOf(node).Any(char.IsControl))
        {
            const string Advice = "In double quotes a backslash starts an escape: use single quotes.";
            return Fail(key, node, $"holds a control character. {Advice}");
        }

        if (type != typeof(RecipeFile) && type != typeof(PulseStateModel))
        {
            return TextOf(node);
        }

        object? found = ExistingFile(key, node);
        return found is RecipeFile file && type == typeof(PulseStateModel) ? WithModel(key, node, file) : found;
    }

    private object? ExistingFile(RecipeKey key, YamlNode node)
    {
        string[] found = Array.FindAll(RecipePaths.Expand(folder, TextOf(node)), File.Exists);
        string path = RecipePaths.Full(folder, TextOf(node));
        return found.Length switch
        {
            1 => new RecipeFile(found[0], Disk.HashOfFile(found[0])),
            0 => Fail(key, node, $"names {path}, which is not a file.{NearestFileHint(path)}"),
            _ => Fail(key, node, Invariant($"matches {found.Length} files, and one is needed.")),
        };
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
