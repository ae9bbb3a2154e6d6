using System.Text;
using System.Text.Json.Nodes;
using PulseStates.Core.Numerics;
using PulseStates.Core.Simulation;
using PulseStates.Core.StateModels;

namespace PulseStates.Tests.StateModels;

public sealed class ModelUseTests
{
    private static readonly SimulationOptions Options = Campaign.Of(SimulatedEmission.TwoState, 1000);
    private static readonly string Fixture = Path.Combine(SharedData.RepositoryRoot, "tests", "Fixtures", "model-v1.json");

    private static PulseStateModel Model => Campaign.Model(SimulatedEmission.TwoState);

    [Theory]
    [InlineData("another pulsar")]
    [InlineData("period")]
    [InlineData("another band")]
    [InlineData("phase bins")]
    public void A_model_for_other_data_is_refused_with_the_reason(string reason)
    {
        SimulationOptions other = reason switch
        {
            "another pulsar" => Options with { Source = "J1713+0747" },
            "period" => Options with { Period = 0.0045 },
            "another band" => Options with { Frequency = 1500 },
            _ => Options with { BinCount = 512 },
        };
        PulseStatesException refusal = Assert.Throws<PulseStatesException>(() => other.Observe().Timed(Model with { Source = "J2145-0750" }));
        Assert.Equal("ModelMismatch", refusal.ErrorId);
        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(SimulatedEmission.Jitter, 5, "mean profile differs")]
    [InlineData(SimulatedEmission.Faint, 5, "flux varies")]
    public void Unlike_data_get_a_warning(SimulatedEmission emission, double strength, string clause) => Assert.Contains(
        (Options with { Emission = emission, SignalToNoise = strength }).Observe().Timed(Model).Warnings, warning => warning.Contains(clause, StringComparison.Ordinal));

    [Fact]
    public void A_fainter_day_is_not_doubted() => Assert.Empty((Options with { SignalToNoise = 1.2 }).Observe().Timed(Model).Warnings);

    [Fact]
    public void A_model_comes_back_from_its_file_unchanged_in_any_encoding()
    {
        using var folder = new ScratchFolder();
        ModelFile.Write(folder["a.json"], Model, overwrite: false);
        File.WriteAllText(folder["b.json"], File.ReadAllText(folder["a.json"]).ReplaceLineEndings("\r\n"), Encoding.Unicode);
        PulseStateModel copy = ModelFile.Read(folder["b.json"]);
        Assert.Equal(Model.Id, copy.Id);
        Assert.Equal(Options.Observe().Timed(Model).Mjd, Options.Observe().Timed(copy).Mjd);
    }

    /// <summary>The fixture is never made again: it stands for the files that users hold.</summary>
    [Fact]
    public void A_version_1_model_opens_whole_and_still_pays()
    {
        PulseStateModel model = ModelFile.Read(Fixture);
        using var folder = new ScratchFolder();
        ModelFile.Write(folder["again.json"], model, overwrite: false);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(Fixture)), JsonNode.Parse(File.ReadAllText(folder["again.json"]))));
        Assert.Equal((StateModelKind.States, 3, 128), (model.Kind, model.StateCount, model.BinCount));
        var epochs = Campaign.Time(Options with { BinCount = 128, PulseCount = 500 }, model, 100);
        Assert.Equal(model.ScatterRatio, epochs.Select(epoch => epoch.Miss).Rms() / epochs.Select(epoch => epoch.ConventionalMiss).Rms(), 0.15);
    }

    [Theory]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 99", "UnsupportedVersion")]
    [InlineData("PulseStates state model", "something else", "InvalidModel")]
    [InlineData("\"template\": [", "\"template\": [1,", "InvalidModel")]
    [InlineData("\"levels\"", "\"others\"", "InvalidModel")]
    public void A_damaged_or_newer_file_is_named_and_refused(string sound, string damaged, string errorId)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["model.json"], File.ReadAllText(Fixture).Replace(sound, damaged, StringComparison.Ordinal));
        PulseStatesException refusal = Assert.Throws<PulseStatesException>(() => ModelFile.Read(folder["model.json"]));
        Assert.Equal((errorId, folder["model.json"]), (refusal.ErrorId, refusal.Path));
    }

    [Fact]
    [Trait("Category", "Mutation")]
    public void A_mutated_model_is_refused_or_gives_a_finite_time()
    {
        using var folder = new ScratchFolder();
        string text = File.ReadAllText(Fixture);
        PulseObservation observation = (Options with { BinCount = 128, PulseCount = 40 }).Observe();
        string[] values = ["null", "[]", "[null]", "0", "-1", "1e300", "2147483647", "\"x\"", "{}", "1e-300"];
        int count = int.TryParse(Environment.GetEnvironmentVariable("PULSESTATES_MUTATIONS"), out int asked) ? asked : 200;
        for (int seed = 0; seed < count; seed++)
        {
            var random = new SeededRandom(seed);
            JsonNode root = JsonNode.Parse(text), node = root;
            while (node == root || (node is JsonObject or JsonArray { Count: > 0 } && random.NextDouble() < 0.85))
            {
                node = (node is JsonArray list ? list[random.Next(list.Count)]
                    : node == root && seed % 2 == 0 ? root["calibration"] : node.AsObject()[random.Next(node.AsObject().Count)]) ?? root;
            }

            node.ReplaceWith(JsonNode.Parse(values[random.Next(values.Length)]));
            File.WriteAllText(folder["model.json"], root.ToJsonString());
            Exception failure = Record.Exception(() => Assert.True(double.IsFinite(observation.Timed(ModelFile.Read(folder["model.json"])).Offset)));
            Assert.True(failure is null or PulseStatesException, $"Seed {seed}: {failure}");
        }
    }
}
