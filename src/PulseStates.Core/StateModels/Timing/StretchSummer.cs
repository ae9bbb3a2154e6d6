using PulseStates.Core.Features;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.Timing;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Aligns, corrects and classifies each stretch as it comes. Only sums remain.</summary>
internal sealed class StretchSummer : IDisposable
{
    private readonly PulseStateModel _model;
    private readonly double[] _template;
    private readonly ConventionalSums _conventional;
    private readonly double _rowRatio;
    private readonly int _leastRows;
    private readonly FeatureMeter _meter;
    private readonly StateClassifier _classifier;
    private readonly StretchCorrector _corrector;

    /// <summary>The last one found, which a stretch too faint to have its own is classified by.</summary>
    private Placement _placement;

    /// <param name="conventional">Whose blocks the corrections are summed in.</param>
    /// <param name="scale">The first guess at the factor from the pulses' units to the model's.</param>
    public StretchSummer(PulseStateModel model, ObservationHeader header, ConventionalSums conventional, double scale)
    {
        _model = model;
        _template = model.Windows.UnitTemplate();
        _conventional = conventional;
        _rowRatio = ModelMatch.RowRatio(model, header);
        _meter = FeatureMeter.Of(model.Windows);
        _classifier = new StateClassifier(model.Calibration.Regions);
        _corrector = new StretchCorrector(model, _rowRatio);
        _placement = new Placement(0, scale);

        // A model of format version 1 must give the times that it always gave, and it left a few single pulses alone.
        bool leavesFewAlone = header.IsSinglePulse && model.Calibration.Campaign is null;
        _leastRows = leavesFewAlone ? StretchCorrector.LeastRowsForStates : 1;

        States = Array.ConvertAll(model.States, _ => new ProfileSum(header.BinCount));
        Described = new ProfileSum(header.BinCount);
        Blocks = new BlockSum[conventional.BlockCount];
    }

    /// <summary>[state]: its pulses as observed.</summary>
    public ProfileSum[] States { get; }

    public ProfileSum Described { get; }

    /// <summary>
    /// [block]: its Rows, and Σ signal·correction by each weighting. Signal and Pull come from the whole's fit.
    /// </summary>
    public BlockSum[] Blocks { get; }

    public StretchDiagnostics Diagnostics { get; private set; }

    public void Add(Stretch stretch)
    {
        ProfileSum sum = stretch.Pulses.Sum();
        if (sum.PulseCount == 0)
        {
            return;
        }

        // Align and scale.
        TemplateFit fit = TemplateFit.Of(sum.Mean(), _template);
        bool isSeen = fit.SignalToNoise(sum.Noise) >= Stretches.LeastSignalToNoise;
        if (isSeen)
        {
            _placement = new Placement(stretch.Fit?.Shift ?? fit.Shift, 1 / fit.Scale);
        }

        // Correct.
        bool hasWeights = _model.Calibration.Levels.Length > 0;
        bool lacksPortrait = _model.Calibration.Portrait is not null && stretch.Fit is null;
        bool canCorrect = hasWeights && isSeen && !lacksPortrait && sum.PulseCount >= _leastRows;
        StretchCorrection? correction = canCorrect ? _corrector.Correct(stretch.Pulses, _placement) : null;
        double signal = sum.Weight * Math.Max(0, fit.Scale);
        AddCorrections(stretch, correction, signal);

        // Classify, for the paper's figures.
        var conventional = new DescriptorFilters(DescriptorLayout.Conventional, _template, _placement.Shift);
        int[] states = Classify(stretch.Pulses);
        AddStates(stretch, states, conventional);

        Described.Add(sum);
        double noiseVariance = stretch.Pulses.BinVariance() * _placement.Scale * _placement.Scale;
        Diagnostics += new StretchDiagnostics(
            signal,
            signal * (correction?.ZeroPointError ?? _model.Calibration.ConventionalError),
            signal * RelativeNoise(noiseVariance),
            signal * FluxDeviation(stretch.Pulses, conventional.Flux),
            signal * ExpectedFluxDeviation(noiseVariance, fit.Norm),
            UncorrectedRows: correction is null && hasWeights ? sum.PulseCount : 0);
    }

    public void Dispose() => _corrector.Dispose();

    private ref BlockSum BlockOf(Stretch stretch, int row) => ref Blocks[_conventional.BlockOf(stretch.FirstRow + row)];

    /// <summary>A row's correction counts by its share of the stretch's signal.</summary>
    private void AddCorrections(Stretch stretch, StretchCorrection? correction, double signal)
    {
        float[] shares = stretch.Pulses.Shares();
        for (int row = 0; row < shares.Length; row++)
        {
            double calibrated = signal * shares[row] * (correction?.Rows[row] ?? 0);
            BlockOf(stretch, row) += new BlockSum { Rows = stretch.HasData(row) ? 1 : 0, Calibrated = calibrated };
        }
    }

    /// <summary>[row]: its state.</summary>
    private int[] Classify(PulseRows pulses)
    {
        var features = new FeatureRow[pulses.Count];
        _meter.Measure(pulses.Intensity, features);
        return Array.ConvertAll(features, row => _classifier.Classify(row, _placement));
    }

    private void AddStates(Stretch stretch, int[] states, DescriptorFilters conventional)
    {
        float[][] paperFilters = StateClassifier.PaperFilters(_model.States, _placement.Shift);

        // The part of the conventional offset that the paper's weights follow.
        double followed = _model.Calibration.PaperResponse / _model.Calibration.SlopeResponse;
        PulseRows observed = stretch.Observed;
        for (int row = 0; row < states.Length; row++)
        {
            States[states[row]].Add(observed.Pulse(row), observed.Weights.Span[row], observed.Variances.Span[row]);
            ReadOnlySpan<float> pulse = stretch.Pulses.Pulse(row);
            double paperOffset = Rows.Dot(paperFilters[states[row]], pulse);
            double correction = paperOffset - followed * Rows.Dot(conventional.Slope[0], pulse);
            BlockOf(stretch, row) += new BlockSum { Paper = stretch.Pulses.Weights.Span[row] * correction };
        }
    }

    /// <summary>Over the training noise, for a row as long as the training rows. A simulation may have none.</summary>
    private double RelativeNoise(double noiseVariance) =>
        Math.Sqrt((noiseVariance * _rowRatio + 1e-12) / (_model.Calibration.Training.NoiseVariance + 1e-12));

    /// <summary>The mean of |flux − 1| over the rows.</summary>
    private double FluxDeviation(PulseRows pulses, float[] fluxFilter)
    {
        float[] shares = pulses.Shares();
        double deviation = 0;
        for (int row = 0; row < shares.Length; row++)
        {
            deviation += shares[row] * Math.Abs(_placement.Scale * Rows.Dot(fluxFilter, pulses.Pulse(row)) - 1);
        }

        return deviation;
    }

    /// <summary>
    /// The training pulses' own, at this noise. A Gaussian of variance σ² has a mean |x| of √(2σ²/π).
    /// </summary>
    private double ExpectedFluxDeviation(double noiseVariance, double templateNorm)
    {
        TrainingStatistics training = _model.Calibration.Training;
        double perVariance = 2 / Math.PI / (templateNorm * templateNorm);
        double addedVariance = perVariance * (noiseVariance - training.NoiseVariance);
        double withThisNoise = training.FluxDeviation * training.FluxDeviation + addedVariance;
        return Math.Sqrt(Math.Max(withThisNoise, perVariance * noiseVariance));
    }
}
