using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels.Timing;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>Times an observation in stretches and joins them, which a model allows because its sums add.</summary>
internal sealed class StretchWork(Recipe recipe, IRecipeShell shell)
{
    private readonly OutputFolder _output = new(recipe.Output);
    private readonly ObservationTimer _timer = new(recipe, shell);
    private readonly string _settings = RecipeSettings.Hash(recipe);

    /// <summary>Times some rows and stores their sums. Gives the errors.</summary>
    /// <param name="found">The observation that the task's files make.</param>
    public PulseStatesException[] Time(FoundObservation found, StretchOrder order, RunContext context)
    {
        PulseObservation files = order.RowLayout == RowLayout.Auto
            ? found.Settled(recipe, context).Observation
            : RowLayouts.Decide(found.Observation, order.RowLayout, context.Quiet());
        StepOutput prepared = shell.Run(recipe.PreparationSteps, [files], context);
        if (prepared.Items is not [PulseObservation source])
        {
            return prepared.Errors;
        }

        RowRange rows = order.Rows with { First = order.Rows.First - order.SkippedRows };
        PulseObservation stretch = Stretch.Of(source, rows, order.WholeCount, recipe.Model!, context);
        StepOutput timed = shell.Run(recipe.TimingSteps, [stretch], context);
        PulseStatesException[] errors = Array.FindAll(timed.Errors, error => error.ErrorId != Stretch.AllFlagged);
        if (errors.Length == 0)
        {
            new StretchStore(order.Folder).Save(order.Rows, (ClusterToa?)timed.Items.SingleOrDefault());
        }

        return errors;
    }

    /// <summary>
    /// Joins the stretches of each observation that has them all, and gives the arrival times and errors. The caller
    /// holds the folder's lock.
    /// </summary>
    public List<object> Gather(Ledger ledger, RunContext context)
    {
        var items = new List<object>();
        var unfinished = new HashSet<string>();
        foreach (FoundObservation found in recipe.Model is null ? [] : ledger.Survey.Observations)
        {
            string folder = StretchStore.FolderOf(_output, _settings, found.Entry);
            if (Join(found, new StretchStore(folder), context.Apart()) is { } timed)
            {
                ledger.Add(timed.Record);
                items.AddRange(timed.Items);
            }
            else
            {
                unfinished.Add(folder);
            }
        }

        foreach (string folder in Disk.FoldersIn(_output.Stretches).Except(unfinished))
        {
            Disk.Delete(folder);
        }

        return items;
    }

    /// <summary>Null if a stretch is missing.</summary>
    private TimedObservation? Join(FoundObservation found, StretchStore store, RunContext context)
    {
        PulseToa[] merged;
        try
        {
            if (store.ReadAll(found.Entry.PulseCount, recipe.Model!, context) is not { } stretches)
            {
                return null;
            }

            RecipeStep[] steps = [.. recipe.PreparationSteps, .. recipe.TimingSteps];
            string[] commands = [.. found.Observation.Commands, .. steps.Select(shell.TextOf)];
            merged = [.. SumsMerger.Merge(stretches, context).Select(toa => toa with { Commands = commands })];
        }
        catch (PulseStatesException exception)
        {
            return _timer.Save(found, [], [exception], context);
        }

        return _timer.Save(found, merged, [], context);
    }
}
