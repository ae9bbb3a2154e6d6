using System.Numerics.Tensors;
using PulseStates.Core.Formats;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Whether a model suits some data: it is refused on what the header says, and doubted on what the pulses show.</summary>
internal static class ModelMatch
{
    /// <summary>The Earth's motion and the tightest orbits change a period by less than this part.</summary>
    private const double PeriodTolerance = 0.005;

    private const double BandTolerance = 0.1, NoiseFactor = 2.2, DeviationFactor = 1.8, ShapeTolerance = 0.1;
    private const int LeastRows = 100;

    public static void Check(PulseStateModel model, PulseObservation observation)
    {
        double apart = Math.Abs(observation.Frequency - model.Frequency);
        string? reason = observation switch
        {
            _ when PulsarName.AreDifferent(model.Source, observation.Source) => $"is of {observation.Source}, and the model is for another pulsar, {model.Source}",
            { Period: { } period } when Math.Abs(period / model.Period - 1) > PeriodTolerance =>
                Invariant($"has a period of {period:G6} s, and the model is for another pulsar, {model.Source}, with {model.Period:G6} s"),
            _ when observation.BinCount != model.BinCount => Invariant($"has {observation.BinCount} phase bins, and the model is for {model.BinCount}"),
            { Frequency: > 0 } when model.Frequency > 0 && apart > Math.Max(model.Bandwidth / 2, BandTolerance * model.Frequency) =>
                Invariant($"is at {observation.Frequency:0.#} MHz, and the model is for another band, at {model.Frequency:0.#} MHz"),
            _ => null,
        };
        if (reason is not null)
        {
            throw new PulseStatesException("ModelMismatch", $"{reason}. Train a model on data like these.", observation.Label);
        }
    }

    /// <summary>Gates that were learned on rows of one length say nothing of another's.</summary>
    public static bool HasLikeRows(PulseStateModel model, ObservationHeader header) =>
        Math.Abs(Math.Log(Stretches.RowRotations(header) / model.Calibration.RowRotations)) < Math.Log(1.2);

    /// <summary>Clauses on how the data differ from the training data.</summary>
    public static IEnumerable<string> Differences(PulseStateModel model, StateSums sums, ProfileSum total)
    {
        ObservationHeader header = sums.Header;
        double centre = header.CentreFrequency, noise = sums.Tally.Noise / sums.Tally.Signal;
        if (model.Source.Length > 0 && header.Source.Length > 0 && !Bare(model.Source).Equals(Bare(header.Source), StringComparison.OrdinalIgnoreCase))
        {
            yield return $"the source is named {header.Source}, not {model.Source}";
        }

        if (centre > 0 && model.Bandwidth > 0 && Math.Abs(centre - model.Frequency) + Math.Abs(header.Bandwidth - model.Bandwidth) / 2 > model.Bandwidth / 4)
        {
            yield return Invariant($"the band is {header.Bandwidth:0.#} MHz at {centre:0.#}, not {model.Bandwidth:0.#} at {model.Frequency:0.#}");
        }

        if (!HasLikeRows(model, header))
        {
            yield return Invariant($"a row holds {Stretches.RowRotations(header):0} rotations, not {model.Calibration.RowRotations:0}, so at most linear weights are used");
        }
        else if (total.PulseCount >= LeastRows && Math.Abs(Math.Log(sums.Tally.FluxDeviation / sums.Tally.ExpectedDeviation)) > Math.Log(DeviationFactor))
        {
            yield return Invariant($"the flux varies {sums.Tally.FluxDeviation / sums.Tally.ExpectedDeviation:0.##} times as much from row to row");
        }

        if (Math.Abs(Math.Log(noise)) > Math.Log(NoiseFactor))
        {
            yield return Invariant($"the noise is {noise:0.##} times as large beside the pulse");
        }

        if (ShapeDifference(model, total, Stretches.RowRotations(header)) is > ShapeTolerance and var difference)
        {
            yield return Invariant($"the mean profile differs by {100 * difference:0} %");
        }
    }

    private static string Bare(string name) => name.Replace("PSR", "", StringComparison.OrdinalIgnoreCase).Trim(' ', '_').TrimStart('J', 'B', 'j', 'b');

    /// <summary>The part of the mean profile that neither the training profile, nor noise, nor jitter can explain.</summary>
    private static double ShapeDifference(PulseStateModel model, ProfileSum total, double rowRotations)
    {
        PulseHabit habit = model.Calibration.Habit;
        TemplateFit fit = TemplateFit.Of(total.Mean(), habit.Profile);
        int bins = model.BinCount;
        double noise = bins * (Math.Pow(total.Noise / fit.Scale, 2) + habit.NoiseVariance / model.PulseCount);
        double jitter = habit.ShapeVariance * (model.Calibration.RowRotations / rowRotations / total.PulseCount + 1.0 / model.PulseCount);
        double excess = bins * fit.ResidualVariance / (fit.Scale * fit.Scale) - noise * (1 + 6 * Math.Sqrt(2.0 / bins)) - 10 * jitter;
        return Math.Sqrt(Math.Max(0, excess)) / TensorPrimitives.Norm<double>(habit.Profile);
    }
}
