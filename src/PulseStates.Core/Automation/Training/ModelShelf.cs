using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Training;

/// <summary>The training that a run times with.</summary>
/// <param name="IsNew">Whether its plan is still to be stored.</param>
internal sealed record TrainingChoice(TrainingFolder Folder, TrainingPlan Plan, bool IsNew)
{
    public bool IsFinished => !IsNew && Folder.IsFinished;
}

/// <summary>
/// Every model that a recipe has trained, each in a numbered folder. The newest is in use. Another model would shift
/// every arrival time, so one is trained only when there is none, or when the user asks.
/// </summary>
internal sealed class ModelShelf(Recipe recipe)
{
    private readonly OutputFolder _output = new(recipe.Output);

    /// <summary>The newest finished training; null if there is none.</summary>
    public TrainingFolder? Current() => Array.FindLast(Folders(), folder => folder.IsFinished);

    /// <summary>Null if the recipe trains nothing. Nothing is written.</summary>
    public TrainingChoice? Choose(InputSurvey survey, bool retrain, IRecipeShell shell, RunContext context)
    {
        if (recipe.Training is null)
        {
            const string Cause = "has no train key, so -Retrain has nothing to do.";
            return retrain ? throw new PulseStatesException("InvalidSetting", Cause, recipe.Path) : null;
        }

        // A training that was asked for and then killed is taken up again.
        TrainingFolder[] folders = Folders();
        if (folders is [.., { IsPlanned: true, IsFinished: false } begun] && Stored(begun) is { } resumed)
        {
            return resumed;
        }

        TrainingFolder? current = Current();
        if (!retrain && current is not null)
        {
            string cause = $"its train settings or its template are not those that {current.ModelPath} was made with.";
            return Stored(current) ?? throw NotAskedFor(recipe.Path, cause, "or undo the change");
        }

        if (!retrain && File.Exists(_output[OutputFolder.ModelName]))
        {
            string cause = $"is a model that has no training in {_output.Models}.";
            throw NotAskedFor(_output[OutputFolder.ModelName], cause, "or name this one under model in place of train");
        }

        var next = new TrainingFolder(_output, (folders.LastOrDefault()?.Number ?? 0) + 1);
        return new TrainingChoice(next, NewPlan(survey, shell, context), IsNew: true);
    }

    /// <summary>Stores a new training's plan. The caller holds the output's lock.</summary>
    public void Begin(TrainingChoice choice)
    {
        if (!choice.IsNew)
        {
            return;
        }

        KeepArrivalTimes();
        Disk.CreateFolder(choice.Folder.Root);
        choice.Folder.WritePlan(choice.Plan);
    }

    /// <summary>Puts copies of the template and the model in use at the top of the output folder.</summary>
    public void Publish(TrainingFolder training, RunContext context)
    {
        foreach (string name in (string[])[OutputFolder.TemplateName, OutputFolder.ModelName])
        {
            string? present = File.Exists(_output[name]) ? Disk.HashOfFile(_output[name]) : null;
            if (present == Disk.HashOfFile(training[name]))
            {
                continue;
            }

            if (present is not null && !IsShelved(name, present))
            {
                string aside = Path.Combine(_output.Models, $"replaced-{present[..8]}-{name}");
                Copy(_output[name], aside);
                context.Warn($"{_output[name]}: was not the one that this recipe times with. It is now {aside}.");
            }

            Copy(training[name], _output[name]);
        }
    }

    public static void Copy(string from, string to)
    {
        byte[] content = Disk.Read(from, () => File.ReadAllBytes(from));
        AtomicFile.Write(to, overwrite: true, stream => stream.Write(content));
    }

    private static PulseStatesException NotAskedFor(string path, string cause, string otherwise)
    {
        string remedy = $"A new model would shift every arrival time. Pass -Retrain to train one, {otherwise}.";
        return new PulseStatesException("RetrainRequired", $"{cause} {remedy}", path);
    }

    /// <summary>Oldest first.</summary>
    private TrainingFolder[] Folders()
    {
        string[] paths = Disk.FoldersIn(_output.Models);
        IEnumerable<TrainingFolder?> found = paths.Select(path => TrainingFolder.At(_output, path));
        return [.. found.OfType<TrainingFolder>().OrderBy(folder => folder.Number)];
    }

    /// <summary>Null if the recipe now asks for another model than this folder's.</summary>
    private TrainingChoice? Stored(TrainingFolder folder)
    {
        TrainingPlan plan = folder.ReadPlan();
        return plan.Settings == RecipeSettings.TrainingHash(recipe) ? new TrainingChoice(folder, plan, false) : null;
    }

    private TrainingPlan NewPlan(InputSurvey survey, IRecipeShell shell, RunContext context)
    {
        InputSurvey offered = recipe.Training!.Inputs is { } inputs
            ? InputSurvey.Of(recipe with { Inputs = inputs }, shell, context)
            : survey;
        if (offered.Observations.Length == 0)
        {
            string cause = offered.Errors.FirstOrDefault()?.Message ?? "";
            throw new PulseStatesException("NoData", $"has no observation to train on. {cause}".Trim(), recipe.Path);
        }

        // The errors of the recipe's own input are the run's to report.
        foreach (PulseStatesException error in offered.Errors.ExceptBy(survey.Errors.Select(Text), Text))
        {
            context.Warn($"{error.Message} It is left out of the training.");
        }

        bool isSinglePulse = offered.Observations[0].Observation.IsSinglePulse;
        return TrainingPlan.Of(recipe, EntriesOf(survey), EntriesOf(offered), isSinglePulse);

        static string Text(PulseStatesException error) => error.Message;
        static ObservationEntry[] EntriesOf(InputSurvey days) => [.. days.Observations.Select(day => day.Entry)];
    }

    /// <summary>The model in use keeps the arrival times that it gave.</summary>
    private void KeepArrivalTimes()
    {
        TrainingFolder? current = Current();
        bool hasRun = File.Exists(_output[OutputFolder.TimName]) && File.Exists(_output[OutputFolder.RunName]);
        if (current is not null && hasRun && RunFiles.ReadIndex(_output).Training == current.Number)
        {
            Copy(_output[OutputFolder.TimName], current[OutputFolder.TimName]);
        }
    }

    private bool IsShelved(string name, string hash) =>
        Folders().Any(folder => File.Exists(folder[name]) && Disk.HashOfFile(folder[name]) == hash);
}
