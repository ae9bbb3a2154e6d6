using MathNet.Numerics;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training;

/// <summary>Some consecutive training rows.</summary>
/// <param name="Shift">Bins by which its pulses are taken to be later than the template.</param>
/// <param name="Scale">From its units to the model's.</param>
/// <param name="IsSeen">Whether it is bright enough to have a scale of its own.</param>
internal sealed record TrainingStretch(int First, int Count, ProfileSum Sum, double Shift, double Scale, bool IsSeen)
{
    /// <summary>The mean off-pulse variance of a row.</summary>
    public double BinVariance { get; init; }

    /// <summary>[scale].</summary>
    public double[] NoiseVariances { get; init; } = [];
}

/// <summary>The normalized pulses of one observation, aligned and scaled stretch by stretch as they will be when timed.</summary>
internal sealed class TrainingSet
{
    public TrainingSet(IPulseStack stack, PulseWindows windows, ProfileSum total, TemplateFit fit, RunContext context)
    {
        (Stack, Windows, Template) = (stack, windows, windows.UnitTemplate());
        double scale = 1 / (fit.Scale * windows.Template.Max());
        StretchLength = Description.Stretches.Length(fit.SignalToNoise(total.Noise) / Math.Sqrt(total.PulseCount), stack.BinCount);
        Sigmas = ScalesOf(total.Mean());
        var bounds = new List<(int First, int Count)>();
        for (int first = 0; first < stack.PulseCount; first += bounds[^1].Count)
        {
            bounds.Add((first, Description.Stretches.End(first, StretchLength, stack.PulseCount) - first));
        }

        var stretches = new TrainingStretch[bounds.Count];
        var buffers = new float[Workers.Count][];
        Workers.For(bounds.Count, buffers.Length, context, (i, worker) =>
            stretches[i] = Measure(bounds[i].First, bounds[i].Count, buffers[worker] ??= NewBuffer(), fit.Shift, scale));
        Stretches = Align([.. stretches.Where(stretch => stretch.Sum.PulseCount > 0)], fit.Shift);
    }

    public IPulseStack Stack { get; }

    public PulseWindows Windows { get; }

    /// <summary>In the model's units.</summary>
    public double[] Template { get; }

    public int StretchLength { get; }

    /// <summary>The smoothing scales in bins, in octaves from a third of the pulse's width.</summary>
    public double[] Sigmas { get; }

    public TrainingStretch[] Stretches { get; }

    /// <summary>Room for any stretch.</summary>
    public float[] NewBuffer() => new float[Math.Min(Stack.PulseCount, StretchLength * 3 / 2) * Stack.BinCount];

    public Span<float> Read(int first, int count, float[] buffer)
    {
        Span<float> rows = buffer.AsSpan(0, count * Stack.BinCount);
        Stack.Read(first, rows);
        return rows;
    }

    private static double[] ScalesOf(double[] profile)
    {
        double[] smooth = GaussianComponents.Fit(profile).Template;
        TemplateFit self = TemplateFit.Of(smooth, smooth);
        double width = self.SlopeNorm > 0 ? self.Norm / self.SlopeNorm / Math.Sqrt(2) : 1, sigma = Math.Max(1, Math.Min(width / 3, profile.Length / 64.0));
        return [.. Enumerable.Range(0, 4).Select(octave => Math.Round(sigma, 2) * (1 << octave)).Where((scale, octave) => octave == 0 || scale <= profile.Length / 10.0)];
    }

    /// <summary>
    /// All stretches share the whole's shift, so that the offset of a mode of emission stays there to be learned. Only a steady
    /// drift, as from a wrong period, is followed. One step in the middle would explain three quarters of the variance.
    /// </summary>
    private static TrainingStretch[] Align(TrainingStretch[] stretches, double shift)
    {
        TrainingStretch[] seen = [.. stretches.Where(stretch => stretch.IsSeen)];
        double[] rows = Array.ConvertAll(seen, Middle), shifts = Array.ConvertAll(seen, stretch => stretch.Shift);
        var (intercept, slope) = seen.Length >= 6 ? Fit.Line(rows, shifts) : (0, 0);
        bool drifts = seen.Length >= 6 && GoodnessOfFit.CoefficientOfDetermination(rows.Select(row => intercept + slope * row), shifts) > 0.85;
        return Array.ConvertAll(stretches, stretch => stretch with { Shift = drifts ? Math.Round(intercept + slope * Middle(stretch), 2) : shift });
    }

    private static double Middle(TrainingStretch stretch) => stretch.First + stretch.Count / 2.0;

    private TrainingStretch Measure(int first, int count, float[] buffer, double wholeShift, double wholeScale)
    {
        int bins = Stack.BinCount;
        Span<float> rows = Read(first, count, buffer);
        var sum = new ProfileSum(bins);
        double variance = 0;
        for (int row = 0; row < count; row++)
        {
            sum.Add(rows.Slice(row * bins, bins), Stack.Weights[first + row], Stack.Variances[first + row]);
            variance += (double)Stack.Weights[first + row] * Stack.Variances[first + row];
        }

        TemplateFit fit = TemplateFit.Of(sum.Mean(), Template);
        bool seen = fit.SignalToNoise(sum.Noise) >= Description.Stretches.LeastSignalToNoise;
        variance = sum.Weight > 0 ? variance / sum.Weight : 0;
        return new TrainingStretch(first, count, sum, seen ? fit.Shift : wholeShift, seen ? 1 / fit.Scale : wholeScale, seen)
        {
            BinVariance = variance,
            NoiseVariances = NoiseMeter.Measure(Sigmas, Windows.OffPulse, rows, Stack.Weights.AsSpan(first, count), variance),
        };
    }
}
