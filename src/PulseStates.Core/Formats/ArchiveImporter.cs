using PulseStates.Core.Formats.Joining;
using PulseStates.Core.Formats.Search;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>What an import gives: observations in time order, and an error for each file that could not be used.</summary>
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
    private readonly TemplateSource? _template;
    private readonly string _templateSource = "";

    /// <summary>Reads the template and the predictor once for any number of imports. It throws if they, or the options, cannot be used.</summary>
    public ArchiveImporter(ImportOptions options, RunContext context)
    {
        _given = GivenValues.Load(options);
        if (options.Template is { } path)
        {
            // A template that has its own period or DM keeps them: it was made on another day, and its bin 0 must not move.
            ArchiveFile file = ArchiveFormats.Open(path, context);
            GivenValues given = file is not RowFile ? _given with { Options = options with { StartPhase = 0 } } : new GivenValues(
                new ImportOptions
                {
                    Period = file.Header.Period ?? options.Period ?? _given.Predictor?.NominalPeriod,
                    DispersionMeasure = file.Header.DispersionMeasure ?? _given.Complete(file.Header).DispersionMeasure,
                },
                null,
                _given.Ephemeris);
            _template = TemplateLoader.Sum(path, Join([Amend(file, given)], given, error => throw error, context).Single().Pulses, context);
            _templateSource = file.Header.Source;
        }
    }

    /// <summary>Paths are files or folders. Bad files are among the result's errors; bad options, templates and predictors throw.</summary>
    public static ImportResult Import(IEnumerable<string> paths, ImportOptions options, RunContext context) =>
        new ArchiveImporter(options, context).Import(paths, context);

    /// <summary>
    /// Whether a file that may still be growing holds all that its header promises. Text and SIGPROC files promise no length, and some
    /// back ends raise the row count as they go, so a caller that follows a folder should also wait for the size to settle.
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
        ImportOptions options = _given.Options;
        ArchiveFile[] files = OpenAll(InputList.Expand(paths, [options.Template, options.Polyco, options.Ephemeris], report), report, context);
        (FileGroup Group, IPulseSource Pulses)[] joined = [.. Join(WithoutTemplates(files, report), _given, report.Fail, context)];
        string[] skipped = [.. report.Skipped, .. joined.SelectMany(item => item.Group.Repeats)];
        PulseObservation[] observations =
        [
            .. joined.OrderBy(item => item.Pulses.Header.Start ?? default).ThenBy(item => item.Group.Files[0], StringComparer.Ordinal)
                .Select(item => Observe(item.Group, item.Pulses, skipped, context)),
        ];
        return new ImportResult(observations, [.. report.Errors]);
    }

    private static ArchiveFile Amend(ArchiveFile file, GivenValues given) => file is RowFile rows ? RowAmendment.Apply(rows, given) : ((SampleFile)file).Amend(given);

    private static List<(FileGroup Group, IPulseSource Pulses)> Join(
        ArchiveFile[] files, GivenValues given, Action<PulseStatesException> fail, RunContext context)
    {
        var joined = RowJoiner.Join(files.OfType<RowFile>(), given.Options.MaximumGap).ToList();
        foreach ((FileGroup group, List<SampleRun> runs) in SampleJoiner.Join(files.OfType<SampleFile>(), given.Options.MaximumGap))
        {
            try
            {
                joined.Add((group, new PulseCutter(group, runs, given).Cut(context)));
            }
            catch (PulseStatesException exception)
            {
                fail(Blame(group.Files[0], exception, group.Files.Count - 1));
            }
        }

        return joined;
    }

    /// <summary>The error under the name of the data file that it keeps out, though the fault may lie in a predictor or a companion file.</summary>
    private static PulseStatesException Blame(string path, PulseStatesException error, int followers = 0)
    {
        string cause = error.Path == path ? error.Message[(path.Length + 2)..] : error.Message;
        return new PulseStatesException(error.ErrorId, cause + (followers > 0 ? Invariant($" The {followers} files that follow it are left out too.") : ""), path, error.InnerException);
    }

    /// <summary>Nothing in a template's content tells it from a short observation, so its name and its company have to.</summary>
    private static ArchiveFile[] WithoutTemplates(ArchiveFile[] files, ImportReport report)
    {
        ILookup<bool, ArchiveFile> named = files.ToLookup(
            file => file is RowFile { Header.PulseCount: 1 } && TemplateExtensions.Contains(Path.GetExtension(file.Path), StringComparer.OrdinalIgnoreCase));
        if (!named[false].Any())
        {
            return files;
        }

        foreach (ArchiveFile template in named[true])
        {
            report.Skip($"{template.Path}: is a template among the data, and is left out. Pass it with -Template to use it.");
        }

        return [.. named[false]];
    }

    private ArchiveFile[] OpenAll(List<InputPath> inputs, ImportReport report, RunContext context)
    {
        var outcomes = new object[inputs.Count];
        Workers.For(inputs.Count, context, index =>
        {
            context.Progress("Reading headers", (double)index / inputs.Count);
            try
            {
                ArchiveFile file = ArchiveFormats.Open(inputs[index].Path, context);
                _given.CheckPulsar(file);
                outcomes[index] = Amend(file, _given);
            }
            catch (PulseStatesException exception)
            {
                outcomes[index] = Blame(inputs[index].Path, exception);
            }
        });

        // Other things than data are expected in a folder, unless they are all that it holds.
        bool hasData = outcomes.OfType<ArchiveFile>().Any();
        foreach ((object outcome, InputPath input) in outcomes.Zip(inputs))
        {
            if (outcome is PulseStatesException { ErrorId: "UnknownFormat" or "UnsupportedFormat" or "CalibratorFile" } stray && input.IsFromFolder && hasData)
            {
                report.Skip($"{stray.Message} It is left out.");
            }
            else if (outcome is PulseStatesException error)
            {
                report.Fail(error);
            }
        }

        // Both files of a PRESTO pair open the same data.
        return [.. outcomes.OfType<ArchiveFile>().DistinctBy(file => file.Path)];
    }

    private PulseObservation Observe(FileGroup group, IPulseSource pulses, string[] skipped, RunContext context)
    {
        ObservationHeader header = pulses.Header;
        var warnings = new List<string>(group.Warnings());
        if (PulsarName.AreDifferent(_templateSource, header.Source))
        {
            warnings.Add($"{group.Files[0]}: holds {header.Source}, and the template {_template!.Name} is of {_templateSource}.");
        }

        warnings.ForEach(context.Warn);
        context.Verbose(Invariant(
            $"{group.Files[0]}: {header.Format}, {header.PulseCount} rows of {header.ChannelCount} channels and {header.BinCount} bins in {group.Files.Count} file(s)."));
        return new PulseObservation(pulses) { Files = [.. group.Files], SkippedFiles = skipped, Warnings = [.. warnings], GivenTemplate = _template };
    }
}
