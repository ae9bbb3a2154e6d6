using PulseStates.Core.Simulation;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Tests.StateModels;

public sealed class MergeTests
{
    private static readonly SimulationOptions Options = Campaign.Of(SimulatedEmission.Jitter, 6000) with { Shift = 333 };

    private static PulseStateModel Model => Campaign.Model(SimulatedEmission.Jitter);

    [Theory]
    [InlineData(100)]
    [InlineData(500)]
    [InlineData(1024)]
    [InlineData(2999)]
    public void Pieces_in_any_order_give_the_whole(int length)
    {
        PulseObservation observation = Options.Observe();
        ClusterToa whole = observation.Timed(Model), merged = Merge(observation.Pieces(length).Select(piece => piece.Timed(Model)).Reverse()).Single();
        Assert.InRange(Apart(merged, whole), -0.3, 0.3);
        Assert.Equal(1, merged.Error / whole.Error, 0.15);
        Assert.Equal((whole.PulseCount, whole.Frequency), (merged.PulseCount, merged.Frequency));
        Assert.Equal(whole.ConventionalOffset, merged.ConventionalOffset, 1e-3);
    }

    [Fact]
    public void Short_pieces_have_no_bias_that_adds_up()
    {
        PulseStateModel model = Campaign.Model(SimulatedEmission.ModeChanging);
        PulseObservation observation = Campaign.Of(SimulatedEmission.ModeChanging, 32000).Observe();
        Assert.InRange(Apart(Merge(observation.Pieces(128).Select(piece => piece.Timed(model))).Single(), observation.Timed(model)), -0.5, 0.5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Pieces_of_a_few_pulses_are_timed_conventionally(int length)
    {
        PulseObservation observation = (Options with { PulseCount = 300 }).Observe();
        ClusterToa merged = Merge(observation.Pieces(length).Select(piece => piece.Timed(Model))).Single();
        Assert.Equal(observation.Timed().Offset, merged.Offset, 0.01);
        Assert.Equal(0, merged.CorrectedFraction);
    }

    [Theory]
    [InlineData(30, true)]
    [InlineData(250, false)]
    public void Short_pieces_are_doubted(int length, bool doubted)
    {
        ClusterToa merged = Merge((Options with { PulseCount = 300 }).Observe().Pieces(length).Select(piece => piece.Timed(Model))).Single();
        Assert.Equal(doubted, merged.Warnings.Any(warning => warning.Contains("Use longer pieces", StringComparison.Ordinal)));
    }

    [SkippableFact]
    public void Real_pulses_whose_rows_all_have_one_time_are_joined_by_their_order()
    {
        PulseObservation observation = Stages.Open(SharedData.Data("sp-B1839-04-wsrt-4165.fits"));
        PulseStateModel model = observation.Trained();
        ClusterToa whole = observation.Timed(model), merged = Merge(observation.Pieces(1000).Select(piece => piece.Timed(model)).Reverse()).Single();
        Assert.Equal(whole.PulseCount, merged.PulseCount);
        Assert.InRange((merged.Offset - whole.Offset) / whole.Error, -0.3, 0.3);
    }

    [Fact]
    public void A_running_merge_through_stored_sums_gives_the_whole_and_stays_small()
    {
        PulseObservation observation = Options.Observe();
        ClusterToa running = observation.Pieces(512).Select(piece => piece.Timed(Model))
            .Aggregate((sofar, next) => Merge([SumsFile.Read(SumsFile.Write(sofar), Model, null, new RunContext()), next]).Single());
        Assert.InRange(Apart(running, observation.Timed(Model)), -0.1, 0.1);
        Assert.InRange(SumsMerger.SumsOf(running).Blocks.Length, 500, 1024);
    }

    [Fact]
    public void Files_that_start_at_other_phases_are_brought_together()
    {
        // The second part's rows begin a quarter of a turn later, so its pulse is a quarter of a turn earlier in them.
        SimulationOptions first = Options with { PulseCount = 2000 };
        SimulationOptions second = first with { Seed = 9, Shift = 333 - 4000, StartMjd = first.StartMjd + 2010.25m * 0.016m / 86400 };
        ClusterToa merged = Merge([first.Observe().Timed(Model), second.Observe().Timed(Model)]).Single();
        Assert.InRange(Core.Numerics.Circular.Nearest((double)((merged.Mjd.Value - first.StartMjd) * 86400e6m) - 333, 16000) / merged.Error, -4, 4);
        Assert.Equal(4000, merged.PulseCount);
    }

    [Fact]
    public void Sub_bands_share_their_jitter()
    {
        PulseObservation observation = (Options with { PulseCount = 2000, ChannelCount = 8, SignalToNoise = 10 }).Observe();
        ClusterToa whole = observation.Timed(Model), merged = Merge(observation.Pieces(1000, 4).Select(piece => piece.Timed(Model))).Single();
        Assert.Equal(1, merged.Error / whole.Error, 0.15);
        Assert.Equal((2000, whole.Frequency, whole.Bandwidth), (merged.PulseCount, merged.Frequency, merged.Bandwidth));
        Assert.InRange(Apart(merged, whole), -0.5, 0.5);
    }

    [Fact]
    public void A_piece_that_comes_twice_counts_once_and_other_days_stay_apart()
    {
        ClusterToa piece = (Options with { PulseCount = 500 }).Observe().Timed(Model), later = (Options with { PulseCount = 600, StartMjd = 60003 }).Observe().Timed(Model);
        ClusterToa[] merged = Merge([later, piece, piece]);
        Assert.Equal([500, 600], merged.Select(toa => toa.PulseCount));
        Assert.Equal(piece.Error, merged[0].Error, 1e-9);
        Assert.Contains("counts twice", Assert.Single(merged[0].Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Results_of_other_models_or_of_none_are_refused()
    {
        PulseObservation observation = (Options with { PulseCount = 500 }).Observe();
        ClusterToa[] mixed = [observation.Timed(Model), observation.Timed(Campaign.Model(SimulatedEmission.Nulling))];
        Assert.Equal("ModelMismatch", Assert.Throws<PulseStatesException>(() => Merge(mixed)).ErrorId);
        Assert.Equal("ModelRequired", Assert.Throws<PulseStatesException>(() => Merge([observation.Clustered(2).Timed()])).ErrorId);
    }

    private static ClusterToa[] Merge(IEnumerable<ClusterToa> pieces) => [.. SumsMerger.Merge([.. pieces], new RunContext())];

    private static double Apart(ClusterToa merged, ClusterToa whole) => (double)((merged.Mjd.Value - whole.Mjd.Value) * 86400e6m) / whole.Error;
}
