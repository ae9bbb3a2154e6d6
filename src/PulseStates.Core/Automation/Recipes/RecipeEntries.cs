using YamlDotNet.RepresentationModel;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Gives a recipe's YAML as settings and steps, and notes the keys and values that are wrong.</summary>
internal sealed class RecipeEntries
{
    /// <summary>The calls under one key become one pipeline, and PowerShell nests those on the stack.</summary>
    private const int MostCalls = 100;

    private readonly RecipeSchema _schema;
    private readonly RecipeFaults _faults;
    private readonly RecipeValues _values;
    private readonly Dictionary<string, Entry> _top;

    public RecipeEntries(string path, RecipeSchema schema, RecipeFaults faults)
    {
        _schema = schema;
        _faults = faults;
        _values = new RecipeValues(Path.GetDirectoryName(path)!, faults);
        _top = Entries(YamlFile.Read(path), null);
    }

    /// <summary>Whether a top-level key is given.</summary>
    public bool Has(string name) => _top.ContainsKey(name);

    public int LineOf(string name) => _top.GetValueOrDefault(name)?.Line ?? 1;

    /// <summary>Of a top-level key; null if it is left out or wrong.</summary>
    public object? Value(RecipeKey key) => Has(key.Name) ? _values.Read(key, _top[key.Name].Node) : null;

    /// <summary>The call of a command whose settings stand at the top level.</summary>
    public RecipeStep TopStep(string command, int line) => new(command, Settings(_top, _schema.KeysOf(command)), line);

    /// <summary>The section's calls: none if it is off.</summary>
    public RecipeStep[] Steps(RecipeSection section)
    {
        if (!_top.TryGetValue(section.Key, out Entry? entry))
        {
            return section.IsOnByDefault ? [new RecipeStep(section.Command)] : [];
        }

        if (entry.Node is YamlSequenceNode list && IsListOfCalls(section, list))
        {
            return Calls(section, list);
        }

        return RecipeValues.Switch(entry.Node) == false ? [] : [Step(section, entry.Node, entry.Line)];
    }

    /// <summary>Under rfi a list of names is the methods of one call. Each plot or archive is a call.</summary>
    private static bool IsListOfCalls(RecipeSection section, YamlSequenceNode list) =>
        list.Children.Count == 0
        || section == RecipeSection.Plots
        || section == RecipeSection.Archives
        || (section == RecipeSection.Rfi && list.Any(item => item is YamlMappingNode));

    private RecipeStep[] Calls(RecipeSection section, YamlSequenceNode list)
    {
        int count = list.Children.Count;
        if (count > MostCalls)
        {
            _faults.Add(list.Line(), Invariant($"{section.Key} has {count} items, and the limit is {MostCalls}."));
            return [];
        }

        return [.. list.Select(item => Step(section, item, item.Line()))];
    }

    private RecipeStep Step(RecipeSection section, YamlNode node, int line)
    {
        Dictionary<string, Entry> entries = node switch
        {
            YamlMappingNode mapping => Entries(mapping, section),
            _ when RecipeValues.IsEmpty(node) || RecipeValues.Switch(node) is not null => [],
            _ => Shorthand(section, new Entry(node, line)),
        };
        return new RecipeStep(section.Command, Settings(entries, _schema.KeysOf(section)), line);
    }

    private Dictionary<string, Entry> Shorthand(RecipeSection section, Entry entry)
    {
        if (section.Shorthand is not null)
        {
            return new() { [section.Shorthand] = entry };
        }

        string keys = string.Join(", ", _schema.KeysOf(section).Select(key => key.Spelling));
        _faults.Add(entry.Line, $"{section.Key} is true, false, or has keys of its own: {keys}.");
        return [];
    }

    private RecipeSetting[] Settings(Dictionary<string, Entry> entries, RecipeKey[] keys)
    {
        var settings = new List<RecipeSetting>();
        foreach (RecipeKey key in keys)
        {
            if (entries.TryGetValue(key.Name, out Entry? entry) && _values.Read(key, entry.Node) is { } value)
            {
                settings.Add(new RecipeSetting(key, value, entry.Line));
            }
        }

        return [.. settings];
    }

    /// <summary>A mapping's values by the names of their keys.</summary>
    private Dictionary<string, Entry> Entries(YamlMappingNode mapping, RecipeSection? section)
    {
        var entries = new Dictionary<string, Entry>();
        foreach ((YamlNode name, YamlNode value) in mapping)
        {
            string written = (name as YamlScalarNode)?.Value ?? "";
            RecipeKey? key = RecipeSchema.Find(_schema.KeysOf(section), written);
            if (key is null)
            {
                _faults.Add(name.Line(), _schema.Unknown(written, section));
            }
            else if (!entries.TryAdd(key.Name, new Entry(value, name.Line())))
            {
                int firstLine = entries[key.Name].Line;
                _faults.Add(name.Line(), Invariant($"{key.Spelling} is given twice; see line {firstLine}."));
            }
        }

        return entries;
    }

    private sealed record Entry(YamlNode Node, int Line);
}
