using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels;

/// <summary>
/// Checks that the parts of a model file fit together, before any of its numbers is used as an index.
/// </summary>
internal sealed class ModelValidator
{
    private const double Largest = 1e30;
    private const int MostDescriptors = 1 << 12;

    private readonly ModelFile.Content _model;
    private readonly StateCalibration _calibration;
    private readonly DescriptorSet _descriptors;
    private readonly int _bins;

    private ModelValidator(ModelFile.Content model)
    {
        _model = model;
        _calibration = model.Calibration;
        _descriptors = model.Calibration.Descriptors;
        _bins = model.Template.Length;
    }

    /// <summary>A clause that names the first fault, or null.</summary>
    public static string? FindFault(ModelFile.Content model)
    {
        var validator = new ModelValidator(model);
        (string Part, Func<bool> IsSound)[] checks =
        [
            ("template", validator.HasTemplate),
            ("windows", validator.HasWindows),
            ("figures", validator.HasFigures),
            ("states", validator.HasStates),
            ("regions", validator.HasRegions),
            ("scales", validator.HasScales),
            ("state gates", validator.HasProjections),
            ("levels", validator.HasLevels),
            ("habit", validator.HasTrainingStatistics),
            ("calibration", validator.HasCalibration),
            ("errors", validator.HasErrorPrior),
            ("shape modes", validator.HasShapeModes),
            ("portrait", validator.HasPortrait),
        ];
        string? part = checks.FirstOrDefault(check => !check.IsSound()).Part;
        return part is null ? null : $"a length or a value in its {part} does not fit the rest";
    }

    private static bool AreNumbers(params double[] values) => values.All(value => Math.Abs(value) < Largest);

    private static bool AreSizes(params double[] values) => values.All(value => value is >= 0 and < Largest);

    private static bool Fit(DescriptorWeights? weights, int count) => weights is null
        || (weights.Values.Length == count
            && AreNumbers([.. weights.Values, weights.Mean])
            && AreSizes(weights.ZeroPointError));

    private bool IsProfile(double[]? values) => values?.Length == _bins && AreNumbers(values);

    private bool IsBin(int bin) => bin >= 0 && bin < _bins;

    private bool IsWindow(int[]? span) => span is [var start, > 0 and var length] && IsBin(start) && length <= _bins;

    private bool HasTemplate() => _bins >= 8
        && IsProfile(_model.Template)
        && _model.Template.Max() > Math.Max(0, _model.Template.Min())
        && IsBin(_model.TemplateTurn);

    private bool HasWindows() =>
        IsWindow(_model.Main)
        && _model.Main.Sum() <= _bins
        && IsWindow(_model.OffPulse)
        && _model.Components.All(IsWindow);

    private bool HasFigures() => _model is { Period: > 0, PulseCount: > 0, ScatterRatio: > 1e-6 }
        && AreSizes(_model.ScatterRatio, _model.ScatterRatioError, _model.ReferenceError)
        && AreSizes(_model.Frequency, _model.Bandwidth, _model.Period)
        && _model.Warnings.All(warning => warning is not null);

    private bool HasStates() =>
        _model.States.Length > 0
        && _model.States.All(state => state is { Fraction: >= 0 and <= 1 } && IsProfile(state.Template));

    private bool HasRegions()
    {
        static bool IsRegion(StateRegion? region) =>
            region is { Centre.Length: StateClassifier.FeatureCount, Precision.Length: StateClassifier.FeatureCount }
            && AreNumbers([.. region.Centre, .. region.Precision, region.Cost]);

        return _calibration.Regions.Length == _model.States.Length && _calibration.Regions.All(IsRegion);
    }

    private bool HasScales()
    {
        int stokesCount = _descriptors.PolarizedSlope is null ? 1 : 4;
        bool IsScale(SmoothingScale? scale) => scale is { Sigma: >= 1, NoiseVariance: > 0 and < Largest, Stokes: >= 0 }
            && scale.Sigma <= _bins
            && scale.Stokes < stokesCount
            && scale.Bins.All(IsBin)
            && scale.StepSamples.All(sample => scale.Stokes == 0 && sample >= 0 && sample < scale.Bins.Length)
            && scale.StepThresholds.Length == scale.StepSamples.Length
            && scale.StepThresholds.All(threshold => threshold is > 0 and < Largest);

        SmoothingScale[] scales = _descriptors.Scales;
        return scales.All(IsScale) && scales.Zip(scales.Skip(1)).All(pair => pair.First.Stokes <= pair.Second.Stokes);
    }

    private bool HasProjections()
    {
        bool IsStep(ProjectionStep? step) =>
            step is { Softness: > 0 }
            && IsProfile(step.Direction)
            && IsProfile(step.Slope)
            && AreNumbers(step.Threshold, step.Softness);

        bool needsScales = _descriptors.ProjectionSteps.Length + _calibration.Levels.Length > 0;
        return _descriptors.Count() <= MostDescriptors
            && (_descriptors.IntensityScales().Length > 0 || !needsScales)
            && _descriptors.ProjectionSteps.All(IsStep)
            && (_descriptors.Filters ?? []).All(IsProfile);
    }

    private bool HasLevels()
    {
        bool IsLevel(NoiseLevel? level) =>
            level is { Noise: > 0 and < Largest }
            && Fit(level.Linear, _descriptors.LinearCount())
            && Fit(level.States, _descriptors.Count());

        NoiseLevel[] levels = _calibration.Levels;
        return (levels.Length == 0) == (_model.Kind == StateModelKind.Conventional)
            && levels.All(IsLevel)
            && levels.Zip(levels.Skip(1)).All(pair => pair.Second.Noise > pair.First.Noise);
    }

    private bool HasTrainingStatistics()
    {
        TrainingStatistics training = _calibration.Training;
        return IsProfile(training.Profile)
            && AreSizes(training.NoiseVariance, training.ShapeVariance, training.FluxDeviation);
    }

    private bool HasCalibration() =>
        _calibration is { StretchLength: >= 2 and <= Stretches.MostRows, RowRotations: > 0, SlopeResponse: > 0 }
        && AreSizes(_calibration.RowRotations, _calibration.SlopeResponse, _calibration.ConventionalError)
        && AreNumbers(_calibration.PaperResponse, _calibration.StretchBias)
        && _calibration.Campaign is null or { DayCount: > 0, PulsesPerDay: > 0, DayToDayShare: >= 0 and <= 1 };

    private bool HasErrorPrior() => _calibration.Errors is not { } prior
        || (AreSizes(prior.Jitter.Conventional, prior.Jitter.Linear, prior.Jitter.Main, prior.DayToDayError)
            && prior.Factors.All(factor => factor is { Rows: > 0, Factor: > 0 and < Largest })
            && prior.Factors.Zip(prior.Factors.Skip(1)).All(pair => pair.Second.Rows > pair.First.Rows));

    private bool HasShapeModes() => (_calibration.ShapeModes ?? []).All(mode =>
        mode is not null && IsProfile(mode.Filter) && AreSizes(mode.JitterVariance, mode.DayVariance, mode.Weight));

    private bool HasPortrait()
    {
        bool isPolarized = _calibration.Portrait is { Polarization: true };
        if (_descriptors.PolarizedSlope is { } slope && !(isPolarized && slope.Length == 4 && slope.All(IsProfile)))
        {
            return false;
        }

        if (_calibration.Portrait?.Template is not { } portrait)
        {
            return !isPolarized;
        }

        bool IsChannel(double[][]? stokes) => stokes?.Length == (isPolarized ? 4 : 1)
            && stokes.All(profile => profile is { Length: >= 4 } && profile.Length == portrait.BinCount)
            && stokes.All(profile => AreNumbers(profile));

        return portrait.Profiles is [[not null, ..], ..]
            && portrait.Frequencies.Length == portrait.Profiles.Length
            && AreSizes(portrait.Frequencies)
            && portrait.Profiles.All(IsChannel);
    }
}
