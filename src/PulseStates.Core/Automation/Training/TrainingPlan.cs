using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.StateModels.Testing;

namespace PulseStates.Core.Automation.Training;

/// <summary>What a day was to the model.</summary>
internal enum DayRole
{
    Training,
    Test,
}

/// <summary>Which days a model learns from and is tested on. It is stored first, to resume from.</summary>
/// <param name="Settings">The hash of the recipe's train key and template.</param>
/// <param name="Started">UTC.</param>
/// <param name="TrainingDays">[day][file], relative to the recipe's folder if they lie under it.</param>
internal sealed record TrainingPlan(string Settings, DateTime Started, string[][] TrainingDays, string[][] TestDays)
{
    private const double UsualHoldOut = 0.25;

    /// <summary>More days would cost a second pass over each, and hardly sharpen the verdict.</summary>
    private const int MostTestDays = 100;

    /// <param name="all">The observations of the recipe's input.</param>
    /// <param name="offered">Those of the train key's input, which by default are the same.</param>
    public static TrainingPlan Of(Recipe recipe, ObservationEntry[] all, ObservationEntry[] offered, bool isSinglePulse)
    {
        // A test compares pieces of a day with each other, so a day too short for two is better trained on.
        int usualPiece = isSinglePulse ? ModelTester.LeastSinglePulses : ModelTester.LeastIntegrations;
        int piece = (int?)recipe.Training!.Test["PulseCount"] ?? usualPiece;
        bool CanBeTested(ObservationEntry day) => day.PulseCount / piece >= 2;

        // Days that the user left out of the training are held out already.
        ObservationEntry[] unseen = Array.FindAll(Outside(all, offered), CanBeTested);
        double share = recipe.Training.HoldOut ?? (unseen.Length > 0 ? 0 : UsualHoldOut);
        ObservationEntry[] testable = Array.FindAll(offered, CanBeTested);
        ObservationEntry[] heldOut = Evenly(testable, (int)(share * testable.Length));

        ObservationEntry[] tested = [.. heldOut.Concat(unseen).OrderBy(day => day.StartMjd)];
        return new TrainingPlan(
            RecipeSettings.TrainingHash(recipe),
            DateTime.UtcNow,
            FilesOf(offered.Except(heldOut)),
            FilesOf(Evenly(tested, Math.Min(tested.Length, MostTestDays))));
    }

    public Dictionary<string, DayRole> RoleOfEachFile()
    {
        var roles = TestDays.SelectMany(day => day).Distinct().ToDictionary(file => file, _ => DayRole.Test);
        foreach (string file in TrainingDays.SelectMany(day => day))
        {
            roles[file] = DayRole.Training;
        }

        return roles;
    }

    public override string ToString() =>
        Invariant($"Observations to train on: {TrainingDays.Length}, and to test on: {TestDays.Length}.");

    /// <summary>The days that share neither a file nor, as a copy would, a pulse with the offered ones.</summary>
    private static ObservationEntry[] Outside(ObservationEntry[] all, ObservationEntry[] offered)
    {
        HashSet<string> files = [.. offered.SelectMany(day => day.Files).Select(file => file.Path)];
        bool SharesFile(ObservationEntry day) => day.Files.Any(file => files.Contains(file.Path));
        return Array.FindAll(all, day => !SharesFile(day) && !offered.Any(day.Overlaps));
    }

    /// <summary>So many of the days, each from the middle of an equal part of the campaign.</summary>
    private static ObservationEntry[] Evenly(ObservationEntry[] days, int count) =>
        [.. Enumerable.Range(0, count).Select(part => days[(int)((part + 0.5) * days.Length / count)])];

    private static string[][] FilesOf(IEnumerable<ObservationEntry> days) =>
        [.. days.Select(day => Array.ConvertAll(day.Files, file => file.Path))];
}
