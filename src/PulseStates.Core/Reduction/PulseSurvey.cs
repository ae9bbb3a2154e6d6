using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>The look at the first pulses that finds the pulse's phase, and makes a template if none was given.</summary>
internal static class PulseSurvey
{
    private const int LeastPulses = 128, MostPulses = 1 << 17;

    /// <summary>Signal-to-noise ratios: a pulse is seen at all, is placed well, and gives a good template.</summary>
    private const double Seen = 7, Placed = 30, Resolved = 200;

    public static PulseLocation Locate(PulseObservation observation, RunContext context) => observation switch
    {
        { Piece: { } piece } => piece.Location,
        { GivenTemplate: { } template } => Locate(observation, WindowsOf(template, observation), context),
        _ => MakeTemplate(observation, context),
    };

    /// <summary>Finds the turn that brings the data onto a template's windows.</summary>
    public static PulseLocation Locate(PulseObservation observation, PulseWindows windows, RunContext context)
    {
        Look look = Watch(Unprotected(observation), null, context, mean => TemplateFit.Of(mean.Profile, windows.Template).SignalToNoise(mean.Noise) >= Placed);
        return Place(observation, windows, look, 0, context);
    }

    private static PulseWindows WindowsOf(TemplateSource template, PulseObservation observation)
    {
        Requirements.CheckBins(observation);
        double[] intensity = TemplateResampler.To(template.Intensity, observation.BinCount);
        return intensity.All(double.IsFinite) && intensity.Max() - intensity.Min() > 1e-9 * intensity.Max(Math.Abs)
            ? WindowFinder.Find(intensity)
            : throw new PulseStatesException("InvalidTemplate", "is flat or not finite, so it cannot serve as a template.", template.Name);
    }

    /// <summary>The observation with only the steps that need not know where the pulse is.</summary>
    private static PulseObservation Unprotected(PulseObservation observation) => observation with
    {
        Steps = new ObservationSteps { Cleaning = [.. observation.Steps.Cleaning.OfType<ChannelStep>()] },
    };

    private static PulseLocation MakeTemplate(PulseObservation observation, RunContext context)
    {
        Look first = Watch(Unprotected(observation), null, context, look => look.Strength >= Placed);
        PulseWindows rough = WindowFinder.Find(Smooth(Baseline.Estimate(first.Profile).RemoveFrom(first.Profile)));
        rough = rough with { Turn = rough.TemplateTurn };

        // The second look has the cleaners, which can now spare the pulse, and a true baseline.
        Look second = Watch(observation with { Steps = observation.Steps with { Noise = [] } }, rough, context, look => look.Strength >= Resolved);
        double[] template = Smooth(second.Profile);

        // With its peak exactly at the middle bin, a template made from the data still marks a definite point of the pulse.
        const int Fine = 64;
        double peak = TensorPrimitives.IndexOfMax<double>(Fourier.Inverse(Fourier.Forward(template), Fine * template.Length)) / (double)Fine;
        context.Verbose(Invariant($"{observation.Label}: made a template from the first {second.PulseCount} rows."));
        return Place(observation, WindowFinder.Find(Fourier.Delay(template, template.Length / 2 - peak)), second, rough.Turn, context);
    }

    /// <summary>Gaussian components; one bump at the middle for a profile with nothing in it.</summary>
    private static double[] Smooth(double[] profile) => GaussianComponents.Fit(profile) is { Count: > 0 } components
        ? components.Template
        : [.. profile.Select((_, bin) => Math.Exp(-Math.Pow(32.0 * (bin - profile.Length / 2) / profile.Length, 2)))];

    private static PulseLocation Place(PulseObservation observation, PulseWindows windows, Look look, int turn, RunContext context)
    {
        TemplateFit fit = TemplateFit.Of(look.Profile, windows.Template);
        double strength = fit.SignalToNoise(look.Noise);
        if (look.PulseCount > 0 && !(strength >= Seen))
        {
            context.Warn(Invariant(
                $"{observation.Label}: no pulse shows in {look.PulseCount} rows (S/N {strength:0.#}), so the windows may lie on noise. Check the period and the DM."));
        }

        turn = Circular.Index(turn - (int)Math.Round(fit.Shift), observation.BinCount);
        context.Verbose(Invariant($"{observation.Label}: S/N {strength:0.#} in the first {look.PulseCount} rows; turning them by {turn} bins."));
        double cells = Math.Max(1, look.PulseCount) * (double)observation.ChannelCount;
        return new PulseLocation(windows with { Source = observation.Source, Turn = turn }, fit.Scale > 0 ? fit.Scale : 1, strength / Math.Sqrt(cells));
    }

    /// <summary>Averages more and more rows until the mean is good enough.</summary>
    private static Look Watch(PulseObservation observation, PulseWindows? windows, RunContext context, Func<Look, bool> isEnough)
    {
        // The pass itself will warn of whatever this look meets.
        using var reader = new StripReader(observation, windows, BandStrips.WholeBand(observation.ChannelCount), context.Unheard());
        PhaseWindow quiet = windows?.OffPulse ?? new PhaseWindow(0, observation.BinCount, observation.BinCount);
        double[] sum = new double[observation.BinCount];
        double weights = 0, noise = 0;
        int read = 0, live = 0, limit = Math.Min(observation.PulseCount, MostPulses);
        void Add(StripSums rows)
        {
            // A row far noisier than the others counts for less, so that one burst cannot pass for the pulse.
            int[] used = [.. Enumerable.Range(0, rows.PulseCount).Where(row => rows.Weights[row] > 0)];
            float[] variances = Array.ConvertAll(used, row => Rows.Variance(rows.Sum(row, 0), quiet) / rows.Weights[row] / rows.Weights[row]);
            float usual = 2 * Robust.LowMedian([.. variances]);
            foreach (var (row, variance) in used.Zip(variances))
            {
                double weight = rows.RowWeights[row] * (variance > usual && usual > 0 ? usual / variance : 1);
                Rows.Accumulate(sum, rows.Sum(row, 0), weight / rows.Weights[row]);
                (weights, noise) = (weights + weight, noise + weight * weight * variance);
            }

            (read, live) = (rows.FirstPulse + rows.PulseCount, live + used.Length);
        }

        while (true)
        {
            reader.Read(read, Math.Min(limit, Math.Max(LeastPulses, 2 * read)), "Finding the pulse", Add);
            double[] profile = Array.ConvertAll(sum, value => weights > 0 ? value / weights : 0);
            Requirements.CheckUnits(observation, profile);

            // Until the pulse is found it swells each row's variance, so the profile's own noise may be the truer.
            double rms = weights > 0 ? Math.Sqrt(noise) / weights : 1;
            var look = new Look(profile, windows is null && live > 0 ? Math.Min(rms, 1.3 * Baseline.Estimate(profile).Noise) : rms, live);
            if (read >= limit || isEnough(look))
            {
                return look;
            }
        }
    }

    private sealed record Look(double[] Profile, double Noise, int PulseCount)
    {
        public double Strength => (Baseline.Estimate(Profile) with { Noise = Noise }).Detect(Profile);
    }
}
