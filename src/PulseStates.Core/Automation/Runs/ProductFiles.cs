using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Runs;

/// <summary>Names and writes the files that a recipe's plots and archives keys ask for.</summary>
internal static class ProductFiles
{
    /// <summary>Whether a plot shows all the days together, or their model, and not one observation.</summary>
    public static bool IsOfCampaign(RecipeStep plot, Recipe recipe) => plot["Kind"] switch
    {
        PlotKind.Residuals or PlotKind.DispersionMeasures or PlotKind.ModelTest => true,
        PlotKind.Template => recipe.Training is not null || recipe.Model is not null,
        _ => false,
    };

    /// <summary>As in plots/night1-profile.png. A second call of the same kind gets a number.</summary>
    /// <param name="prefix">Stands before the kind.</param>
    public static string NameOf(RecipeStep call, RecipeStep[] calls, string prefix)
    {
        int earlier = calls.TakeWhile(other => !ReferenceEquals(other, call)).Count(other => AreAlike(other, call));
        string number = earlier == 0 ? "" : Invariant($"-{earlier + 1}");
        string folder = IsPlot(call) ? OutputFolder.PlotsName : OutputFolder.ArchivesName;
        return $"{folder}/{prefix}{KindOf(call)}{number}.{ExtensionOf(call)}";
    }

    public static ArchiveContent ContentOf(RecipeStep archive) =>
        (ArchiveContent?)archive[RecipeSchema.Content.Name] ?? ArchiveContent.Cleaned;

    /// <summary>The call as the cmdlet takes it. It replaces the file, and gives what it wrote.</summary>
    public static RecipeStep Export(RecipeStep call, string path)
    {
        Disk.CreateFolder(Path.GetDirectoryName(path)!);
        RecipeStep plain = call.Without(RecipeSchema.Format.Name).Without(RecipeSchema.Content.Name);
        return plain.With("Path", path).With("Force", true).With("PassThru", true);
    }

    public static bool IsPlot(RecipeStep call) => call.Command == RecipeSection.Plots.Command;

    private static bool AreAlike(RecipeStep a, RecipeStep b) =>
        KindOf(a) == KindOf(b) && ExtensionOf(a) == ExtensionOf(b);

    private static string KindOf(RecipeStep call)
    {
        object kind = IsPlot(call) ? call["Kind"] ?? "result" : ContentOf(call);
        return kind.ToString()!.ToLowerInvariant();
    }

    private static string ExtensionOf(RecipeStep call) => call[RecipeSchema.Format.Name] switch
    {
        PictureFormat.Svg => "svg",
        _ => IsPlot(call) ? "png" : "ar",
    };
}
