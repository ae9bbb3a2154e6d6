using System.Globalization;
using PulseStates.Core.Clustering;
using PulseStates.Core.Features;
using PulseStates.Core.Formats;
using PulseStates.Core.Reduction;
using PulseStates.Core.Rfi;
using PulseStates.Core.StateModels.Timing;
using PulseStates.Core.StateModels.Training;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Support;

/// <summary>The cmdlets' stages as calls that chain.</summary>
internal static class Stages
{
    public static PulseObservation Open(string path, string template = null) =>
        ArchiveImporter.Import([path], new ImportOptions { Template = template }, new RunContext()).Observations.Single();

    public static PulseObservation J2145() => Open(SharedData.Data("J2145-guppi-820-16s-subints.ar"), SharedData.Data("J2145-guppi-820-template-15y.sm"));

    /// <summary>An observation from make_observation.py, with its template.</summary>
    public static PulseObservation Make(ScratchFolder folder, string arguments)
    {
        SharedData.RunTool("make_observation.py", [folder.Root, .. arguments.Split(' ')]);
        return Open(folder["data"], folder["template.std"]);
    }

    public static PulseObservation Normalized(this PulseObservation observation, int? times = null, int? subbands = null) =>
        observation with { Steps = observation.Steps with { Normalization = new NormalizationStep(times, subbands) } };

    public static PulseObservation Cleaned(this PulseObservation observation, RfiOptions options = null) =>
        observation with { Steps = (options ?? new RfiOptions()).AddTo(observation) };

    public static RfiMask Mask(this PulseObservation observation, RunContext context = null) => Reducer.Mask(observation, context ?? new RunContext());

    public static PulseFeatureSet Measured(this PulseObservation observation) => FeatureExtractor.Extract(observation, new RunContext());

    public static PulseClustering Clustered(this PulseObservation observation, int count) =>
        PulseClusterer.Cluster(observation.Measured(), new ClusteringOptions { ClusterCount = [count] }, new RunContext()).Single();

    public static ClusterToa Timed(this PulseClustering clustering) => new ClusterTimer().Measure(clustering, new RunContext());

    public static PulseToa Timed(this PulseObservation observation) => ConventionalTimer.Measure(observation, new RunContext());

    public static ClusterToa Timed(this PulseObservation observation, PulseStateModel model, StateWeighting weighting = StateWeighting.Calibrated) =>
        ModelTimer.Measure(observation, model, weighting, new RunContext());

    public static PulseStateModel Trained(this PulseObservation observation, int count = 5) => ModelTrainer.Train(observation.Clustered(count), 0, new RunContext());

    public static PulseObservation[] Pieces(this PulseObservation observation, int? pulses = null, int? channels = null) =>
        [.. ObservationSplitter.Split(observation, pulses, channels, new RunContext())];

    public static double[][] Table(string path) =>
        [.. File.ReadLines(path).Skip(1).Select(line => Array.ConvertAll(line.Split(','), field => double.Parse(field, CultureInfo.InvariantCulture)))];
}
