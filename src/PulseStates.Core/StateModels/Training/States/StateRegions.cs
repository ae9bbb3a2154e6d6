using MathNet.Numerics.Statistics;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.States;

/// <summary>Finds the rule that puts any pulse into the cluster that it would have joined.</summary>
internal sealed class StateRegions
{
    private const int Axes = StateClassifier.FeatureCount;

    private readonly TrainingSet _set;
    private readonly LabelledPulses _pulses;

    /// <summary>[state][axis] of the aligned features, and last those of all pulses.</summary>
    private readonly RunningStatistics[][] _moments;

    public StateRegions(TrainingSet set, LabelledPulses pulses)
    {
        _set = set;
        _pulses = pulses;
        Labels = [.. Labelled().Select(pulse => pulses.Labels[pulse.Row]).Distinct().Order()];
        _moments = MeasureMoments();

        // K-means gives a pulse to the nearest centre; nested clusters, such as a core and its outliers, need their own
        // spreads.
        StateRegion[] nearest = [.. Labels.Select((_, state) => NearestCentre(state))];
        StateRegion[] likeliest = [.. Labels.Select((_, state) => Gaussian(state))];
        double nearestAgreement = AgreementOf(nearest);
        double likeliestAgreement = AgreementOf(likeliest);
        Regions = likeliestAgreement > nearestAgreement ? likeliest : nearest;
        Agreement = Math.Max(nearestAgreement, likeliestAgreement);
    }

    /// <summary>[state], ascending.</summary>
    public int[] Labels { get; }

    public StateRegion[] Regions { get; }

    /// <summary>The part of the training pulses that the regions give their own label.</summary>
    public double Agreement { get; }

    private IEnumerable<(int Row, Placement Placement)> Labelled() =>
        from stretch in _set.Stretches
        from row in Enumerable.Range(stretch.First, stretch.Count)
        where _pulses.Labels[row] >= PulseClustering.NoiseLabel
        select (row, stretch.Placement);

    private RunningStatistics[][] MeasureMoments()
    {
        var moments = new RunningStatistics[Labels.Length + 1][];
        for (int state = 0; state < moments.Length; state++)
        {
            moments[state] = [.. Enumerable.Range(0, Axes).Select(_ => new RunningStatistics())];
        }

        double[] point = new double[Axes];
        foreach (var (row, placement) in Labelled())
        {
            StateClassifier.Align(_pulses.Features[row], placement, point);
            int state = Array.BinarySearch(Labels, _pulses.Labels[row]);
            for (int axis = 0; axis < Axes; axis++)
            {
                moments[state][axis].Push(point[axis]);
                moments[^1][axis].Push(point[axis]);
            }
        }

        return moments;
    }

    /// <summary>Over all pulses; 0 for a feature that was not clustered on.</summary>
    private double Spread(int axis)
    {
        bool isUsed = _pulses.Used.Length == 0 || _pulses.Used.Contains((PulseFeatureName)axis);
        RunningStatistics all = _moments[^1][axis];
        return isUsed && all.Count > 1 ? all.PopulationStandardDeviation : 0;
    }

    private double OwnSpread(int state, int axis)
    {
        RunningStatistics own = _moments[state][axis];
        bool isMeasured = Spread(axis) > 0 && own.Count > 1;
        return isMeasured ? Math.Max(0.02 * Spread(axis), own.PopulationStandardDeviation) : Spread(axis);
    }

    private double[] Centre(int state) => Array.ConvertAll(_moments[state], axis => axis.Mean);

    private static double[] Precisions(Func<int, double> spread) =>
        [.. Enumerable.Range(0, Axes).Select(spread).Select(value => value > 0 ? 1 / value : 0)];

    private StateRegion NearestCentre(int state) => new(Centre(state), Precisions(Spread), 0);

    /// <summary>Its cost makes the distance −2 log of count × density.</summary>
    private StateRegion Gaussian(int state)
    {
        double[] precisions = Precisions(axis => OwnSpread(state, axis));
        double logDensity = precisions.Where(precision => precision > 0).Sum(Math.Log);
        return new StateRegion(Centre(state), precisions, -2 * (Math.Log(_moments[state][0].Count) + logDensity));
    }

    private double AgreementOf(StateRegion[] regions)
    {
        var classifier = new StateClassifier(regions);
        int LabelOf(int row, Placement placement) => Labels[classifier.Classify(_pulses.Features[row], placement)];
        return Labelled().Average(pulse => LabelOf(pulse.Row, pulse.Placement) == _pulses.Labels[pulse.Row] ? 1.0 : 0);
    }
}
