namespace PulseStates;

/// <summary>How a model did on observations that were timed both with it and conventionally.</summary>
public sealed record PulseStateModelTest
{
    internal PulseStateModelTest()
    {
    }

    /// <summary>The pulsar's name.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>The Id of the model.</summary>
    public string ModelId { get; internal init; } = "";

    /// <summary>The scatter of the pieces with the model, over their scatter with conventional timing.</summary>
    public double ScatterRatio { get; internal init; }

    /// <summary>The standard error of ScatterRatio.</summary>
    public double ScatterRatioError { get; internal init; }

    /// <summary>The ScatterRatio that the model promised when it was trained.</summary>
    public double PromisedScatterRatio { get; internal init; }

    /// <summary>The scatter with the model over its quoted errors: 1 is honest.</summary>
    public double ScatterOverError { get; internal init; }

    /// <summary>The same for conventional timing.</summary>
    public double ConventionalScatterOverError { get; internal init; }

    /// <summary>The number of pieces that were compared.</summary>
    public int PieceCount => Pieces.Length;

    /// <summary>The number of observations that they were cut from.</summary>
    public int ObservationCount { get; internal init; }

    /// <summary>How many of those the model was trained on. They flatter it.</summary>
    public int TrainingObservationCount { get; internal init; }

    /// <summary>The result in plain words.</summary>
    public string Verdict { get; internal init; } = "";

    /// <summary>What was doubtful.</summary>
    public ResultList<string> Warnings { get; internal init; } = [];

    internal TestedPiece[] Pieces { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() => Verdict;
}

/// <summary>
/// One piece of a test, timed both ways. Residuals are from its observation's mean; they and the errors are in µs.
/// </summary>
/// <param name="Observation">An index, in the order given.</param>
internal sealed record TestedPiece(
    int Observation,
    double Residual,
    double Error,
    double ConventionalResidual,
    double ConventionalError);
