using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Automation.Slurm;
using PulseStates.Core.Automation.Training;

namespace PulseStates.Tests.Automation;

public sealed class TrainingPlanTests
{
    [Fact]
    public void EveryFourthDayIsHeldOut()
    {
        ObservationEntry[] days = Days(12);
        TrainingPlan plan = TrainingPlan.Of(Recipe(), days, days, isSinglePulse: true);
        Assert.Equal(["2.ar", "6.ar", "10.ar"], Files(plan.TestDays));
        Assert.Equal(9, plan.TrainingDays.Length);
        Assert.Empty(Files(plan.TrainingDays).Intersect(Files(plan.TestDays)));
    }

    [Theory]
    [InlineData(3, 1000, true, 0)]
    [InlineData(12, 1, false, 0)]
    [InlineData(12, 23, false, 0)]
    [InlineData(12, 24, false, 3)]
    [InlineData(12, 95, true, 0)]
    [InlineData(12, 96, true, 3)]
    public void DaysThatAreTooFewOrTooShortToTestAreAllTrainedOn(int count, int rows, bool isSinglePulse, int tested)
    {
        ObservationEntry[] days = Days(count, rows);
        TrainingPlan plan = TrainingPlan.Of(Recipe(), days, days, isSinglePulse);
        Assert.Equal((count - tested, tested), (plan.TrainingDays.Length, plan.TestDays.Length));
    }

    [Fact]
    public void DaysOutsideTheTrainingInputAreTheTestButCopiesOfItsDaysAreNot()
    {
        ObservationEntry[] days = Days(8);
        ObservationEntry[] copies =
            [.. days[..6].Select(day => day with { Files = [new($"copy/{day.Name}", 1, default)] })];
        TrainingPlan plan = TrainingPlan.Of(Recipe(), days, copies, isSinglePulse: true);
        Assert.Equal(6, plan.TrainingDays.Length);
        Assert.Equal(["6.ar", "7.ar"], Files(plan.TestDays));
    }

    private static IEnumerable<string> Files(string[][] days) => days.SelectMany(day => day);

    private static ObservationEntry[] Days(int count, int rows = 1000) =>
    [
        .. Enumerable.Range(0, count).Select(day => new ObservationEntry(
            $"{day}", $"{day}.ar", "J0000+0000", "GBT", 820, 200, 60000 + day, 16, rows,
            [new($"{day}.ar", 1, default)])),
    ];

    private static Recipe Recipe()
    {
        var none = new RecipeStep("");
        return new Recipe
        {
            Path = "/recipe.yaml",
            Inputs = ["*.ar"],
            Source = none,
            Preparation = [],
            Training = new RecipeTraining(none, none, none, none),
            Measurement = none,
            Output = "/results",
            Slurm = new SlurmOptions(),
        };
    }
}
