using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>Shares one observation among tasks, which a model allows because its sums add.</summary>
internal sealed class StretchWork(Recipe recipe, IRecipeShell shell)
{
    private const int DefaultLength = 1 << 16;

    private readonly OutputFolder _output = new(recipe.Output);
    private readonly ObservationTimer _timer = new(recipe, shell);

    /// <summary>The rows that tasks must still time. A task takes whole stretches of the model, as one pass over the observation would.</summary>
    public (int First, int Count)[] Missing(ObservationEntry entry, int? pulsesPerTask, IEnumerable<(int First, int Count)> underWay)
    {
        long unit = recipe.Model?.Calibration.StretchLength ?? 1;
        long length = recipe.Model is null || recipe.Splits ? entry.PulseCount : Math.Min(entry.PulseCount, ((pulsesPerTask ?? DefaultLength) + unit - 1) / unit * unit);
        return Store(entry).Missing((int)length, underWay);
    }

    /// <summary>Times some rows and stores their sums. Gives the errors.</summary>
    public PulseStatesException[] Time(FoundObservation found, int first, int count, RunContext context)
    {
        StepOutput prepared = shell.Run(recipe.PreparationSteps, [found.Observation], context);
        if (prepared.Items is not [PulseObservation whole])
        {
            return prepared.Errors;
        }

        StepOutput timed = shell.Run([recipe.Measurement], [Stretch.Of(whole, recipe.Model!, first, count, context)], context);
        PulseStatesException[] errors = [.. timed.Errors.Where(error => error.ErrorId != Stretch.AllFlagged)];
        if (errors.Length == 0)
        {
            Store(found.Entry).Save(first, count, (ClusterToa?)timed.Items.SingleOrDefault());
        }

        return errors;
    }

    /// <summary>Joins the stretches of each observation that has them all, and gives the arrival times and errors. The caller holds the folder's lock.</summary>
    public object[] Gather(Ledger ledger, RunContext context)
    {
        var results = new List<object>();
        var unfinished = new HashSet<string>();
        foreach (FoundObservation found in recipe.Model is null ? [] : ledger.Survey.Observations)
        {
            if (Join(found, context.Apart()) is { } timed)
            {
                ledger.Add(timed.Record);
                results.AddRange([.. timed.Toas, .. timed.Errors]);
            }
            else
            {
                unfinished.Add(Store(found.Entry).Folder);
            }
        }

        foreach (string folder in Directory.Exists(_output.Stretches) ? Disk.Read(_output.Stretches, () => Directory.GetDirectories(_output.Stretches)).Except(unfinished) : [])
        {
            Disk.Delete(folder);
        }

        return [.. results];
    }

    private TimedObservation? Join(FoundObservation found, RunContext context)
    {
        ClusterToa[] merged;
        try
        {
            if (Store(found.Entry).ReadAll(recipe.Model!, context) is not { } stretches)
            {
                return null;
            }

            string[] commands = [.. found.Observation.Commands, .. recipe.PreparationSteps.Append(recipe.Measurement).Select(shell.TextOf)];
            merged = [.. SumsMerger.Merge(stretches, context).Select(toa => toa with { Commands = commands })];
        }
        catch (PulseStatesException exception)
        {
            return _timer.Save(found, [], [exception], context);
        }

        return _timer.Save(found, [.. merged], [], context);
    }

    private StretchStore Store(ObservationEntry entry) => new(_output, _timer.Settings, entry);
}
