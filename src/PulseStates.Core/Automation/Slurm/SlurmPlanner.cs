using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Automation.Training;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>Divides what a recipe has left to do among tasks. It writes nothing.</summary>
internal sealed class SlurmPlanner
{
    private const int DefaultPulsesPerTask = 1 << 16;

    private readonly PlanOrigin _origin;
    private readonly InputSurvey _survey;
    private readonly RunContext _context;
    private readonly string _settings;

    public SlurmPlanner(Recipe written, TrainingChoice? training, InputSurvey survey, RunContext context)
    {
        _origin = new PlanOrigin(written.Path, written.Output, RecipeSettings.Hash(written), training?.Folder.Number);
        _survey = survey;
        _context = context;
        Recipe = training is { IsFinished: true } ? training.Folder.Apply(written) : written;
        Ledger = training is { IsFinished: false } ? null : new Ledger(Recipe, survey, context);
        _settings = RecipeSettings.Hash(Recipe);
    }

    /// <summary>With its trained model, if that exists.</summary>
    public Recipe Recipe { get; }

    /// <summary>Null while the model is still to be trained, since then no earlier result holds.</summary>
    public Ledger? Ledger { get; }

    public SlurmPlan Plan(SlurmQueue queue, SlurmOptions options, bool force)
    {
        ILookup<string, (ObservationEntry Entry, RowRange Rows)> queued = queue.UnderWay(_origin);
        var observations = new List<ObservationEntry>();
        var tasks = new List<PlannedTask>();
        foreach (ObservationEntry entry in (Ledger?.ToDo(force) ?? _survey.Observations).Select(found => found.Entry))
        {
            var underWay = queued[entry.Id].Where(task => entry.IsUnchanged(task.Entry)).Select(task => task.Rows);
            var store = new StretchStore(StretchStore.FolderOf(new OutputFolder(Recipe.Output), _settings, entry));
            RowRange[] missing = store.Missing(entry.PulseCount, TaskLength(entry, options), underWay);
            if (missing.Length > 0)
            {
                tasks.AddRange(missing.Select(rows => new PlannedTask(observations.Count, rows.First, rows.Count)));
                observations.Add(entry);
            }
        }

        DateTime now = DateTime.UtcNow;
        string name = Invariant($"{now:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..6]}");
        return new SlurmPlan(
            name, _origin.Recipe, _origin.Output, _origin.Settings, now, queue.ArraySize, [.. observations], [.. tasks])
        {
            Training = _origin.Training,
            Trains = Ledger is null,
        };
    }

    /// <summary>One for each of the plan's tasks, in order, each with as few files as will do.</summary>
    public IEnumerable<TaskOrder> Orders(SlurmPlan plan)
    {
        Dictionary<string, FoundObservation> byId = _survey.Observations.ToDictionary(found => found.Entry.Id);
        foreach (var tasks in Enumerable.Range(0, plan.Tasks.Length).GroupBy(task => plan.ObservationOf(task).Id))
        {
            TaskOrder[] orders = [.. tasks.Select(number => TaskOrder.Of(plan, number, _settings))];

            // Added noise is drawn by the row's number in its observation, so it would repeat in each part.
            bool canNarrow = orders[0].Stretch is not null && !Recipe.Has(RecipeSection.Noise);
            FileRows? files = canNarrow
                ? FileRows.Of(byId[tasks.Key].Settled(Recipe, _context).Observation, _context)
                : null;
            foreach (TaskOrder order in orders)
            {
                yield return files?.Narrow(order) ?? order;
            }
        }
    }

    /// <summary>Rows in a task: whole stretches of the model, as one pass over the observation would take.</summary>
    private int TaskLength(ObservationEntry entry, SlurmOptions options)
    {
        // Pieces, plots and archives are made of the whole observation.
        bool needsWhole = Recipe.Has(RecipeSection.Split) || new ObservationProducts(Recipe).AreAskedFor;
        if (Recipe.Model is null || needsWhole)
        {
            return entry.PulseCount;
        }

        long stretch = Recipe.Model.Calibration.StretchLength;
        long stretchCount = ((options.PulsesPerTask ?? DefaultPulsesPerTask) + stretch - 1) / stretch;
        return (int)Math.Min(entry.PulseCount, stretchCount * stretch);
    }
}
