using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.StateModels.Testing;

/// <summary>
/// Times pieces of observations both with a model and conventionally, and compares how they scatter within each.
/// </summary>
/// <param name="pulseCount">The fewest rows in a piece; null to leave it to each observation's length.</param>
internal sealed class ModelTester(PulseStateModel model, int? pulseCount)
{
    // The shortest pieces that are cut unless a length is asked for.
    public const int LeastSinglePulses = 48;
    public const int LeastIntegrations = 12;

    private const int UsualPieces = 6;
    private const int MostRows = 2048;

    private readonly List<TestedDay> _days = [];
    private readonly List<string> _warnings = [];
    private int _givenCount;
    private int _trainingCount;

    /// <summary>Only a few numbers are kept of each piece.</summary>
    public void Add(PulseObservation observation, RunContext context)
    {
        ModelMatch.Check(model, observation);
        _givenCount++;
        int pieceCount = observation.PulseCount / PieceLength(observation);
        ClusterToa[] toas = pieceCount > 1 ? [.. TimePieces(observation, pieceCount, context)] : [];
        if (toas.Length < 2)
        {
            context.Verbose($"{observation.Label}: does not give two pieces, and so says nothing of their scatter.");
            return;
        }

        _days.Add(TestedDay.Of(toas, _days.Count));
        if (Fingerprint.Of(observation).Intersect(model.Calibration.Campaign?.Fingerprints ?? []).Any())
        {
            _trainingCount++;
        }
    }

    public PulseStateModelTest Finish(RunContext context)
    {
        if (_trainingCount > 0)
        {
            string share = Invariant($"{_trainingCount} of the {_days.Count} observations that it was tested on");
            _warnings.Add($"The model was trained on {share}, which flatters it. Test it on others.");
        }

        _warnings.ForEach(context.Warn);
        var scatter = new PieceScatter([.. _days]);
        var test = new PulseStateModelTest
        {
            Source = model.Source,
            ModelId = model.Id,
            ScatterRatio = scatter.Ratio,
            ScatterRatioError = scatter.RatioError,
            PromisedScatterRatio = model.ScatterRatio,
            ScatterOverError = scatter.OverError(piece => piece.Residual, piece => piece.Error),
            ConventionalScatterOverError =
                scatter.OverError(piece => piece.ConventionalResidual, piece => piece.ConventionalError),
            ObservationCount = _days.Count,
            TrainingObservationCount = _trainingCount,
            Pieces = [.. _days.SelectMany(day => day.Pieces)],
            Warnings = [.. _warnings],
        };
        return test with { Verdict = TestVerdict.Of(test, model, scatter, _givenCount) };
    }

    private int PieceLength(PulseObservation observation)
    {
        int least = observation.IsSinglePulse ? LeastSinglePulses : LeastIntegrations;
        return pulseCount ?? Math.Clamp(observation.PulseCount / UsualPieces, least, MostRows);
    }

    /// <summary>Pieces of equal length. One that shows no pulse, as in a null, is left out.</summary>
    private IEnumerable<ClusterToa> TimePieces(PulseObservation observation, int pieceCount, RunContext context)
    {
        // Pieces are too short for most warnings to mean anything, and their doubts are what the test measures.
        RunContext quiet = context.Quiet();
        PulseLocation location = ModelPass.Locate(observation, model.Windows, quiet);
        int FirstRow(int piece) => (int)((long)observation.PulseCount * piece / pieceCount);
        for (int piece = 0; piece < pieceCount; piece++)
        {
            context.Progress("Timing pieces", (double)piece / pieceCount);
            int rows = FirstRow(piece + 1) - FirstRow(piece);
            int channels = observation.ChannelCount;
            var parts = ObservationSplitter.Cut(observation, location, FirstRow(piece), rows, channels, quiet);
            PulseObservation part = parts.Single();
            if (Time(part, quiet) is { SignalToNoise: >= Stretches.LeastSignalToNoise } toa)
            {
                yield return toa;
            }
        }
    }

    private ClusterToa? Time(PulseObservation piece, RunContext context)
    {
        try
        {
            return ModelTimer.Measure(piece, model, StateWeighting.Calibrated, context);
        }
        catch (PulseStatesException exception) when (exception.ErrorId is "NoSignal" or "NoUsableData")
        {
            return null;
        }
    }
}
