using System.Globalization;
using PulseStates.Core.Plotting.Pictures;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Plotting.Report;

/// <summary>The report's steps from the files to the windows.</summary>
internal static class DataSections
{
    /// <summary>The most samples that are read again for pictures, so that a report costs the same for any length of data.</summary>
    private const long SampleBudget = 1L << 26;

    /// <summary>The start of an observation whose pulses were not kept, as when a model timed it; null if it can no longer be read.</summary>
    public static ReducedObservation? Sample(PulseObservation? observation, RunContext context)
    {
        if (observation is null)
        {
            return null;
        }

        int pulses = (int)Math.Clamp(SampleBudget / ((long)observation.ChannelCount * observation.BinCount), 1, observation.PulseCount);
        try
        {
            return Reducer.Reduce(observation with { Pulses = new SliceSource(observation.Pulses, observation.Header with { PulseCount = pulses }, 0, 0) }, context.Quiet());
        }
        catch (PulseStatesException exception)
        {
            context.Warn($"The report shows no single pulses of {observation.Name}. {exception.Message}");
            return null;
        }
    }

    public static void Observation(HtmlPage page, PulseToa toa, ReducedObservation? reduced)
    {
        ObservationHeader header = toa.Header;
        page.Facts(
            ("Pulsar", toa.Source),
            ("Files", toa.Observation?.Files switch { [var only] => only, [var first, .., var last] files => Invariant($"{files.Length:N0}, from {first} to {last}"), _ => null }),
            ("Left out", string.Join("; ", toa.Observation?.SkippedFiles ?? [])),
            ("Format", header.Format),
            ("Telescope", string.Join(", ", ((string[])[toa.Telescope, header.Frontend, header.Backend]).Where(name => name.Length > 0))),
            ("Start", header.Start is { } start ? Invariant($"MJD {start.Mjd:0.000000}") : null),
            ("Data used", Invariant($"{NumberText.Count(toa.PulseCount, header.IsSinglePulse ? "single pulse" : "sub-integration")} of {header.BinCount} bins, {NumberText.Rounded(toa.Duration)} s")),
            ("Band", toa.Frequency > 0 ? Invariant($"{toa.Bandwidth:0.###} MHz at {header.Frequencies.Average():0.###} MHz, in {NumberText.Count(header.ChannelCount, "channel")}") : null),
            ("Period", Invariant($"{1000 * toa.Period:0.######} ms")),
            ("Dispersion measure", header.DispersionMeasure is { } measure ? Invariant($"{measure:0.####} pc/cm³") : null),
            ("Added noise", string.Join("; ", toa.Observation?.Steps.Noise.Select(step => Invariant($"{step.Factor} times the off-pulse rms, seed {step.Seed}")) ?? [])));
        if (reduced is not null)
        {
            if (reduced.Observation.PulseCount < toa.Observation?.PulseCount)
            {
                page.Paragraph(Invariant($"The timing kept no pulses, so steps 1 to 3 show the first {reduced.Observation.PulseCount:N0}, read again."));
            }

            page.Picture(StackPicture.Draw(reduced, 0), "Each row is a pulse, or a mean of pulses, after cleaning and averaging over the band. " +
                "The pulse should run straight up: a slope means a wrong period, and a bright row across all phases is interference.");
        }
        else if (toa.Profile is { } profile)
        {
            page.Picture(ProfilePicture.Draw([ProfileCurve.Of(profile)]), "The mean of all the pulses that were timed, with its main peak turned to the middle bin.");
        }
    }

    public static void Interference(HtmlPage page, ReducedObservation reduced)
    {
        ObservationSteps steps = reduced.Observation.Steps;
        if (steps.Cleaning.Length > 0)
        {
            page.Facts([.. steps.Cleaning.Select(step => (step.Name, (string?)Settings(step))), ("Cleaning window", Invariant($"{steps.CleaningWindow} rows"))]);
        }
        else
        {
            page.Paragraph("No cleaner ran at this step. Remove-Rfi adds them.");
        }

        if (steps.Cleaning.Length > 0 || reduced.Mask.Fraction > 0)
        {
            page.Picture(MaskPicture.Draw(reduced.Mask), "Colored cells were left out, each by the first cleaner that flagged it. A horizontal line is a bad channel and a vertical one a burst.");
        }
    }

    public static void Scintillation(HtmlPage page, ReducedObservation reduced)
    {
        if (reduced.Spectrum is not { } spectrum)
        {
            page.Paragraph("The pulses were not normalized, so a bright scintle can pass for bright pulses. Invoke-ScintillationNormalization corrects that.");
            return;
        }

        page.Facts(("Time cells", Invariant($"{spectrum.TimeCellCount}")), ("Sub-bands", Invariant($"{spectrum.SubbandCount}")));
        page.Picture(SpectrumPicture.Draw(spectrum), "The pulsar's brightness in each cell. Patches are scintles of the interstellar medium; each pulse was divided by its cell before its features were measured.");
    }

    public static void Windows(HtmlPage page, PulseToa toa, PulseWindows windows)
    {
        page.Facts(
            ("Template", toa.Template ?? "made from these data, so the arrival time shares no phase reference with other observations"),
            ("Component windows", string.Join(", ", windows.Components.Select(window => window.ToString())) + " bins"));
        page.Picture(ProfilePicture.Draw(windows), "Amplitude, width and position are measured in the main window, energy in the component windows, and baseline and noise off the pulse.");
    }

    /// <summary>A cleaner's numbers and switches, defaults too, whichever cleaner it is.</summary>
    private static string Settings(RfiStep step)
    {
        static string? Text(object? value) => value switch
        {
            bool flag => flag ? "on" : "off",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            Array { Length: > 0 } items => string.Join(" ", items.Cast<object>().Select(item => Text(item) ?? item.ToString())),
            _ => null,
        };
        string[] settings = [.. step.GetType().GetProperties().Select(property => Text(property.GetValue(step)) is { } text ? $"{property.Name} {text}" : null).OfType<string>()];
        return settings.Length > 0 ? string.Join(", ", settings) : "no settings";
    }
}
