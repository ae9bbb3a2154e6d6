using System.Globalization;
using PulseStates.Core.Plotting.Pictures;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Plotting.Report;

/// <summary>The report's steps from the files to the windows.</summary>
internal static class DataSections
{
    /// <summary>
    /// The most samples that are read again, so that a report costs the same for any length of data.
    /// </summary>
    private const long SampleBudget = 1L << 26;

    /// <summary>
    /// The start of an observation whose pulses were not kept; null if it can no longer be read.
    /// </summary>
    public static ReducedObservation? Sample(PulseObservation? observation, RunContext context)
    {
        if (observation is null)
        {
            return null;
        }

        long samplesPerPulse = (long)observation.ChannelCount * observation.BinCount;
        int pulses = (int)Math.Clamp(SampleBudget / samplesPerPulse, 1, observation.PulseCount);
        var start = new SliceSource(observation.Pulses, observation.Header with { PulseCount = pulses }, 0, 0);
        try
        {
            return Reducer.Reduce(observation with { Pulses = start }, context.Quiet());
        }
        catch (PulseStatesException exception)
        {
            context.Warn($"The report shows no single pulses of {observation.Name}. {exception.Message}");
            return null;
        }
    }

    public static void Observation(HtmlPage page, PulseToa toa, ReducedObservation? reduced)
    {
        ObservationFacts(page, toa);
        if (reduced is not null)
        {
            if (reduced.Observation.PulseCount < toa.Observation?.PulseCount)
            {
                string shown = NumberText.Whole(reduced.Observation.PulseCount);
                page.Paragraph($"The timing kept no pulses, so steps 1 to 3 show the first {shown}, read again.");
            }

            page.Picture(
                StackPicture.Draw(reduced),
                "Each row is a pulse, or a mean of pulses, after cleaning and averaging over the band. " +
                "The pulse should run straight up: a slope means a wrong period, " +
                "and a bright row across all phases is interference.");
        }
        else if (toa.Profile is { } profile)
        {
            page.Picture(
                ProfilePicture.Draw([ProfileCurve.Of(profile)]),
                "The mean of all the pulses that were timed, with its main peak turned to the middle bin.");
        }
    }

    public static void Interference(HtmlPage page, ReducedObservation reduced)
    {
        ObservationSteps steps = reduced.Observation.Steps;
        if (steps.Cleaning.Length > 0)
        {
            var cleaners = steps.Cleaning.Select(step => (step.Name, (string?)Settings(step)));
            page.Facts([.. cleaners, ("Cleaning window", Invariant($"{steps.CleaningWindow} rows"))]);
        }
        else
        {
            page.Paragraph("No cleaner ran at this step. Remove-Rfi adds them.");
        }

        if (steps.Cleaning.Length > 0 || reduced.Mask.Fraction > 0)
        {
            page.Picture(
                MaskPicture.Draw(reduced.Mask),
                "Colored cells were left out, each by the first cleaner that flagged it. " +
                "A horizontal line is a bad channel and a vertical one a burst.");
        }
    }

    public static void Scintillation(HtmlPage page, ReducedObservation reduced)
    {
        if (reduced.Spectrum is not { } spectrum)
        {
            page.Paragraph(
                "The pulses were not normalized, so a bright scintle can pass for bright pulses. " +
                "Invoke-ScintillationNormalization corrects that.");
            return;
        }

        page.Facts(
            ("Time cells", NumberText.Whole(spectrum.TimeCellCount)),
            ("Sub-bands", NumberText.Whole(spectrum.SubbandCount)));
        page.Picture(
            SpectrumPicture.Draw(spectrum),
            "The pulsar's brightness in each cell. Patches are scintles of the interstellar medium; " +
            "each pulse was divided by its cell before its features were measured.");
    }

    public static void Windows(HtmlPage page, PulseToa toa, PulseWindows windows)
    {
        const string ownTemplate =
            "made from these data, so the arrival time shares no phase reference with other observations";
        page.Facts(
            ("Template", toa.Template ?? ownTemplate),
            ("Component windows", $"{string.Join(", ", windows.Components.AsEnumerable())} bins"));
        page.Picture(
            ProfilePicture.Draw(windows),
            "Amplitude, width and position are measured in the main window, energy in the component windows, " +
            "and baseline and noise off the pulse.");
    }

    private static void ObservationFacts(HtmlPage page, PulseToa toa)
    {
        ObservationHeader header = toa.Header;
        string rows = NumberText.Count(toa.PulseCount, header.IsSinglePulse ? "single pulse" : "sub-integration");
        var noises = toa.Observation?.Steps.Noise
            .Select(step => Invariant($"{step.Factor} times the off-pulse rms, seed {step.Seed}"));
        page.Facts(
            ("Pulsar", toa.Source),
            ("Files", Files(toa.Observation)),
            ("Left out", string.Join("; ", toa.Observation?.SkippedFiles ?? [])),
            ("Format", header.Format),
            ("Telescope", Wording.Join(", ", toa.Telescope, header.Frontend, header.Backend)),
            ("Start", header.Start is { } start ? Invariant($"MJD {start.Mjd:0.000000}") : null),
            ("Data used", Invariant($"{rows} of {header.BinCount} bins, {NumberText.Rounded(toa.Duration)} s")),
            ("Band", Band(toa)),
            ("Period", toa.Period > 0 ? Invariant($"{1000 * toa.Period:0.######} ms") : null),
            ("Dispersion measure", header.DispersionMeasure is { } dm ? Invariant($"{dm:0.####} pc/cm³") : null),
            ("Added noise", string.Join("; ", noises ?? [])));
    }

    private static string? Files(PulseObservation? observation) => observation?.Files switch
    {
        [var only] => only,
        [var first, .., var last] files => $"{NumberText.Whole(files.Length)}, from {first} to {last}",
        _ => null,
    };

    private static string? Band(PulseToa toa)
    {
        if (toa.Frequency <= 0 || toa.Header.ChannelCount == 0)
        {
            return null;
        }

        string channels = NumberText.Count(toa.Header.ChannelCount, "channel");

        // A stored result may know how many channels it had, but not where.
        double centre = toa.Header.CentreFrequency > 0 ? toa.Header.CentreFrequency : toa.Frequency;
        return Invariant($"{toa.Bandwidth:0.###} MHz at {centre:0.###} MHz, in {channels}");
    }

    /// <summary>A cleaner's numbers and switches, defaults too, whichever cleaner it is.</summary>
    private static string Settings(RfiStep step)
    {
        List<string> settings = [];
        foreach (var property in step.GetType().GetProperties())
        {
            if (SettingText(property.GetValue(step)) is { } text)
            {
                settings.Add($"{property.Name} {text}");
            }
        }

        return settings.Count > 0 ? string.Join(", ", settings) : "no settings";
    }

    private static string? SettingText(object? value) => value switch
    {
        bool flag => flag ? "on" : "off",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        Array { Length: > 0 } items => string.Join(" ", items.Cast<object>().Select(ItemText)),
        _ => null,
    };

    private static string? ItemText(object item) => SettingText(item) ?? item.ToString();
}
