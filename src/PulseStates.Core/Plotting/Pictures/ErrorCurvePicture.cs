using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The formal error against k, with a line for each way in which the results were made.</summary>
internal static class ErrorCurvePicture
{
    private const string ErrorLabel = "Formal error (µs)";

    // Errors that span more than this ratio get a logarithmic axis.
    private const double LinearSpan = 3;

    // The axis spans this fraction of the error at least, so that a gain of nothing does not look large.
    private const double LeastSpan = 0.05;

    /// <summary>The ways in which results can differ, each in words.</summary>
    private static readonly Func<ClusterToa, string>[] Facets =
    [
        toa => toa.Source,
        toa => toa.Name == toa.Source ? "" : toa.Name,
        toa => toa.Header.Start is { } start ? Invariant($"MJD {start.Mjd:0.0000}") : "",
        toa => toa.Header.ChannelCount > 0 ? Invariant($"{toa.Header.Frequencies.Average():0.#} MHz") : "",
        toa => toa.Algorithm,
        Cleaning,
        AddedNoise,
        toa => toa.Observation?.Steps.Normalization is null ? "not normalized" : "normalized",
    ];

    public static Figure Draw(IEnumerable<ClusterToa> toas) => Draw([.. toas.Select(toa => (toa, (string?)null))]);

    /// <param name="results">Each with the name of its line, or null to name it by what differs.</param>
    public static Figure Draw(IReadOnlyList<(ClusterToa Toa, string? Series)> results)
    {
        ClusterToa[] all = [.. results.Select(result => result.Toa)];
        string source = Wording.CommonSource(all.Select(toa => toa.Source));
        var figure = new Figure(Wording.Title(source, "formal error against the number of clusters"), 320)
        {
            Note = Note(all),
        };

        Interval errors = ErrorRange(all);
        bool isLogarithmic = errors.Low > 0 && errors.High > LinearSpan * errors.Low;
        double Height(double error) => isLogarithmic ? Math.Log10(error) : error;
        Interval heights = new Interval(Height(errors.Low), Height(errors.High)).Padded(0.07);
        var counts = new Interval(all.Min(toa => toa.ClusterCount) - 0.5, all.Max(toa => toa.ClusterCount) + 0.5);
        Panel panel = figure.Panel(
            new Axis("Number of clusters, k", counts) { Counts = true },
            isLogarithmic ? Axis.Logarithmic(ErrorLabel, heights) : new Axis(ErrorLabel, heights));

        // Algorithms that cluster the same pulses share one unclustered level.
        bool hasOneLevel = all.DistinctBy(toa => toa.UnclusteredFormalError).Count() == 1;
        foreach (var (index, (name, toas)) in Lines(results).Index())
        {
            Point[] points = [.. toas.Select(toa => new Point(toa.ClusterCount, Height(toa.FormalError)))];
            panel.Level(Height(toas[0].UnclusteredFormalError), hasOneLevel ? Hues.Ink : Hues.Of(index));
            panel.Line(points, Hues.Of(index), 2);
            panel.Points(points, Hues.Of(index));
            figure.Key(name, Hues.Of(index));
        }

        figure.Key("Unclustered", Hues.Ink, KeyShape.Dashes);
        return figure;
    }

    /// <summary>
    /// The results by line, in order of k. A k that comes twice under one name starts a second line.
    /// </summary>
    internal static (string Name, ClusterToa[] Toas)[] Lines(
        IReadOnlyList<(ClusterToa Toa, string? Series)> results)
    {
        bool Differs(Func<ClusterToa, string> facet) => results.DistinctBy(each => facet(each.Toa)).Count() > 1;
        var differing = Array.FindAll(Facets, Differs);
        string NameOf(ClusterToa toa) =>
            differing.Length > 0 ? Wording.Join(", ", differing.Select(facet => facet(toa))) : toa.Algorithm;

        Dictionary<(string Name, int K), int> seen = [];
        List<(string Line, ClusterToa Toa)> points = [];
        foreach (var (toa, series) in results)
        {
            string name = series ?? NameOf(toa);
            int repeat = seen.GetValueOrDefault((name, toa.ClusterCount)) + 1;
            seen[(name, toa.ClusterCount)] = repeat;
            points.Add((repeat > 1 ? Invariant($"{name} ({repeat})") : name, toa));
        }

        var lines = points.GroupBy(point => point.Line, point => point.Toa);
        return [.. lines.Select(line => (line.Key, line.OrderBy(toa => toa.ClusterCount).ToArray()))];
    }

    private static string Note(ClusterToa[] toas)
    {
        var errors = toas.Select(toa => (NumberText.Microseconds(toa.Error), toa.ErrorKind)).Distinct().ToArray();
        return errors is [(var error, ToaErrorKind.Measured)]
            ? $"Radiometer noise only; the measured error, with jitter, is {error}."
            : "Radiometer noise only, without jitter.";
    }

    private static Interval ErrorRange(ClusterToa[] toas)
    {
        var errors = Interval.Of(toas.SelectMany(toa => (double[])[toa.FormalError, toa.UnclusteredFormalError]));
        return errors with { Low = Math.Min(errors.Low, (1 - LeastSpan) * errors.High) };
    }

    private static string Cleaning(ClusterToa toa) => toa.Observation?.Steps.Cleaning is [_, ..] steps
        ? string.Join(" + ", steps.Select(step => step.Name))
        : "no cleaning";

    private static string AddedNoise(ClusterToa toa) => toa.Observation?.Steps.Noise is [_, ..] steps
        ? string.Join(", ", steps.Select(step => Invariant($"+{step.Factor:0.##} σ noise")))
        : "no added noise";
}
