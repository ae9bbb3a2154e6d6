using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>Finds the pulse's phase from the first rows, and makes a template of them if none was given.</summary>
internal static class PulseSurvey
{
    /// <summary>The signal-to-noise ratio at which a pulse is seen at all.</summary>
    public const double Seen = 7;

    /// <summary>Signal-to-noise ratios: a pulse is placed well, and gives a good template.</summary>
    private const double Placed = 30, Resolved = 200;

    public static PulseLocation Locate(PulseObservation observation, RunContext context) => observation switch
    {
        { Piece: { } piece } => piece.Location,
        { GivenTemplate: { } template } => Locate(observation, WindowsOf(template, observation), context),
        _ => MakeTemplate(observation, context),
    };

    /// <summary>Finds the turn that brings the data onto a template's windows.</summary>
    public static PulseLocation Locate(PulseObservation observation, PulseWindows windows, RunContext context)
    {
        bool IsPlaced(FirstLook look) =>
            TemplateFit.Of(look.Profile, windows.Template).SignalToNoise(look.Noise) >= Placed;
        FirstLook first = FirstLook.At(Unprotected(observation), null, context, IsPlaced);
        return Place(observation, windows, first, 0, context);
    }

    private static PulseWindows WindowsOf(TemplateSource template, PulseObservation observation)
    {
        Requirements.CheckBins(observation);
        double[] intensity = TemplateResampler.To(template.Intensity, observation.BinCount);
        bool isFinite = Array.TrueForAll(intensity, double.IsFinite);
        if (!isFinite || !(intensity.Max() - intensity.Min() > 1e-9 * intensity.Max(Math.Abs)))
        {
            const string Trouble = "is flat or not finite, so it cannot serve as a template.";
            throw new PulseStatesException("InvalidTemplate", Trouble, template.Name);
        }

        return WindowFinder.Find(intensity);
    }

    /// <summary>The observation with only the steps that need not know where the pulse is.</summary>
    private static PulseObservation Unprotected(PulseObservation observation)
    {
        RfiStep[] namedChannels = Array.FindAll(observation.Steps.Cleaning, step => step is ChannelStep);
        return observation with { Steps = new ObservationSteps { Cleaning = namedChannels } };
    }

    private static PulseLocation MakeTemplate(PulseObservation observation, RunContext context)
    {
        FirstLook first = FirstLook.At(Unprotected(observation), null, context, look => look.Strength >= Placed);
        double[] levelled = Baseline.Estimate(first.Profile).RemoveFrom(first.Profile);
        PulseWindows rough = WindowFinder.Find(Smooth(levelled));
        rough = rough with { Turn = rough.TemplateTurn };

        // The second look has the cleaners, which can now spare the pulse, and a true baseline.
        PulseObservation noiseless = observation with { Steps = observation.Steps with { Noise = [] } };
        FirstLook second = FirstLook.At(noiseless, rough, context, look => look.Strength >= Resolved);
        double[] template = Centre(Smooth(second.Profile));
        context.Verbose(Invariant($"{observation.Label}: made a template from the first {second.PulseCount} rows."));
        return Place(observation, WindowFinder.Find(template), second, rough.Turn, context);
    }

    /// <summary>Gaussian components; one bump at the middle for a profile with nothing in it.</summary>
    private static double[] Smooth(double[] profile)
    {
        if (GaussianComponents.Fit(profile) is { Count: > 0 } components)
        {
            return components.Template;
        }

        var bump = new double[profile.Length];
        for (int bin = 0; bin < bump.Length; bin++)
        {
            double distance = 32.0 * (bin - bump.Length / 2) / bump.Length;
            bump[bin] = Math.Exp(-distance * distance);
        }

        return bump;
    }

    /// <summary>
    /// With its peak exactly at the middle bin, a template made from the data marks a definite point of the pulse.
    /// </summary>
    private static double[] Centre(double[] template)
    {
        const int StepsPerBin = 64;
        double[] fine = Fourier.Inverse(Fourier.Forward(template), StepsPerBin * template.Length);
        double peak = Array.IndexOf(fine, fine.Max()) / (double)StepsPerBin;
        return Fourier.Delay(template, template.Length / 2 - peak);
    }

    /// <param name="turn">Bins by which the look's profile was turned already.</param>
    private static PulseLocation Place(
        PulseObservation observation, PulseWindows windows, FirstLook look, int turn, RunContext context)
    {
        string label = observation.Label;
        TemplateFit fit = TemplateFit.Of(look.Profile, windows.Template);
        double strength = fit.SignalToNoise(look.Noise);
        if (look.PulseCount > 0 && !(strength >= Seen))
        {
            string finding = Invariant($"no pulse shows in {look.PulseCount} rows (S/N {strength:0.#})");
            context.Warn($"{label}: {finding}, so the windows may lie on noise. Check the period and the DM.");
        }

        turn = Circular.Index(turn - (int)Math.Round(fit.Shift), observation.BinCount);
        string seen = Invariant($"S/N {strength:0.#} in the first {look.PulseCount} rows");
        context.Verbose(Invariant($"{label}: {seen}; turning them by {turn} bins."));
        double cellCount = Math.Max(1, look.PulseCount) * (double)observation.ChannelCount;
        return new PulseLocation(
            windows with { Source = observation.Source, Turn = turn },
            Scale: fit.Scale > 0 ? fit.Scale : 1,
            CellSignalToNoise: strength / Math.Sqrt(cellCount));
    }
}
