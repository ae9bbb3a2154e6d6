using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>What a model adds to a stretch's conventional shift, in bins.</summary>
/// <param name="Rows">[row]: its part in the correction. Their weighted mean is <paramref name="Mean"/>.</param>
/// <param name="ZeroPointError">How well the weights that were used are tied to the model's main weights.</param>
internal sealed record StretchCorrection(float[] Rows, double Mean, double ZeroPointError);

/// <summary>
/// Finds the shift θ at which a stretch's pulses, weighted by the model, are on time: Σ share·(w·φ(pulse, θ) − zero) =
/// 0. An instance serves one thread.
/// </summary>
/// <param name="rowRatio">Rotations in a row, over those in a training row.</param>
internal sealed class StretchCorrector(PulseStateModel model, double rowRatio) : IDisposable
{
    /// <summary>The flux of fewer rows is too rough to set soft steps by.</summary>
    public const int LeastRowsForStates = 16;

    private const int MostIterations = 6;

    /// <summary>The part of a short stretch's bias that may be left after it has been taken out.</summary>
    private const double BiasError = 0.3;

    private readonly StateCalibration _calibration = model.Calibration;
    private readonly SmoothingScale[] _scales = model.Calibration.Descriptors.IntensityScales();
    private readonly double[] _template = model.Windows.UnitTemplate();
    private readonly PulseDescriber _describer = PulseDescriber.Of(model.Calibration.Descriptors, model.BinCount);

    /// <summary>Whether rows may use the weights of soft steps, if the model has any.</summary>
    public static bool AllowsSteps(double rowRatio, int rows) =>
        ModelMatch.AreLikeRows(rowRatio) && rows >= LeastRowsForStates;

    /// <summary>Null if the stretch is too noisy for the model, or no solution lies near the start.</summary>
    /// <param name="conventional">From the template's fit to the stretch.</param>
    public StretchCorrection? Correct(PulseRows pulses, Placement conventional)
    {
        float[] shares = pulses.Shares();
        int liveRows = shares.Count(share => share != 0);
        bool allowsSteps = AllowsSteps(rowRatio, liveRows);
        IEnumerable<double> sigmas = _scales.Select(scale => scale.Sigma);
        double[] noiseVariances = NoiseMeter.Measure(sigmas, model.Windows.OffPulse, pulses);
        Blend[] blends = BlendsAt(RelativeNoise(noiseVariances, conventional.Scale), allowsSteps);
        if (blends.Length == 0 || Solve(pulses, shares, blends, conventional, noiseVariances) is not { } solution)
        {
            return null;
        }

        // The bias was measured with the main weights, and says nothing of those that stand in for them.
        double blended = blends.Sum(blend => blend.Share);
        double bias = allowsSteps ? blended * ShortStretchBias(liveRows) : 0;
        double correction = solution.Shift - conventional.Shift - bias;

        // The rows were read one step before the solution, so they are moved to have the correction as their mean.
        float[] rows = solution.Corrections;
        TensorPrimitives.Add(rows, (float)correction - Rows.Dot(shares, rows), rows);

        double weightsError = blends.Sum(blend => blend.Share * blend.Weights.ZeroPointError);
        double conventionalError = (1 - blended) * _calibration.ConventionalError;
        double zeroPointError = weightsError + conventionalError + BiasError * Math.Abs(bias);
        return new StretchCorrection(rows, correction, zeroPointError);
    }

    public void Dispose() => _describer.Dispose();

    /// <summary>The standard error of the weighted mean of independent values.</summary>
    private static double ErrorOfMean(float[] shares, float[] values, double mean)
    {
        double squares = 0;
        for (int row = 0; row < values.Length; row++)
        {
            squares += Math.Pow(shares[row] * (values[row] - mean), 2);
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Beside the pulse, over the training noise, for a row as long as the training rows.</summary>
    private double RelativeNoise(double[] noiseVariances, double scale)
    {
        IEnumerable<double> training = _scales.Select(smoothing => smoothing.NoiseVariance);
        return scale * Math.Sqrt(rowRatio) * NoiseMeter.Ratio(noiseVariances, training);
    }

    /// <summary>In bins, counted from that of a stretch of the usual length.</summary>
    private double ShortStretchBias(int rows) =>
        _calibration.StretchBias * (1.0 / rows - 1.0 / _calibration.StretchLength);

    /// <summary>
    /// The levels that serve this noise. What their shares lack of 1 is conventional, so the answer never jumps.
    /// </summary>
    private Blend[] BlendsAt(double noise, bool allowsSteps)
    {
        NoiseLevel[] levels = _calibration.Levels;
        int first = Array.FindIndex(levels, level => noise < level.Noise * DescriptorLayout.BlendTo);
        if (first < 0)
        {
            return [];
        }

        double pastFirst = noise / levels[first].Noise - DescriptorLayout.BlendFrom;
        double nextShare = Math.Max(0, pastFirst / (DescriptorLayout.BlendTo - DescriptorLayout.BlendFrom));
        var blends = new List<Blend>();
        foreach (var (level, share) in levels.Skip(first).Zip([1 - nextShare, nextShare]))
        {
            DescriptorWeights? weights = allowsSteps ? level.States ?? level.Linear : level.Linear;
            if (weights is not null && share > 0)
            {
                blends.Add(new Blend(level.Noise, weights, share));
            }
        }

        return [.. blends];
    }

    /// <summary>Newton's method. The weights follow a shift one for one, so a step is the rows' mean offset.</summary>
    private Solution? Solve(PulseRows pulses, float[] shares, Blend[] blends, Placement start, double[] noiseVariances)
    {
        float[] corrections = new float[pulses.Count];
        float[] offsets = new float[pulses.Count];
        double shift = start.Shift;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var filters = new DescriptorFilters(_calibration.Descriptors, _template, shift);
            var reading = new PulseReading(filters, start.Scale, noiseVariances, Level: 0);
            Read(pulses, blends, reading, corrections, offsets);
            double step = Rows.Dot(shares, offsets);
            shift += step;
            if (!(Math.Abs(shift - start.Shift) < 2 * _scales[^1].Sigma))
            {
                return null;
            }

            // A response that is a little off matters only when the step is long beside the error.
            double tolerance = Math.Max(2 * ErrorOfMean(shares, offsets, step), 1e-3 * _scales[0].Sigma);
            if (Math.Abs(step) <= tolerance || pulses.Count < LeastRowsForStates)
            {
                return new Solution(shift, corrections);
            }
        }

        return null;
    }

    /// <summary>
    /// Sets each row's offset by the model, w·φ − zero, and its correction: that offset less the conventional one.
    /// </summary>
    private void Read(
        PulseRows pulses, Blend[] blends, PulseReading reading, Span<float> corrections, Span<float> offsets)
    {
        double conventionalWeight = 1 / _calibration.SlopeResponse;
        corrections.Fill((float)-blends.Sum(blend => blend.Share * blend.Weights.Mean));
        for (int first = 0; first < pulses.Count; first += PulseDescriber.Capacity)
        {
            int count = Math.Min(PulseDescriber.Capacity, pulses.Count - first);
            Span<float> some = corrections.Slice(first, count);
            foreach (Blend blend in blends)
            {
                _describer.Describe(pulses.Slice(first, count), reading with { Level = blend.Noise });
                for (int descriptor = 0; descriptor < blend.Weights.Values.Length; descriptor++)
                {
                    double conventional = descriptor == DescriptorLayout.Slope ? conventionalWeight : 0;
                    double weight = blend.Weights.Values[descriptor] - conventional;
                    Rows.Add(some, _describer.Row(descriptor, count), (float)(blend.Share * weight));
                }
            }

            some.CopyTo(offsets[first..]);
            Rows.Add(offsets[first..], _describer.Row(DescriptorLayout.Slope, count), (float)conventionalWeight);
        }
    }

    private readonly record struct Blend(double Noise, DescriptorWeights Weights, double Share);

    private sealed record Solution(double Shift, float[] Corrections);
}
