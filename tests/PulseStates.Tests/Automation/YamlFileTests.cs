using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Tests.Automation;

public sealed class YamlFileTests
{
    [Theory]
    [InlineData("input: a\noutput: b\nrfi:\n\tmethod: Clfd\n")]
    [InlineData("input: a\n\n# c\n\toutput: b\n")]
    [InlineData("input: a\nrfi:\n  method: Clfd\n\tchannel: 3\n")]
    [InlineData("input: a\nrfi:\n  method: Clfd\n  \tchannel: 3\n")]
    [InlineData("input: a\r\nrfi:\r\n  - Clfd\r\n\t- PazMedian\r\n")]
    [InlineData("input: 'a'\nrfi: [Clfd]\n\n\toutput: x\n")]
    public void ATabIsReportedAtItsOwnLine(string text) =>
        Assert.Matches("line 4: .* Indent with spaces, not tabs", Refusal(text));

    [Theory]
    [InlineData("input: a\n\n\n  output: b\n")]
    [InlineData("input: a\nsite: gbt\n\noutput b\nrfi: false\n")]
    [InlineData("input: a\nrfi:\n    method: Clfd\n  channel: 3\n")]
    [InlineData("input: a\nsite: gbt\n\noutput: \"b\nrfi: false\n")]
    [InlineData("input: a\n\n\nrfi: { method: Clfd\noutput: b\n")]
    public void SoAreOtherSlips(string text) => Assert.Contains("line 4: is not valid YAML", Refusal(text));

    [Fact]
    public void AliasesThatMultiplyAreRefused()
    {
        static string Level(int n) => $"x{n}: &a{n} [{string.Join(", ", Enumerable.Repeat($"*a{n - 1}", 10))}]\n";
        string text = "x0: &a0 [1]\n" + string.Concat(Enumerable.Range(1, 12).Select(Level)) + "? *a12\n: 1\n";
        Assert.Contains("past the limit of 2097152 values", Refusal(text));
    }

    private static string Refusal(string text)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["recipe.yaml"], text);
        return Assert.Throws<PulseStatesException>(() => YamlFile.Read(folder["recipe.yaml"])).Message;
    }
}
