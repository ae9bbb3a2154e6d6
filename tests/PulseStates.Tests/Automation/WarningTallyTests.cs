namespace PulseStates.Tests.Automation;

public sealed class WarningTallyTests
{
    [Fact]
    public void RepeatsComeOnceWhateverTheirFilesAndFigures()
    {
        string[] told =
            Tally([.. Enumerable.Range(1, 20).Select(day => $"/obs/day{day}.ar: has an S/N of only {day / 7.0}.")]);
        Assert.StartsWith("/obs/day1.ar: has an S/N of only 0", Assert.Single(told));
        Assert.EndsWith("(20 in all: likewise day2.ar, day3.ar, day4.ar and 16 more.)", told[0]);
    }

    [Fact]
    public void ListsOfOtherLengthsAreOneKind() =>
        Assert.Single(Tally(["a: clusters 1, 2 are empty.", "b: clusters 7 are empty."]));

    [Fact]
    public void OtherWordsAreAnotherKind()
    {
        string[] warnings = ["a.ar: Clfd flagged nothing: it needs 4.", "a.ar: PazMow flagged nothing: it needs 4."];
        Assert.Equal(warnings, Tally(warnings));
    }

    [Fact]
    public void PiecesOfOneObservationAreCounted() =>
        Assert.Equal(["a: is faint. (3 times in all.)"], Tally(["a: is faint.", "a: is faint.", "a: is faint."]));

    private static string[] Tally(string[] warnings)
    {
        var tally = new WarningTally();
        Array.ForEach(warnings, tally.Add);
        return tally.TakeAll();
    }
}
