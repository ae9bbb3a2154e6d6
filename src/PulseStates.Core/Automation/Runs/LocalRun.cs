using System.Diagnostics;
using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Training;

namespace PulseStates.Core.Automation.Runs;

/// <summary>What the user asks of a run beyond its recipe.</summary>
/// <param name="Force">Time every observation again, and take over files that no recipe wrote.</param>
/// <param name="Retrain">Train a new model although the output has one.</param>
internal sealed record RunOptions(bool Force, bool Retrain);

/// <summary>What a run would do.</summary>
/// <param name="Training">Null if it needs no new model.</param>
internal sealed record RunPreview(TrainingPlan? Training, FoundObservation[] ToDo, PulseStatesException[] Errors);

/// <summary>Runs a recipe in this process: the training if there is one, then one observation after another.</summary>
internal sealed class LocalRun(Recipe written, IRecipeShell shell, RunOptions options, RunContext context)
{
    /// <summary>The shared files grow with the campaign, so they are not rewritten after each short day.</summary>
    private static readonly TimeSpan PublishInterval = TimeSpan.FromSeconds(10);

    private readonly OutputFolder _output = new(written.Output);
    private readonly ModelShelf _shelf = new(written);
    private long _lastPublished = Stopwatch.GetTimestamp();

    /// <summary>Nothing is written.</summary>
    public RunPreview Preview()
    {
        _output.CheckOwned(options.Force);
        InputSurvey survey = InputSurvey.Of(written, shell, context);
        TrainingChoice? training = _shelf.Choose(survey, options.Retrain, shell, context);
        if (training is { IsFinished: false })
        {
            return new RunPreview(training.Plan, survey.Observations, survey.Errors);
        }

        var ledger = new Ledger(training?.Folder.Apply(written) ?? written, survey, context);
        return new RunPreview(null, ledger.ToDo(options.Force), survey.Errors);
    }

    /// <summary>Gives each new arrival time once it is safe on disk, and each error.</summary>
    public IEnumerable<object> Run()
    {
        _output.CheckOwned(options.Force);
        using IDisposable turn = _output.Lock(context);
        _output.RemoveLeftovers();
        InputSurvey survey = InputSurvey.Of(written, shell, context);
        foreach (PulseStatesException error in survey.Errors)
        {
            yield return error;
        }

        Recipe recipe = WithModel(survey);
        var ledger = new Ledger(recipe, survey, context);
        LedgerLine[] lines;
        try
        {
            foreach (object item in TimeAll(recipe, ledger))
            {
                yield return item;
            }
        }
        finally
        {
            lines = ledger.Publish();
        }

        foreach (PulseStatesException error in new CampaignProducts(recipe, shell).Write(lines, survey.Errors, context))
        {
            yield return error;
        }
    }

    /// <summary>The recipe with the output's model, which is trained first if need be.</summary>
    private Recipe WithModel(InputSurvey survey)
    {
        if (_shelf.Choose(survey, options.Retrain, shell, context) is not { } training)
        {
            return written;
        }

        _shelf.Begin(training);
        new Trainer(written, training.Folder, shell).Finish(context);
        return training.Folder.Apply(written);
    }

    private IEnumerable<object> TimeAll(Recipe recipe, Ledger ledger)
    {
        var timer = new ObservationTimer(recipe, shell);
        FoundObservation[] todo = ledger.ToDo(options.Force);
        foreach ((int index, FoundObservation found) in todo.Index())
        {
            TimedObservation timed = timer.Time(found, Announce(found, index, todo.Length));
            ledger.Add(timed.Record);
            PublishIfDue(ledger);
            foreach (object item in timed.Items)
            {
                yield return item;
            }
        }
    }

    /// <summary>Gives a context whose progress is this observation's part of the run's.</summary>
    private RunContext Announce(FoundObservation found, int index, int count)
    {
        string activity = Invariant($"{found.Entry.Name} ({index + 1} of {count})");
        context.Progress(activity, (double)index / count);
        context.Verbose($"Timing {activity}.");
        return context.Apart((step, done) => context.OnProgress?.Invoke($"{activity}: {step}", (index + done) / count));
    }

    private void PublishIfDue(Ledger ledger)
    {
        if (Stopwatch.GetElapsedTime(_lastPublished) < PublishInterval)
        {
            return;
        }

        try
        {
            ledger.Publish();
        }
        catch (PulseStatesException exception)
        {
            context.Warn($"{exception.Message} The run went on, to try again later.");
        }

        _lastPublished = Stopwatch.GetTimestamp();
    }
}
