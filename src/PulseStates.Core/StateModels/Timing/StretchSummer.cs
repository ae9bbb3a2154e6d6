using System.Numerics.Tensors;
using PulseStates.Core.Features;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.Timing;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Gathers pulses into stretches, and aligns, scales, classifies and corrects each as it closes. Only sums remain.</summary>
internal sealed class StretchSummer : IDisposable
{
    private readonly PulseStateModel _model;
    private readonly double[] _template;
    private readonly int _rowCount, _bins;
    private readonly double _rowRatio;

    /// <summary>A few single pulses would be weighted by their own flux, which is a bias that adds up over pieces.</summary>
    private readonly int _leastRows;
    private readonly PulseBatch _stretch;
    private readonly FeatureMeter _meter;
    private readonly FeatureRow[] _features;
    private readonly StateClassifier _classifier;
    private readonly StretchCorrector _corrector;

    /// <summary>The last alignment, which a stretch too faint to have its own is classified by.</summary>
    private (double Shift, double Scale) _last;

    /// <param name="scale">The first guess at the factor from the pulses' units to the model's.</param>
    public StretchSummer(PulseStateModel model, ObservationHeader header, bool normalized, double scale)
    {
        (_model, _template, _rowCount, _bins, _last) = (model, model.Windows.UnitTemplate(), header.PulseCount, header.BinCount, (0, normalized ? 1 / model.Windows.Template.Max() : scale));
        int capacity = Math.Min(_rowCount, model.Calibration.StretchLength * 3 / 2);
        (_stretch, _features, _meter) = (new PulseBatch(capacity, _bins, normalized), new FeatureRow[capacity], FeatureMeter.Of(model.Windows));
        (_classifier, _corrector) = (new StateClassifier(model.Calibration.Regions), new StretchCorrector(model, ModelMatch.HasLikeRows(model, header), capacity));
        _rowRatio = Stretches.RowRotations(header) / model.Calibration.RowRotations;
        _leastRows = header.IsSinglePulse ? StretchCorrector.LeastRowsForStates : 1;
        Conventional = new ConventionalSums(_rowCount, _bins);
        (States, Corrections) = (Array.ConvertAll(model.States, _ => new ProfileSum(_bins)), new (double, double)[Conventional.BlockCount]);
    }

    public ConventionalSums Conventional { get; }

    public ProfileSum[] States { get; }

    /// <summary>[block]: Σ signal·correction.</summary>
    public (double Calibrated, double Paper)[] Corrections { get; }

    public StretchTally Tally { get; private set; }

    public void Add(PulseBatch batch)
    {
        Conventional.Add(batch);
        for (int row = 0; row < batch.PulseCount; row++)
        {
            _stretch.Append(batch, row);
            if (_stretch.FirstPulse + _stretch.PulseCount == Stretches.End(_stretch.FirstPulse, _model.Calibration.StretchLength, _rowCount))
            {
                Close();
                (_stretch.FirstPulse, _stretch.PulseCount) = (_stretch.FirstPulse + _stretch.PulseCount, 0);
            }
        }
    }

    public void Dispose()
    {
        Conventional.Dispose();
        _stretch.Dispose();
        _corrector.Dispose();
    }

    private void Close()
    {
        // A normalized row counts by the signal that it has in the plain profile, which is what the correction is for.
        int rows = _stretch.PulseCount;
        var sum = new ProfileSum(_bins);
        float[] weights = new float[rows];
        for (int row = 0; row < rows; row++)
        {
            weights[row] = _stretch.Weights[row] / _stretch.Scales[row];
            sum.Add(_stretch.NormalizedRow(row), weights[row], _stretch.NormalizedVariances[row]);
        }

        if (sum.PulseCount == 0)
        {
            return;
        }

        TensorPrimitives.Divide(weights, (float)sum.Weight, weights);
        TemplateFit fit = TemplateFit.Of(sum.Mean(), _template);
        bool seen = fit.SignalToNoise(sum.Noise) >= Stretches.LeastSignalToNoise;
        (double shift, double scale) = _last = seen ? (fit.Shift, 1 / fit.Scale) : _last;
        ReadOnlySpan<float> pulses = _stretch.Normalized.AsSpan(0, rows * _bins);
        double variance = Rows.Dot(weights, _stretch.NormalizedVariances), signal = sum.Weight * Math.Max(0, fit.Scale);
        bool hasWeights = _model.Calibration.Levels.Length > 0;
        double? error = seen && hasWeights && sum.PulseCount >= _leastRows ? _corrector.Correct(pulses, weights, shift, scale, variance, _rowRatio) : null;

        _meter.Measure(pulses, _features.AsSpan(0, rows));
        float[][] paper = StateClassifier.PaperFilters(_model.States, shift), common = new Probe(new DescriptorBank([], []), _template, shift).Projections;
        double deviation = 0, follows = _model.Calibration.PaperResponse / _model.Calibration.SlopeResponse;
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<float> pulse = _stretch.NormalizedRow(row);
            int state = _classifier.Classify(_features[row], shift, scale);
            States[state].Add(_stretch.PlainRow(row), _stretch.Weights[row], _stretch.PlainVariances[row]);
            ref var block = ref Corrections[Conventional.BlockOf(_stretch.FirstPulse + row)];
            block.Calibrated += error is null ? 0 : signal * weights[row] * _corrector.Corrections[row];
            block.Paper += sum.Weight * weights[row] * (Rows.Dot(paper[state], pulse) - follows * Rows.Dot(common[BankLayout.Slope], pulse));
            deviation += weights[row] * Math.Abs(scale * Rows.Dot(common[BankLayout.Flux], pulse) - 1);
        }

        PulseHabit habit = _model.Calibration.Habit;
        double noise = variance * scale * scale, addedFluxVariance = (noise - habit.NoiseVariance) / (fit.Norm * fit.Norm);
        double expected = Math.Sqrt(Math.Max(Math.Pow(habit.FluxDeviation, 2) + 2 / Math.PI * addedFluxVariance, 2 / Math.PI * noise / (fit.Norm * fit.Norm)));
        Tally += new StretchTally(
            signal,
            signal * (error ?? _model.Calibration.ConventionalError),
            signal * Math.Sqrt((noise * _rowRatio + 1e-12) / (habit.NoiseVariance + 1e-12)),
            signal * deviation,
            signal * expected,
            error is null && hasWeights ? sum.PulseCount : 0);
    }
}
