using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Training;

namespace PulseStates.Core.Automation.Runs;

/// <summary>Reads what a run left in its output folder. It needs neither the data nor the lock.</summary>
internal sealed class StoredRun
{
    private readonly string _folder;
    private readonly OutputFolder _output;
    private readonly RunIndex _index;

    /// <param name="path">An output folder, a file in it, or the recipe.</param>
    public StoredRun(string path)
    {
        _folder = FolderOf(path);
        _output = new OutputFolder(_folder);
        _index = File.Exists(_output[OutputFolder.RunName])
            ? RunFiles.ReadIndex(_output)
            : throw new PulseStatesException("FileNotFound", "has no run.json, so no recipe has run into it.", _folder);
    }

    private TrainingFolder? Training => _index.Training is int number ? new TrainingFolder(_output, number) : null;

    /// <summary>The results in the order of summary.csv, and an error for each record that is missing.</summary>
    public IEnumerable<object> Results(RunContext context)
    {
        // The report of stored results shows the model's promise and its template.
        PulseStateModel? model = Training is { IsFinished: true } training ? training.ReadModel().Model : null;
        foreach ((string id, ObservationRecord? record) in Records(context))
        {
            if (record is null)
            {
                const string Remedy = "Run the recipe again to time it.";
                yield return new PulseStatesException("FileNotFound", $"has no record of {id}. {Remedy}", _folder);
            }

            foreach (PulseToa toa in record?.Results() ?? [])
            {
                yield return toa is ClusterToa timed && timed.ModelId == model?.Id ? timed with { Model = model } : toa;
            }
        }
    }

    public PulseStateModelTest Test()
    {
        string reason = Training is null ? "its recipe has no train key" : "no day could be held out from the training";
        return Training?.ReadTest()
            ?? throw new PulseStatesException("NoResult", $"holds no test of a model, since {reason}.", _folder);
    }

    /// <summary>A run with a new model or settings replaces them one by one, and the two kinds must not mix.</summary>
    private List<(string Id, ObservationRecord? Record)> Records(RunContext context)
    {
        List<(string Id, ObservationRecord? Record)> records = [];
        foreach (RunIndex.Line line in _index.Observations.Where(line => line.Status != ObservationStatus.Pending))
        {
            context.Token.ThrowIfCancellationRequested();
            records.Add((line.Id, _output.TryReadRecord(line.Id, context)));
        }

        const string Cause = "is being timed again with another model or other settings, and that run has not ended. "
            + "Wait for it, or run the recipe again if it was killed.";
        int settingsCount = records.Select(item => item.Record?.Settings).OfType<string>().Distinct().Count();
        return settingsCount > 1 ? throw new PulseStatesException("RunUnfinished", Cause, _folder) : records;
    }

    private static string FolderOf(string path)
    {
        if (Directory.Exists(path))
        {
            return path;
        }

        if (!File.Exists(path))
        {
            throw new PulseStatesException("FileNotFound", "does not exist.", path);
        }

        string parent = Path.GetDirectoryName(path)!;
        return new OutputFolder(parent).IsOwn(path) ? parent : RecipeReader.ReadOutput(path);
    }
}
