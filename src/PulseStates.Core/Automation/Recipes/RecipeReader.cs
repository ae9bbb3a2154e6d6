using PulseStates.Core.Automation.Slurm;
using YamlDotNet.RepresentationModel;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Makes a recipe of its keys. <see cref="RecipeCheck"/> then judges whether its settings can work.</summary>
internal sealed class RecipeReader
{
    private const string DefaultOutput = "results";

    private readonly string _path;
    private readonly RecipeSchema _schema;
    private readonly RecipeFaults _faults;
    private readonly RecipeEntries _entries;

    private RecipeReader(string path, IRecipeShell shell)
    {
        _path = path;
        _schema = new RecipeSchema(shell);
        _faults = new RecipeFaults(path);
        _entries = new RecipeEntries(path, _schema, _faults);
    }

    /// <param name="allowScript">Whether the recipe may hold PowerShell code.</param>
    public static Recipe Read(string path, IRecipeShell shell, bool allowScript, RunContext context)
    {
        var reader = new RecipeReader(path, shell);
        Recipe recipe = reader.Build();
        reader._faults.ThrowIfAny();
        new RecipeCheck(recipe, reader._faults, reader._entries.LineOf).Run(shell, allowScript, context);
        reader._faults.ThrowIfAny();
        return recipe;
    }

    /// <summary>A recipe's output folder alone, whether or not its data and its other files still exist.</summary>
    public static string ReadOutput(string path)
    {
        static bool IsOutput(YamlNode name) => RecipeSchema.Output.IsCalled((name as YamlScalarNode)?.Value ?? "");
        YamlNode? written = YamlFile.Read(path).FirstOrDefault(entry => IsOutput(entry.Key)).Value;
        return OutputOf(path, (written as YamlScalarNode)?.Value);
    }

    private static string OutputOf(string path, string? written) =>
        RecipePaths.Full(Path.GetDirectoryName(path)!, written ?? DefaultOutput);

    private Recipe Build()
    {
        RecipeStep fit = Fit();
        RecipeTraining? training = Training(fit);
        RecipeStep? clustering = Clustering(fit, training);
        RecipeStep slurm = FirstStep(RecipeSection.Slurm) ?? new RecipeStep(RecipeSection.Slurm.Command);
        ReportChoice usualReports = training is null ? ReportChoice.All : ReportChoice.Campaign;
        return new Recipe
        {
            Path = _path,
            Inputs = (string[]?)_entries.Value(RecipeSchema.Input) ?? [],
            Source = Source(training),
            Preparation = [.. RecipeSection.Preparation.Select(section => (section.Key, _entries.Steps(section)))],
            Training = training,
            Clustering = clustering,
            Measurement = Measurement(fit, training, clustering),
            Site = (string?)_entries.Value(RecipeSchema.Site),
            Reports = (ReportChoice?)_entries.Value(RecipeSchema.Report) ?? usualReports,
            Plots = _entries.Steps(RecipeSection.Plots),
            Archives = _entries.Steps(RecipeSection.Archives),
            Output = OutputOf(_path, (string?)_entries.Value(RecipeSchema.Output)),
            Slurm = SlurmOptions.From(slurm, _faults),
        };
    }

    private RecipeStep Source(RecipeTraining? training)
    {
        if (FirstStep(RecipeSection.Simulation) is { } simulation)
        {
            const string Reason = "is for files, and this recipe has a simulation.";
            Forbid([RecipeSchema.Input, .. _schema.KeysOf(RecipeSchema.Import)], Reason);
            if (training is not null)
            {
                _faults.Add(training.Section.Line, $"train {Reason} Write its days with Export-PulseArchive first.");
            }

            return simulation;
        }

        if (!_entries.Has("Input"))
        {
            _faults.Add(1, "the recipe has no input. Add a line such as 'input: data/*.ar'.");
        }

        return _entries.TopStep(RecipeSchema.Import, _entries.LineOf("Input"));
    }

    /// <summary>Measure-PulseToa with wideband and polarization. A switch that is off is as if left out.</summary>
    private RecipeStep Fit()
    {
        RecipeStep fit = _entries.TopStep(RecipeSchema.ConventionalTiming, 1);
        return fit with { Settings = Array.FindAll(fit.Settings, setting => setting.Value is not false) };
    }

    /// <summary>The model is of the kind that the top-level switches ask for.</summary>
    private RecipeTraining? Training(RecipeStep fit)
    {
        if (FirstStep(RecipeSection.Train) is not { } written)
        {
            return null;
        }

        Forbid(_schema.KeysOf(RecipeSchema.ClusterTiming).Where(key => key.Name == "Model"), "has no use with train.");
        RecipeSetting[] settings = [.. written.Settings.UnionBy(fit.Settings, setting => setting.Key.Name)];
        RecipeStep section = written with { Settings = Array.FindAll(settings, setting => setting.Value is not false) };
        RecipeStep CallOf(string command) => section.For(command, _schema.KeysOf(command));
        return new RecipeTraining(
            section,
            CallOf(RecipeSchema.TemplateMaking),
            CallOf(RecipeSection.Train.Command),
            CallOf(RecipeSchema.ModelTest));
    }

    /// <summary>Clustering is the default, and gives way to a model and to a wideband or polarized fit.</summary>
    private RecipeStep? Clustering(RecipeStep fit, RecipeTraining? training)
    {
        string? objection = this switch
        {
            _ when training is not null => "with train, which finds the states. Give clusterCount under train.",
            _ when _entries.Has("Model") => "with a model, whose states are fixed. Leave one of them out.",
            _ when fit.Settings is [var first, ..] => $"with {first.Key.Spelling}. Leave it out, or train a model.",
            _ => null,
        };
        RecipeStep? clustering = FirstStep(RecipeSection.Clustering);
        if (objection is not null && clustering is not null && _entries.Has(RecipeSection.Clustering.Key))
        {
            _faults.Add(clustering.Line, $"clustering has no use {objection}");
        }

        return objection is null ? clustering : null;
    }

    private RecipeStep Measurement(RecipeStep fit, RecipeTraining? training, RecipeStep? clustering)
    {
        RecipeStep measure = _entries.TopStep(RecipeSchema.ClusterTiming, _entries.LineOf("Model"));
        if (training is null && !_entries.Has("Model"))
        {
            Forbid(_schema.KeysOf(RecipeSchema.ClusterTiming), "needs a model.");
            return clustering is null ? fit : measure;
        }

        if (measure["Model"] is RecipeFile { Model: { } model })
        {
            CheckKind(model, fit);
        }

        return measure;
    }

    /// <summary>A model gives arrival times of its own kind, so a switch can only confirm that.</summary>
    private void CheckKind(PulseStateModel model, RecipeStep fit)
    {
        foreach (RecipeSetting asked in fit.Settings.Where(setting => !IsOfKind(model, setting.Key.Name)))
        {
            string name = asked.Key.Spelling;
            _faults.Add(asked.Line, $"{name} needs a model that was trained with {name}, and this one was not.");
        }
    }

    private static bool IsOfKind(PulseStateModel model, string name) => false;

    private RecipeStep? FirstStep(RecipeSection section) => _entries.Steps(section).FirstOrDefault();

    private void Forbid(IEnumerable<RecipeKey> keys, string reason)
    {
        foreach (RecipeKey key in keys.Where(key => _entries.Has(key.Name)))
        {
            _faults.Add(_entries.LineOf(key.Name), $"{key.Spelling} {reason}");
        }
    }
}
