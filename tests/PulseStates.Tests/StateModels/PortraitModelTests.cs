using MathNet.Numerics.Statistics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Simulation;
using PulseStates.Core.StateModels;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Tests.StateModels;

/// <summary>Wideband and polarized models, on days whose scintles, DM and receiver all change.</summary>
public sealed class PortraitModelTests
{
    private static readonly SimulationOptions Base =
        new() { Emission = SimulatedEmission.TwoState, PulseCount = 400, ChannelCount = 4, BinCount = 128, SignalToNoise = 8, ShiftRms = 100 };

    private static readonly SimulationOptions Wide = Base with { ProfileEvolution = 1, DispersionMeasureRms = 0.01 };

    private static readonly SimulationOptions Polarized =
        Base with { ChannelCount = 1, Polarization = true, FeedAngleRms = 20, DifferentialGainRms = 0.1 };

    private static readonly Lazy<PulseStateModel> WideModel = new(() => Train(Wide, new FitOptions(Wideband: true)));
    private static readonly Lazy<PulseStateModel> PolarizedModel = new(() => Train(Polarized, new FitOptions(Polarization: true)));

    [Fact]
    public void A_wideband_model_takes_out_jitter_and_measures_the_DM()
    {
        (ClusterToa Toa, SimulatedTruth Truth)[] days = Time(Wide, WideModel.Value);
        double[] dmMisses = [.. days.Select(day => day.Toa.DispersionMeasure.Value - day.Truth.DispersionMeasure)];
        Assert.InRange(dmMisses.StandardDeviation() / days.Select(day => day.Toa.DispersionMeasureError.Value).Rms(), 0.75, 1.25);

        // The day's DM delays the pulse at the frequency that the time is given for, in µs.
        double Delay((ClusterToa Toa, SimulatedTruth Truth) day) =>
            (day.Truth.DispersionMeasure - Wide.DispersionMeasure) / 2.41e-10 * (Math.Pow(day.Toa.Frequency, -2) - Math.Pow(Wide.Frequency, -2));
        AssertGain(days, day => day.Truth.Offset + Delay(day));
    }

    [Fact]
    public void A_polarized_model_takes_out_jitter_through_a_faulty_receiver() =>
        AssertGain(Time(Polarized, PolarizedModel.Value), day => day.Truth.Offset);

    [Fact]
    public void A_polarized_model_refuses_total_intensity()
    {
        PulseObservation observation = (Base with { ChannelCount = 1 }).Observe();
        Assert.Equal("PolarizationRequired", Assert.Throws<PulseStatesException>(() => observation.Timed(PolarizedModel.Value)).ErrorId);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Stored_pieces_merge_into_the_whole(bool wideband)
    {
        using var folder = new ScratchFolder();
        ModelFile.Write(folder["model.json"], (wideband ? WideModel : PolarizedModel).Value, overwrite: false);
        PulseStateModel model = ModelFile.Read(folder["model.json"]);
        PulseObservation observation = ((wideband ? Wide : Polarized) with { PulseCount = 1536, Seed = 9 }).Observe();
        ClusterToa Stored(PulseObservation piece) => SumsFile.Read(SumsFile.Write(piece.Timed(model)), model, null, new RunContext());

        ClusterToa whole = observation.Timed(model);
        ClusterToa merged = SumsMerger.Merge([.. observation.Pieces(512).Reverse().Select(Stored)], new RunContext()).Single();
        Assert.Equal(whole.Offset, merged.Offset, 0.2 * whole.Error);
        Assert.Equal(1, merged.Error / whole.Error, 0.15);
        Assert.Equal(whole.DispersionMeasure ?? 0, merged.DispersionMeasure ?? 0, 0.05 * whole.DispersionMeasureError ?? 0);
    }

    private static PulseStateModel Train(SimulationOptions options, FitOptions fit) =>
        Days.Train(Simulator.Days(options with { DayCount = 12 }), fit);

    private static (ClusterToa Toa, SimulatedTruth Truth)[] Time(SimulationOptions options, PulseStateModel model) =>
        [.. Simulator.Days(options with { DayCount = 80, PulseCount = 200, Seed = 2 }).Select(day => (day.Timed(model), day.Truth))];

    private static void AssertGain((ClusterToa Toa, SimulatedTruth Truth)[] days, Func<(ClusterToa Toa, SimulatedTruth Truth), double> truth)
    {
        double scatter = days.Select(day => day.Toa.Offset - truth(day)).StandardDeviation();
        Assert.InRange(scatter / days.Select(day => day.Toa.ConventionalOffset - truth(day)).StandardDeviation(), 0, 0.85);
        Assert.InRange(scatter / days.Select(day => day.Toa.Error).Rms(), 0.75, 1.25);
        Assert.InRange(days.Count(day => day.Toa.Warnings.Length > 0), 0, 2);
    }
}
