using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The formal error against k, with a line for each way in which the results were made.</summary>
internal static class ErrorCurvePicture
{
    // Errors that span more than this ratio get a logarithmic axis.
    private const double LinearSpan = 3;

    // The axis spans this fraction of the error at least, so that a gain of nothing does not look like a large one.
    private const double LeastSpan = 0.05;

    private static readonly Func<ClusterToa, string>[] Facets =
    [
        toa => toa.Source,
        toa => toa.Name == toa.Source ? "" : toa.Name,
        toa => toa.Header.Start is { } start ? Invariant($"MJD {start.Mjd:0.0000}") : "",
        toa => toa.Header.ChannelCount > 0 ? Invariant($"{toa.Header.Frequencies.Average():0.#} MHz") : "",
        toa => toa.Algorithm,
        toa => toa.Observation?.Steps.Cleaning is [_, ..] steps ? string.Join(" + ", steps.Select(step => step.Name)) : "no cleaning",
        toa => toa.Observation?.Steps.Noise is [_, ..] steps ? string.Join(", ", steps.Select(step => Invariant($"+{step.Factor:0.##} σ noise"))) : "no added noise",
        toa => toa.Observation?.Steps.Normalization is null ? "not normalized" : "normalized",
    ];

    /// <param name="results">Each with the name of its line, or null to name it by what differs between the results.</param>
    public static Figure Draw(IReadOnlyList<(ClusterToa Toa, string? Series)> results)
    {
        ClusterToa[] all = [.. results.Select(result => result.Toa)];
        var lines = Lines(results);
        var measured = all.Select(toa => (Text: NumberText.Rounded(toa.Error), toa.ErrorKind)).Distinct().ToArray();
        var figure = new Figure(Axis.Titled(all.All(toa => toa.Source == all[0].Source) ? all[0].Source : "", "formal error against the number of clusters"), 320)
        {
            Note = "Radiometer noise only" + (measured is [(var text, ToaErrorKind.Measured)] ? $"; the measured error, with jitter, is {text} µs." : ", without jitter."),
        };

        var errors = Interval.Of(all.SelectMany(toa => (double[])[toa.FormalError, toa.UnclusteredFormalError]));
        errors = errors with { Low = Math.Min(errors.Low, (1 - LeastSpan) * errors.High) };
        bool log = errors.Low > 0 && errors.High > LinearSpan * errors.Low;
        double Height(double error) => log ? Math.Log10(error) : error;
        var counts = new Interval(all.Min(toa => toa.ClusterCount) - 0.5, all.Max(toa => toa.ClusterCount) + 0.5);
        Interval heights = new Interval(Height(errors.Low), Height(errors.High)).Padded(0.07);
        Plot plot = figure.Panel("Number of clusters, k", "Formal error (µs)").Limits(counts, heights);
        plot.Axes.Bottom.CountTicks(counts, 20);
        if (log)
        {
            plot.Axes.Left.Ticks(LogTicks(heights));
        }

        // Algorithms that cluster the same pulses share one unclustered level.
        bool oneLevel = all.All(toa => toa.UnclusteredFormalError.Equals(all[0].UnclusteredFormalError));
        foreach (var (index, (name, toas)) in lines.Index())
        {
            plot.Level(Height(toas[0].UnclusteredFormalError), oneLevel ? Hues.Ink : Hues.Of(index));
            plot.Line(toas.Select(toa => ((double)toa.ClusterCount, Height(toa.FormalError))), Hues.Of(index), 2, marker: 8);
            figure.Key(name, Hues.Of(index));
        }

        figure.Key("Unclustered", Hues.Ink, KeyShape.Dashes);
        return figure;
    }

    /// <summary>The results by line, in order of k. A k that comes twice under one name starts a second line.</summary>
    internal static (string Name, ClusterToa[] Toas)[] Lines(IReadOnlyList<(ClusterToa Toa, string? Series)> results)
    {
        var differing = Facets.Where(facet => results.Select(result => facet(result.Toa)).Distinct().Count() > 1).ToArray();
        string Name(ClusterToa toa) => differing.Length > 0 ? string.Join(", ", differing.Select(facet => facet(toa)).Where(text => text.Length > 0)) : toa.Algorithm;
        return [.. results
            .GroupBy(result => (Name: result.Series ?? Name(result.Toa), result.Toa.ClusterCount), result => result.Toa)
            .SelectMany(same => same.Select((toa, repeat) => (Name: same.Key.Name + (repeat > 0 ? Invariant($" ({repeat + 1})") : ""), Toa: toa)))
            .GroupBy(point => point.Name, (name, points) => (name, points.Select(point => point.Toa).OrderBy(toa => toa.ClusterCount).ToArray()))];
    }

    private static IEnumerable<(double, string)> LogTicks(Interval powers) =>
        from power in Enumerable.Range((int)Math.Floor(powers.Low), (int)Math.Ceiling(powers.Length) + 1)
        from digit in (double[])(powers.Length > 3 ? [1] : powers.Length > 1.3 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7])
        select (power + Math.Log10(digit), NumberText.Tick(digit * Math.Pow(10, power)));
}
