using MathNet.Numerics;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training.Data;

/// <summary>Some consecutive training rows of one day.</summary>
/// <param name="IsSeen">Whether it is bright enough to have a scale of its own.</param>
internal sealed record TrainingStretch(StretchSpan Span, ProfileSum Sum, Placement Placement, bool IsSeen)
{
    public int Day => Span.Day;

    public int First => Span.First;

    public int Count => Span.Count;

    public double Shift => Placement.Shift;

    public double Scale => Placement.Scale;

    /// <summary>[bin]: the rows' mean with random signs.</summary>
    public double[] MeanError { get; init; } = [];

    /// <summary>The mean off-pulse variance of a row, in its own units.</summary>
    public double BinVariance { get; init; }

    /// <summary>[scale], in its own units.</summary>
    public double[] NoiseVariances { get; init; } = [];

    /// <summary>In bins²: the mean square of a row's conventional offset.</summary>
    public double OffsetVariance { get; init; }

    /// <summary>
    /// From a row's stored weight to its weight in training. Within a day rows count by their signal, as in
    /// conventional timing; days count by their precision, as in a timing fit, whatever their units.
    /// </summary>
    public double WeightFactor { get; init; }
}

/// <summary>The training rows, aligned day by day and scaled stretch by stretch, as they will be when timed.</summary>
internal sealed class TrainingSet
{
    /// <summary>Of the typical day's weight. A day may scatter little by luck.</summary>
    private const double HeaviestDay = 1.5;

    public TrainingSet(TrainingRows rows, RunContext context)
    {
        Rows = rows;
        Template = rows.Windows.UnitTemplate();
        TrainingStretch[] all = [.. ForEach(rows.Spans, Place, context)];
        TrainingStretch[] placed = Array.FindAll(all, stretch => stretch.Sum.PulseCount > 0);
        TrainingStretch[] aligned = [.. placed.GroupBy(stretch => stretch.Day).SelectMany(day => AlignDay([.. day]))];
        double[] mean = MeanOver(aligned, stretch => stretch.Sum.Mean());
        Harmonics = new MeasuredHarmonics(mean, MeanOver(aligned, stretch => stretch.MeanError));
        Profile = Harmonics.Of(GaussianComponents.Fit(mean).Template);
        TemplateFit self = TemplateFit.Of(Profile, Profile);
        PulseWidth = self.SlopeNorm > 0 ? self.PulseWidth : 1;
        Sigmas = SmoothingScales(PulseWidth, rows.BinCount);
        Stretches = WeighDays(ForEach(aligned, MeasureNoise, context));
    }

    public TrainingRows Rows { get; }

    public PulseWindows Windows => Rows.Windows;

    /// <summary>In the model's units.</summary>
    public double[] Template { get; }

    public MeasuredHarmonics Harmonics { get; }

    /// <summary>A smooth copy of the mean pulse, in the same units and at the template's phase.</summary>
    public double[] Profile { get; }

    /// <summary>In bins: the σ of a Gaussian as sharp as that.</summary>
    public double PulseWidth { get; }

    /// <summary>The smoothing scales in bins, in octaves from a third of the pulse's width.</summary>
    public double[] Sigmas { get; }

    /// <summary>In order of day and time.</summary>
    public TrainingStretch[] Stretches { get; }

    public PulseRows Read(TrainingStretch stretch, float[][] buffer) => Rows.Read(stretch.First, stretch.Count, buffer);

    /// <summary>[row]: its weight in training.</summary>
    public static float[] WeightsOf(TrainingStretch stretch, PulseRows pulses) =>
        Array.ConvertAll(pulses.Weights.ToArray(), weight => (float)(weight * stretch.WeightFactor));

    private static double[] SmoothingScales(double pulseWidth, int bins)
    {
        double finest = Math.Round(Math.Max(1, Math.Min(pulseWidth / 3, bins / 64.0)), 2);
        IEnumerable<double> octaves = Enumerable.Range(0, 4).Select(octave => finest * (1 << octave));
        return [.. octaves.Where(sigma => sigma == finest || sigma <= bins / 10.0)];
    }

    /// <summary>
    /// A steady drift, as from a wrong period, in bins at each row; null if there is none. One step in the middle would
    /// explain three quarters of the variance, and is a change of mode.
    /// </summary>
    private static Func<double, double>? Drift(TrainingStretch[] day)
    {
        TrainingStretch[] seen = Array.FindAll(day, stretch => stretch.IsSeen);
        if (seen.Length < 6)
        {
            return null;
        }

        double[] rows = Array.ConvertAll(seen, Middle);
        double[] shifts = Array.ConvertAll(seen, stretch => stretch.Shift - stretch.Span.Delay);
        Func<double, double> line = Fit.LineFunc(rows, shifts);
        return GoodnessOfFit.CoefficientOfDetermination(rows.Select(line), shifts) > 0.85 ? line : null;
    }

    private static double[] MeanWithRandomSigns(PulseRows pulses, SeededRandom random)
    {
        double[] mean = new double[pulses.BinCount];
        float[] shares = pulses.Shares();
        for (int row = 0; row < pulses.Count; row++)
        {
            int sign = 2 * random.Next(2) - 1;
            Numerics.Rows.Accumulate(mean, pulses.Pulse(row), sign * shares[row]);
        }

        return mean;
    }

    private static double Middle(TrainingStretch stretch) => stretch.First + stretch.Count / 2.0;

    private static double Signal(TrainingStretch stretch) => stretch.Sum.Weight / stretch.Scale;

    private static TrainingStretch[] WeighDays(TrainingStretch[] stretches)
    {
        TrainingStretch[][] days = [.. stretches.GroupBy(stretch => stretch.Day).Select(day => day.ToArray())];
        double[] precisions = Array.ConvertAll(days, day =>
            1 / Math.Sqrt(1e-12 + day.Sum(stretch => Signal(stretch) * stretch.OffsetVariance) / day.Sum(Signal)));
        double typical = Robust.Median(precisions);

        var weighed = new List<TrainingStretch>();
        foreach (var (day, precision) in days.Zip(precisions))
        {
            double rowSignal = day.Sum(Signal) / day.Sum(stretch => stretch.Count);
            double dayWeight = Math.Min(precision / typical, HeaviestDay);
            double WeightFactor(TrainingStretch stretch) => dayWeight / (rowSignal * stretch.Scale);
            weighed.AddRange(day.Select(stretch => stretch with { WeightFactor = WeightFactor(stretch) }));
        }

        return [.. weighed];
    }

    /// <summary>Each day counts by its rows, unless it is too faint to be placed.</summary>
    private double[] MeanOver(TrainingStretch[] stretches, Func<TrainingStretch, double[]> profile)
    {
        double[] sum = new double[Rows.BinCount];
        TrainingStretch[] seen = Array.FindAll(stretches, stretch => stretch.IsSeen);
        TrainingStretch[] used = seen.Length > 0 ? seen : stretches;
        double rows = used.Sum(stretch => stretch.Sum.PulseCount);
        foreach (TrainingStretch stretch in used)
        {
            double[] aligned = Fourier.Delay(profile(stretch), -stretch.Shift);
            sum = Vectors.Plus(sum, aligned, stretch.Scale * stretch.Sum.PulseCount / rows);
        }

        return sum;
    }

    private TrainingStretch[] ForEach<T>(T[] items, Func<T, float[][], TrainingStretch> measure, RunContext context)
    {
        var stretches = new TrainingStretch[items.Length];
        var buffers = new float[Workers.Count][][];
        Workers.For(items.Length, buffers.Length, context, (i, worker) =>
        {
            buffers[worker] ??= Rows.NewBuffer(intensityOnly: true);
            stretches[i] = measure(items[i], buffers[worker]);
        });
        return stretches;
    }

    private TrainingStretch Place(StretchSpan span, float[][] buffer)
    {
        PulseRows pulses = Rows.Read(span.First, span.Count, buffer);
        ProfileSum sum = pulses.Sum();
        TemplateFit fit = TemplateFit.Of(sum.Mean(), Template);
        bool isSeen = fit.SignalToNoise(sum.Noise) >= Description.Stretches.LeastSignalToNoise;
        return new TrainingStretch(span, sum, new Placement(fit.Shift, 1 / fit.Scale), isSeen)
        {
            MeanError = sum.PulseCount > 0 ? MeanWithRandomSigns(pulses, new SeededRandom(span.First)) : [],
        };
    }

    /// <summary>
    /// A day's stretches share its shift, so that the offset of a mode of emission stays there to be learned.
    /// </summary>
    private IEnumerable<TrainingStretch> AlignDay(TrainingStretch[] day)
    {
        var total = new ProfileSum(Rows.BinCount);
        Array.ForEach(day, stretch => total.Add(stretch.Sum, -stretch.Span.Delay));
        TemplateFit whole = TemplateFit.Of(total.Mean(), Template);
        Func<double, double>? drift = Drift(day);
        foreach (TrainingStretch stretch in whole.Scale > 0 ? day : [])
        {
            double shift = drift is null ? whole.Shift : Math.Round(drift(Middle(stretch)), 2);
            double scale = stretch.IsSeen ? stretch.Scale : 1 / whole.Scale;
            yield return stretch with { Placement = new Placement(shift + stretch.Span.Delay, scale) };
        }
    }

    private TrainingStretch MeasureNoise(TrainingStretch stretch, float[][] buffer)
    {
        PulseRows pulses = Read(stretch, buffer);
        float[] slope = new DescriptorFilters(DescriptorLayout.Conventional, Profile, stretch.Shift).Slope[0];
        float[] shares = pulses.Shares();
        double offsetVariance = 0;
        for (int row = 0; row < pulses.Count; row++)
        {
            offsetVariance += shares[row] * Math.Pow(stretch.Scale * Numerics.Rows.Dot(slope, pulses.Pulse(row)), 2);
        }

        return stretch with
        {
            BinVariance = pulses.BinVariance(),
            NoiseVariances = NoiseMeter.Measure(Sigmas, Windows.OffPulse, pulses),
            OffsetVariance = double.IsFinite(offsetVariance) ? offsetVariance : 1,
        };
    }
}
