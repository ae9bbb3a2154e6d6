namespace PulseStates.Core.Plotting.Pictures;

/// <summary>
/// A template as it is drawn: turned, like a profile, so that its peak is at the middle bin.
/// </summary>
internal sealed class TemplateView(string source, TemplateSource content, string note = "")
{
    public string Source => source;

    public string Note => note;

    /// <summary>The bin that its own bin 0 is turned to.</summary>
    public int Turn { get; } = TurnOf(content.Intensity);

    public double[] Intensity => Turned(content.Intensity, Turn);

    /// <summary>[channel] in MHz; empty if it has no portrait.</summary>
    public double[] Frequencies => content.Portrait?.Frequencies ?? [];

    /// <summary>The sum that was smoothed to make it, if that is known.</summary>
    private Portrait? Unsmoothed { get; init; }

    public static TemplateView Of(PulseTemplate template)
    {
        string observations = NumberText.Count(template.ObservationCount, "observation");
        string note = $"From {observations}, with S/N {NumberText.Rounded(template.SignalToNoise)}.";
        return new TemplateView(template.Source, template.Content, note) { Unsmoothed = template.Unsmoothed };
    }

    public static TemplateView Of(PulseStateModel model) => Of(model.Windows with { Source = model.Source });

    /// <summary>The windows hold it turned already.</summary>
    public static TemplateView Of(PulseWindows windows) =>
        new(windows.Source, new TemplateSource("", Turned(windows.Template, -windows.TemplateTurn)));

    public static int TurnOf(double[] profile)
    {
        int peak = Array.IndexOf(profile, profile.Max());
        return (profile.Length / 2 - peak + profile.Length) % profile.Length;
    }

    /// <summary>Later by so many bins.</summary>
    public static double[] Turned(double[] profile, int turn)
    {
        int count = profile.Length;
        return [.. profile.Select((_, bin) => profile[((bin - turn) % count + count) % count])];
    }

    /// <summary>[channel][bin]: the total intensity.</summary>
    public double[][] Channels() => [.. content.Portrait!.Profiles.Select(stokes => Turned(stokes[0], Turn))];

    /// <summary>[bin]: the total intensity before smoothing; null if it is not known.</summary>
    public double[]? Data() => Unsmoothed is null ? null : BandMean(Unsmoothed, 0);

    /// <summary>The mean over the band; null if it has no polarization.</summary>
    public StokesProfile? Stokes() => content.Portrait is { StokesCount: 4 } portrait
        ? new(BandMean(portrait, 0), BandMean(portrait, 1), BandMean(portrait, 2), BandMean(portrait, 3), Noise: 0)
        : null;

    private double[] BandMean(Portrait portrait, int stokes)
    {
        var bins = Enumerable.Range(0, portrait.BinCount);
        return Turned([.. bins.Select(bin => portrait.Profiles.Average(channel => channel[stokes][bin]))], Turn);
    }
}
