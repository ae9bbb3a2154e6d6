using System.Text.RegularExpressions;
using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>The commands that make an observation's results again.</summary>
internal static partial class CommandSection
{
    public static void Write(HtmlPage page, PulseToa[] toas)
    {
        // Results that differ in k alone come from one pipeline.
        var sweeps = toas.Where(toa => toa.Commands.Length > 0).GroupBy(toa => Pipeline(toa, "k"));
        string[] pipelines = [.. sweeps.Select(sweep => Pipeline(sweep.First(), ClusterCounts(sweep)))];
        page.Paragraph(pipelines.Length > 0 ? Instructions(toas) : "No commands were recorded for this result.");
        Array.ForEach(pipelines, page.Code);
    }

    private static string Instructions(PulseToa[] toas)
    {
        bool isMerged = toas.Any(toa => toa.Commands is [.., "Merge-ClusterToa"]);
        bool hasModel = toas.Any(toa => toa is ClusterToa { Weighting: not null });
        bool hasLabels = toas.Any(toa => toa is ClusterToa { Clustering.Algorithm: "Label" });
        const string ofPieces =
            "These made the first piece. Send every piece to the last of them to get the same result again.";
        return Wording.Join(
            " ",
            isMerged ? ofPieces : "These give the same results again.",
            hasModel ? "First read the state model into $model with Import-PulseStateModel." : null,
            hasLabels ? "First put your own labels into $labels." : null);
    }

    private static string? ClusteringCommand(PulseToa toa) => (toa as ClusterToa)?.Clustering?.Command;

    private static string ClusterCounts(IEnumerable<PulseToa> sweep)
    {
        var counts = sweep.Select(toa => ClusterCount().Match(ClusteringCommand(toa) ?? "").Value);
        return string.Join(", ", counts.Distinct());
    }

    /// <param name="counts">What stands after -ClusterCount.</param>
    private static string Pipeline(PulseToa toa, string counts)
    {
        string WithCounts(string command) =>
            command == ClusteringCommand(toa) ? ClusterCount().Replace(command, counts) : command;
        return string.Join(" |\n    ", toa.Commands.Select(WithCounts));
    }

    [GeneratedRegex(@"(?<=-ClusterCount )\d+")]
    private static partial Regex ClusterCount();
}
