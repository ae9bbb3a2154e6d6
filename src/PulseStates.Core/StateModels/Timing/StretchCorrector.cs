using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Finds the shift at which a stretch's pulses, weighted by the model, are on time. An instance serves one thread.</summary>
/// <param name="usesStates">False to use no more than linear weights.</param>
internal sealed class StretchCorrector(PulseStateModel model, bool usesStates, int capacity) : IDisposable
{
    /// <summary>The flux of fewer rows is too rough to set gates by.</summary>
    public const int LeastRowsForStates = 16;

    private const int MostSteps = 6;

    /// <summary>The part of a short stretch's bias that may be left after it has been taken out.</summary>
    private const double BiasError = 0.3;

    private readonly StateCalibration _calibration = model.Calibration;
    private readonly double[] _template = model.Windows.UnitTemplate();
    private readonly PulseDescriber _describer = PulseDescriber.Of(model.Calibration.Bank, model.BinCount);
    private readonly float[] _offsets = new float[capacity];

    /// <summary>[row]: its part in the correction, in bins. Their weighted mean is the correction.</summary>
    public float[] Corrections { get; } = new float[capacity];

    /// <summary>Sets Corrections, and returns their calibration error; null if the stretch could not be corrected.</summary>
    /// <param name="weights">[row], with a sum of 1.</param>
    /// <param name="shift">The conventional one.</param>
    /// <param name="rowRatio">Rotations in a row over those in a training row.</param>
    public double? Correct(ReadOnlySpan<float> pulses, ReadOnlySpan<float> weights, double shift, double scale, double binVariance, double rowRatio)
    {
        int rows = weights.Length, live = rows - weights.Count(0f);
        SmoothingScale[] scales = _calibration.Bank.Scales;
        double[] variances = NoiseMeter.Measure(scales.Select(smoothing => smoothing.Sigma), model.Windows.OffPulse, pulses, weights, binVariance);
        double noise = scale * Math.Sqrt(rowRatio * variances.Zip(scales, (own, smoothing) => own / smoothing.NoiseVariance).Average());
        bool withStates = usesStates && live >= LeastRowsForStates;
        Blend[] blends = BlendsAt(noise, withStates);
        double corrected = blends.Sum(blend => blend.Share), trial = shift;
        for (int step = 0; step < MostSteps && corrected > 0; step++)
        {
            Evaluate(pulses, rows, blends, new PulseReading(new Probe(_calibration.Bank, _template, trial), scale, variances, 0));
            double move = Rows.Dot(weights, _offsets), squares = 0;
            for (int row = 0; row < rows; row++)
            {
                squares += Math.Pow(weights[row] * (_offsets[row] - move), 2);
            }

            // A response that is a little off matters only when the step is long beside the error.
            trial += move;
            if (!(Math.Abs(trial - shift) < 2 * scales[^1].Sigma))
            {
                break;
            }

            if (Math.Abs(move) <= Math.Max(2 * Math.Sqrt(squares), 1e-3 * scales[0].Sigma) || rows < LeastRowsForStates)
            {
                Span<float> corrections = Corrections.AsSpan(0, rows);
                double bias = withStates ? corrected * _calibration.StretchBias * (1.0 / live - 1.0 / _calibration.StretchLength) : 0;
                TensorPrimitives.Add(corrections, (float)(trial - shift - bias) - Rows.Dot(weights, corrections), corrections);
                return blends.Sum(blend => blend.Share * blend.Weights.CalibrationError) + (1 - corrected) * _calibration.ConventionalError + BiasError * Math.Abs(bias);
            }
        }

        return null;
    }

    public void Dispose() => _describer.Dispose();

    /// <summary>The levels that serve this noise. What their shares lack of 1 is conventional, so the answer never jumps.</summary>
    private Blend[] BlendsAt(double noise, bool withStates)
    {
        NoiseLevel[] levels = _calibration.Levels;
        int first = Array.FindIndex(levels, level => noise < level.Noise * BankLayout.BlendTo);
        if (first < 0)
        {
            return [];
        }

        double next = Math.Max(0, (noise / levels[first].Noise - BankLayout.BlendFrom) / (BankLayout.BlendTo - BankLayout.BlendFrom));
        return [.. levels.Skip(first).Zip([1 - next, next], (level, share) => (level.Noise, Weights: (withStates ? level.States : null) ?? level.Linear, Share: share))
            .Where(blend => blend is { Weights: not null, Share: > 0 })
            .Select(blend => new Blend(blend.Noise, blend.Weights!, blend.Share))];
    }

    private void Evaluate(ReadOnlySpan<float> pulses, int rows, Blend[] blends, PulseReading reading)
    {
        for (int first = 0; first < rows; first += PulseDescriber.Capacity)
        {
            int count = Math.Min(PulseDescriber.Capacity, rows - first);
            Span<float> corrections = Corrections.AsSpan(first, count), offsets = _offsets.AsSpan(first, count);
            corrections.Fill((float)-blends.Sum(blend => blend.Share * blend.Weights.Mean));
            foreach (Blend blend in blends)
            {
                _describer.Describe(pulses.Slice(first * model.BinCount, count * model.BinCount), reading with { Level = blend.Noise });
                for (int descriptor = 0; descriptor < blend.Weights.Values.Length; descriptor++)
                {
                    double conventional = descriptor == BankLayout.Slope ? 1 / _calibration.SlopeResponse : 0;
                    Rows.Add(corrections, _describer.Row(descriptor, count), (float)(blend.Share * (blend.Weights.Values[descriptor] - conventional)));
                }
            }

            corrections.CopyTo(offsets);
            Rows.Add(offsets, _describer.Row(BankLayout.Slope, count), (float)(1 / _calibration.SlopeResponse));
        }
    }

    private readonly record struct Blend(double Noise, DescriptorWeights Weights, double Share);
}
