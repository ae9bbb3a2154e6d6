using PulseStates.Core.Automation.Slurm;
using YamlDotNet.RepresentationModel;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Reads a recipe's keys and values. <see cref="RecipeCheck"/> then judges whether they can work together.</summary>
internal sealed class RecipeReader
{
    private readonly string _path;
    private readonly RecipeSchema _schema;
    private readonly RecipeFaults _faults;
    private readonly RecipeValues _values;
    private readonly Dictionary<string, Entry> _top;

    private RecipeReader(string path, IRecipeShell shell)
    {
        (_path, _schema, _faults) = (path, new RecipeSchema(shell), new RecipeFaults(path));
        _values = new RecipeValues(Path.GetDirectoryName(path)!, _faults);
        _top = Entries(YamlFile.Read(path), null);
    }

    /// <param name="allowScript">Whether the recipe may hold PowerShell code.</param>
    public static Recipe Read(string path, IRecipeShell shell, bool allowScript, RunContext context)
    {
        var reader = new RecipeReader(path, shell);
        Recipe recipe = reader.Build();
        reader._faults.ThrowIfAny();
        new RecipeCheck(recipe, reader._faults, reader.LineOf).Run(shell, allowScript, context);
        reader._faults.ThrowIfAny();
        return recipe;
    }

    private Recipe Build()
    {
        RecipeStep? simulation = Steps(RecipeSection.Simulation).FirstOrDefault(), clustering = Steps(RecipeSection.Clustering).FirstOrDefault();
        RecipeStep import = new(RecipeSchema.Import, Settings(_top, _schema.ImportKeys), LineOf("Input"));
        RecipeStep measure = new(RecipeSchema.Measure, Settings(_top, _schema.MeasureKeys), LineOf("Model"));
        bool hasModel = _top.ContainsKey("Model");
        if (simulation is not null)
        {
            Forbid(_schema.ImportKeys.Prepend(RecipeSchema.Input), "is for files, and this recipe has a simulation.");
        }
        else if (!_top.ContainsKey("Input"))
        {
            _faults.Add(1, "the recipe has no input. Add a line such as 'input: data/*.ar'.");
        }

        if (!hasModel)
        {
            Forbid(_schema.MeasureKeys, "needs a model.");
        }
        else if (clustering is not null && _top.ContainsKey("clustering"))
        {
            _faults.Add(LineOf("clustering"), "clustering has no use with a model, whose states are fixed. Leave one of them out.");
        }

        RecipeStep slurm = Steps(RecipeSection.Slurm).FirstOrDefault() ?? new RecipeStep(RecipeSection.Slurm.Command);
        return new Recipe
        {
            Path = _path,
            Inputs = Inputs(),
            Source = simulation ?? import,
            Preparation = [.. RecipeSection.Preparation.Select(section => (section.Key, Steps(section)))],
            Clustering = hasModel ? null : clustering,
            Measurement = hasModel || clustering is not null ? measure : new RecipeStep("Measure-PulseToa"),
            Site = (string?)Value(RecipeSchema.Site),
            WritesReports = (bool?)Value(RecipeSchema.Report) ?? true,
            Output = RecipePaths.Full(Path.GetDirectoryName(_path)!, (string?)Value(RecipeSchema.Output) ?? "results"),
            Slurm = SlurmOptions.From(slurm, _faults),
        };
    }

    private int LineOf(string key) => _top.GetValueOrDefault(key)?.Line ?? 1;

    private object? Value(RecipeKey key) => _top.TryGetValue(key.Name, out Entry? entry) ? _values.Read(key, entry.Node) : null;

    private string[] Inputs() => _top.GetValueOrDefault("Input")?.Node is YamlSequenceNode { Children.Count: > 0 } list
        ? [.. list.Select(item => _values.Read(RecipeSchema.Input, item)).OfType<string>()]
        : Value(RecipeSchema.Input) is string one ? [one] : [];

    private void Forbid(IEnumerable<RecipeKey> keys, string reason)
    {
        foreach (RecipeKey key in keys.Where(key => _top.ContainsKey(key.Name)))
        {
            _faults.Add(LineOf(key.Name), $"{key.Spelling} {reason}");
        }
    }

    /// <summary>The section's calls: none if it is off, and for a list of mappings under rfi one each.</summary>
    private RecipeStep[] Steps(RecipeSection section)
    {
        if (!_top.TryGetValue(section.Key, out Entry? entry))
        {
            return section.IsOnByDefault ? [new RecipeStep(section.Command)] : [];
        }

        return entry.Node switch
        {
            YamlSequenceNode { Children.Count: 0 } => [],
            YamlSequenceNode list when section == RecipeSection.Rfi && list.Any(item => item is YamlMappingNode) => [.. list.Select(item => Step(section, item, item.Line()))],
            var node => RecipeValues.Switch(node) == false ? [] : [Step(section, node, entry.Line)],
        };
    }

    private RecipeStep Step(RecipeSection section, YamlNode node, int line)
    {
        RecipeKey[] keys = _schema.KeysOf(section);
        Dictionary<string, Entry> entries = node is YamlMappingNode mapping ? Entries(mapping, section) : [];
        if (node is not YamlMappingNode && !RecipeValues.IsEmpty(node) && RecipeValues.Switch(node) is null)
        {
            if (section.Shorthand is null)
            {
                _faults.Add(line, $"{section.Key} is true, false, or has keys of its own: {string.Join(", ", keys.Select(key => key.Spelling))}.");
            }
            else
            {
                entries[section.Shorthand] = new Entry(node, line);
            }
        }

        return new RecipeStep(section.Command, Settings(entries, keys), line);
    }

    private RecipeSetting[] Settings(Dictionary<string, Entry> entries, RecipeKey[] keys) =>
    [
        .. from key in keys
           where entries.ContainsKey(key.Name)
           let value = _values.Read(key, entries[key.Name].Node)
           where value is not null
           select new RecipeSetting(key, value, entries[key.Name].Line),
    ];

    /// <summary>A mapping's values by the names of their keys.</summary>
    private Dictionary<string, Entry> Entries(YamlMappingNode mapping, RecipeSection? section)
    {
        var entries = new Dictionary<string, Entry>();
        foreach ((YamlNode name, YamlNode value) in mapping)
        {
            string written = (name as YamlScalarNode)?.Value ?? "";
            if (RecipeSchema.Find(_schema.KeysOf(section), written) is not { } key)
            {
                _faults.Add(name.Line(), _schema.Unknown(written, section));
            }
            else if (!entries.TryAdd(key.Name, new Entry(value, name.Line())))
            {
                _faults.Add(name.Line(), Invariant($"{key.Spelling} is given twice; see line {entries[key.Name].Line}."));
            }
        }

        return entries;
    }

    private sealed record Entry(YamlNode Node, int Line);
}
