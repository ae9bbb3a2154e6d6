using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Joining;
using PulseStates.Core.Formats.Search;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>
/// What an import gives: observations in time order, and an error for each file that could not be used.
/// </summary>
internal sealed record ImportResult(PulseObservation[] Observations, PulseStatesException[] Errors)
{
    /// <summary>The errors and then the observations, as a cmdlet writes them.</summary>
    public IEnumerable<object> Items => Errors.Concat<object>(Observations);
}

/// <summary>Turns files and folders into observations.</summary>
internal sealed class ArchiveImporter
{
    private static readonly string[] TemplateExtensions = [".std", ".sm", ".tmpl", ".tpl", ".template"];

    private readonly GivenValues _given;

    /// <summary>
    /// Reads the template and the predictor once for any number of imports, and throws if they are bad.
    /// </summary>
    public ArchiveImporter(ImportOptions options, RunContext context)
    {
        _given = GivenValues.Load(options);
        Template = options.Template is { } path ? ReadTemplate(path, context) : options.TemplateContent;
    }

    /// <summary>The template that its observations get; null if none was given.</summary>
    public TemplateSource? Template { get; }

    /// <summary>Bad files are among the result's errors; bad options, templates and predictors throw.</summary>
    /// <param name="paths">Files or folders.</param>
    public static ImportResult Import(IEnumerable<string> paths, ImportOptions options, RunContext context) =>
        new ArchiveImporter(options, context).Import(paths, context);

    /// <summary>
    /// Whether a file that may still be growing holds all that its header promises. Text and SIGPROC files promise
    /// no length, and some back ends raise the row count as they go, so a caller that follows a folder should also
    /// wait for the size to settle.
    /// </summary>
    public static bool IsComplete(string path)
    {
        try
        {
            return !ArchiveFormats.Open(path, new RunContext()).EndsEarly;
        }
        catch (PulseStatesException exception)
        {
            return exception.ErrorId is not ("FileTruncated" or "NoData" or "FileNotFound" or "ReadFailed");
        }
    }

    public ImportResult Import(IEnumerable<string> paths, RunContext context)
    {
        var report = new ImportReport(context);
        List<InputPath> inputs = InputList.Expand(paths, _given.Options, report);
        ArchiveFile[] files = WithoutTemplates(OpenAll(inputs, report, context), report);
        List<Joined> joined = Join(files, _given, report.Fail, context);

        string[] skipped = [.. report.Skipped, .. joined.SelectMany(item => item.Group.Repeats)];
        IEnumerable<Joined> inTimeOrder = joined
            .OrderBy(item => item.Pulses.Header.Start ?? default)
            .ThenBy(item => item.Group.Files[0], StringComparer.Ordinal);
        PulseObservation[] observations = [.. inTimeOrder.Select(item => Observe(item, skipped, context))];
        return new ImportResult(observations, [.. report.Errors]);
    }

    private static ArchiveFile Amend(ArchiveFile file, GivenValues given) =>
        file is RowFile rows ? RowAmendment.Apply(rows, given) : ((SampleFile)file).Amend(given);

    /// <summary>Joins rows to rows and samples to samples, and cuts the samples into pulses.</summary>
    private static List<Joined> Join(
        ArchiveFile[] files, GivenValues given, Action<PulseStatesException> fail, RunContext context)
    {
        double maximumGap = given.Options.MaximumGap;
        var joined = new List<Joined>();
        foreach ((FileGroup group, IPulseSource pulses) in RowJoiner.Join(files.OfType<RowFile>(), maximumGap, context))
        {
            joined.Add(new Joined(group, pulses));
        }

        foreach ((FileGroup group, List<SampleRun> runs) in SampleJoiner.Join(files.OfType<SampleFile>(), maximumGap))
        {
            try
            {
                joined.Add(new Joined(group, new PulseCutter(group, runs, given).Cut(context)));
            }
            catch (PulseStatesException exception)
            {
                fail(Blame(group.Files[0], exception, followers: group.Files.Count - 1));
            }
        }

        return joined;
    }

    /// <summary>
    /// The error under the name of the data file that it keeps out, though the fault may be a predictor's.
    /// </summary>
    private static PulseStatesException Blame(string path, PulseStatesException error, int followers = 0)
    {
        string cause = error.Path == path ? error.Message[$"{path}: ".Length..] : error.Message;
        string others = followers > 0 ? Invariant($" The {followers} files that follow it are left out too.") : "";
        return new PulseStatesException(error.ErrorId, cause + others, path, error.InnerException);
    }

    /// <summary>Nothing in a template tells it from a short observation, so its name and its company have to.</summary>
    private static ArchiveFile[] WithoutTemplates(ArchiveFile[] files, ImportReport report)
    {
        if (files.All(LooksLikeTemplate))
        {
            return files;
        }

        foreach (ArchiveFile template in files.Where(LooksLikeTemplate))
        {
            const string Reason = "is a template among the data, and is left out. Pass it with -Template to use it.";
            report.Skip($"{template.Path}: {Reason}");
        }

        return Array.FindAll(files, file => !LooksLikeTemplate(file));
    }

    private static bool LooksLikeTemplate(ArchiveFile file) => file is RowFile { Header.PulseCount: 1 }
        && TemplateExtensions.Contains(Path.GetExtension(file.Path), StringComparer.OrdinalIgnoreCase);

    private static bool IsOtherThanData(PulseStatesException error) =>
        error.ErrorId is "UnknownFormat" or "UnsupportedFormat" or "CalibratorFile";

    private TemplateSource ReadTemplate(string path, RunContext context)
    {
        ArchiveFile file = ArchiveFormats.Open(path, context, _given.Options.PolarizationType);
        GivenValues given = _given.ForTemplate(file);
        Joined joined = Join([Amend(file, given)], given, fail: error => throw error, context).Single();
        return TemplateLoader.Sum(path, joined.Pulses, context) with { Source = file.Header.Source };
    }

    /// <summary>Reads the headers on all cores, and reports the files that cannot be used in the order given.</summary>
    private ArchiveFile[] OpenAll(List<InputPath> inputs, ImportReport report, RunContext context)
    {
        var files = new ArchiveFile?[inputs.Count];
        var errors = new PulseStatesException?[inputs.Count];
        Workers.For(inputs.Count, context, index =>
        {
            context.Progress("Reading headers", (double)index / inputs.Count);
            try
            {
                files[index] = Open(inputs[index].Path, context);
            }
            catch (PulseStatesException exception)
            {
                errors[index] = Blame(inputs[index].Path, exception);
            }
        });

        // Both files of a PRESTO pair open the same data.
        ArchiveFile[] opened = [.. files.OfType<ArchiveFile>().DistinctBy(file => file.Path)];
        for (int index = 0; index < inputs.Count; index++)
        {
            if (errors[index] is not { } error)
            {
                continue;
            }

            // Other things than data are expected in a folder, unless they are all that it holds.
            if (IsOtherThanData(error) && inputs[index].IsFromFolder && opened.Length > 0)
            {
                report.Skip($"{error.Message} It is left out.");
            }
            else
            {
                report.Fail(error);
            }
        }

        return opened;
    }

    private ArchiveFile Open(string path, RunContext context)
    {
        ArchiveFile file = ArchiveFormats.Open(path, context, _given.Options.PolarizationType);
        _given.CheckPulsar(file);
        return Amend(file, _given);
    }

    private PulseObservation Observe(Joined joined, string[] skipped, RunContext context)
    {
        ObservationHeader header = joined.Pulses.Header;
        List<string> files = joined.Group.Files;
        var warnings = new List<string>(joined.Group.Warnings());
        if (Template is not null && PulsarName.AreDifferent(Template.Source, header.Source))
        {
            string template = $"the template {Template.Name} is of {Template.Source}";
            warnings.Add($"{files[0]}: holds {header.Source}, and {template}.");
        }

        if (LeapSecondNote.Of(joined.Pulses) is { } leap)
        {
            warnings.Add($"{files[0]}: {leap}");
        }

        warnings.ForEach(context.Warn);
        string row = Invariant($"{header.ChannelCount} channels and {header.BinCount} bins");
        string shape = Invariant($"{header.PulseCount} rows of {row}");
        context.Verbose(Invariant($"{files[0]}: {header.Format}, {shape} in {files.Count} file(s)."));
        return new PulseObservation(joined.Pulses)
        {
            Files = [.. files],
            SkippedFiles = skipped,
            Warnings = [.. warnings],
            GivenTemplate = Template,
        };
    }

    /// <summary>The files of one observation, and its rows.</summary>
    private sealed record Joined(FileGroup Group, IPulseSource Pulses);
}
