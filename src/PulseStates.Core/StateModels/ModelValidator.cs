using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels;

/// <summary>Checks that the parts of a model file fit together, before any of its numbers is used as an index.</summary>
internal static class ModelValidator
{
    private const double Largest = 1e30;
    private const int MostDescriptors = 1 << 12;

    /// <summary>A clause that names the first fault, or null.</summary>
    public static string? FindFault(ModelFile.Content model)
    {
        int bins = model.Template.Length;
        StateCalibration calibration = model.Calibration;
        DescriptorBank bank = calibration.Bank;
        bool IsProfile(double[] values) => values.Length == bins && AreNumbers(values);
        bool IsWindow(int[]? span) => span is [>= 0 and var start, > 0 and var length] && start < bins && length <= bins;
        (string Part, Func<bool> IsSound)[] checks =
        [
            ("template", () => bins >= 8 && IsProfile(model.Template) && model.Template.Max() > Math.Max(0, model.Template.Min()) && model.TemplateTurn >= 0 && model.TemplateTurn < bins),
            ("windows", () => IsWindow(model.Main) && model.Main[0] + model.Main[1] <= bins && IsWindow(model.OffPulse) && model.Components.All(IsWindow)),
            ("figures", () => AreSizes(model.ScatterRatio, model.ScatterRatioError, model.ReferenceError, model.Frequency, model.Bandwidth, model.Period)
                && model.Period > 0 && model.PulseCount > 0 && model.Warnings.All(warning => warning is not null)),
            ("states", () => model.States.Length > 0 && model.States.All(state => state is { Fraction: >= 0 and <= 1 } && IsProfile(state.Template))),
            ("regions", () => calibration.Regions.Length == model.States.Length && calibration.Regions.All(region =>
                region is { Centre.Length: StateClassifier.FeatureCount, Precision.Length: StateClassifier.FeatureCount } && AreNumbers([.. region.Centre, .. region.Precision, region.Cost]))),
            ("scales", () => bank.Scales.All(scale => scale is { Sigma: >= 1, NoiseVariance: > 0 and < Largest } && scale.Sigma <= bins
                && scale.Bins.All(bin => bin >= 0 && bin < bins) && scale.GateSamples.All(sample => sample >= 0 && sample < scale.Bins.Length)
                && scale.GateThresholds.Length == scale.GateSamples.Length && scale.GateThresholds.All(threshold => threshold is > 0 and < Largest))),
            ("state gates", () => bank.Count() <= MostDescriptors && (bank.Scales.Length > 0 || bank.StateGates.Length + calibration.Levels.Length == 0)
                && bank.StateGates.All(gate => gate is { Softness: > 0 } && IsProfile(gate.Direction) && IsProfile(gate.Slope) && AreNumbers(gate.Threshold, gate.Softness))),
            ("levels", () => (calibration.Levels.Length == 0) == (model.Kind == StateModelKind.Conventional)
                && calibration.Levels.All(level => level is { Noise: > 0 and < Largest } && Fit(level.Linear, bank.LinearCount()) && Fit(level.States, bank.Count()))
                && calibration.Levels.Zip(calibration.Levels.Skip(1)).All(pair => pair.Second.Noise > pair.First.Noise)),
            ("habit", () => IsProfile(calibration.Habit.Profile) && AreSizes(calibration.Habit.NoiseVariance, calibration.Habit.ShapeVariance, calibration.Habit.FluxDeviation)),
            ("calibration", () => calibration is { StretchLength: >= 2 and <= Stretches.MostRows, RowRotations: > 0, SlopeResponse: > 0 }
                && AreSizes(calibration.RowRotations, calibration.SlopeResponse, calibration.ConventionalError) && AreNumbers(calibration.PaperResponse, calibration.StretchBias)),
        ];
        return checks.FirstOrDefault(check => !check.IsSound()).Part is { } part ? $"a length or a value in its {part} does not fit the rest" : null;
    }

    private static bool Fit(DescriptorWeights? weights, int count) =>
        weights is null || (weights.Values.Length == count && AreNumbers([.. weights.Values, weights.Mean]) && AreSizes(weights.CalibrationError));

    private static bool AreNumbers(params double[] values) => values.All(value => Math.Abs(value) < Largest);

    private static bool AreSizes(params double[] values) => values.All(value => value is >= 0 and < Largest);
}
