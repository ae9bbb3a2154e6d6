using System.Diagnostics;
using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Core.Automation.Runs;

/// <summary>Runs a recipe in this process, one observation after another.</summary>
internal static class LocalRun
{
    /// <summary>The shared files grow with the campaign, so they are not rewritten after each of many short observations.</summary>
    private static readonly TimeSpan PublishInterval = TimeSpan.FromSeconds(10);

    /// <summary>The observations that a run would time. Nothing is written.</summary>
    public static InputSurvey Preview(Recipe recipe, IRecipeShell shell, bool force, RunContext context)
    {
        new OutputFolder(recipe.Output).CheckOwned(force);
        InputSurvey survey = InputSurvey.Of(recipe, shell, context);
        return survey with { Observations = new Ledger(recipe, RecipeSettings.Hash(recipe), survey, context).ToDo(force) };
    }

    /// <summary>Gives each new arrival time once it is safe on disk, and each error.</summary>
    public static IEnumerable<object> Run(Recipe recipe, IRecipeShell shell, bool force, RunContext context)
    {
        var output = new OutputFolder(recipe.Output);
        output.CheckOwned(force);
        using IDisposable turn = output.Lock(context);
        output.RemoveLeftovers();
        var timer = new ObservationTimer(recipe, shell);
        var ledger = new Ledger(recipe, timer.Settings, InputSurvey.Of(recipe, shell, context), context);
        FoundObservation[] todo = ledger.ToDo(force);
        long published = Stopwatch.GetTimestamp();
        try
        {
            foreach (PulseStatesException error in ledger.Survey.Errors)
            {
                yield return error;
            }

            foreach ((int index, FoundObservation found) in todo.Index())
            {
                string activity = Invariant($"{found.Entry.Name} ({index + 1} of {todo.Length})");
                context.Progress(activity, (double)index / todo.Length);
                context.Verbose($"Timing {activity}.");
                TimedObservation timed = timer.Time(found, context.Apart((step, fraction) => context.OnProgress?.Invoke($"{activity}: {step}", (index + fraction) / todo.Length)));
                ledger.Add(timed.Record);
                if (Stopwatch.GetElapsedTime(published) > PublishInterval)
                {
                    PublishIfPossible(ledger, context);
                    published = Stopwatch.GetTimestamp();
                }

                foreach (object item in timed.Toas.Concat<object>(timed.Errors))
                {
                    yield return item;
                }
            }
        }
        finally
        {
            ledger.Publish();
        }
    }

    private static void PublishIfPossible(Ledger ledger, RunContext context)
    {
        try
        {
            ledger.Publish();
        }
        catch (PulseStatesException exception)
        {
            context.Warn($"{exception.Message} The run goes on, and will try again.");
        }
    }
}
