using PulseStates.Core.Formats;
using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>
/// Whether a model suits some data: it is refused on what the header says, and doubted on what the pulses show.
/// </summary>
internal static class ModelMatch
{
    /// <summary>The Earth's motion and the tightest orbits change a period by less than this part.</summary>
    private const double PeriodTolerance = 0.005;

    /// <summary>Of the frequency.</summary>
    private const double BandTolerance = 0.1;

    /// <summary>Soft steps are doubted if the flux varies this many times more or less than in training.</summary>
    private const double DeviationFactor = 1.8;

    /// <summary>The fluxes of fewer rows say little of how much they vary.</summary>
    private const int LeastRows = 250;

    public static void Check(PulseStateModel model, PulseObservation observation)
    {
        var setUp = new SetUp(model.Source, model.Period, model.BinCount, model.Frequency, model.Bandwidth);
        if (Mismatch(setUp, observation, "the model is") is { } reason)
        {
            string message = $"{reason}. Train a model on data like these.";
            throw new PulseStatesException("ModelMismatch", message, observation.Label);
        }

        if (model.IsPolarized)
        {
            Requirements.CheckPolarization(observation);
        }
    }

    /// <summary>
    /// A clause on why an observation cannot share a model with data of another set-up; null if it can.
    /// </summary>
    /// <param name="otherIs">How the clause names those data, with its verb.</param>
    public static string? Mismatch(SetUp other, PulseObservation observation, string otherIs)
    {
        if (PulsarName.AreDifferent(other.Source, observation.Source))
        {
            return $"is of {observation.Source}, and {otherIs} for another pulsar, {other.Source}";
        }

        if (observation.Period is { } period && Math.Abs(period / other.Period - 1) > PeriodTolerance)
        {
            string pulsar = Invariant($"another pulsar, {other.Source}, with {other.Period:G6} s");
            return Invariant($"has a period of {period:G6} s, and {otherIs} for {pulsar}");
        }

        if (observation.BinCount != other.BinCount)
        {
            return Invariant($"has {observation.BinCount} phase bins, and {otherIs} for {other.BinCount}");
        }

        double reach = Math.Max(other.Bandwidth / 2, BandTolerance * other.Frequency);
        bool areKnown = observation.Frequency > 0 && other.Frequency > 0;
        bool isOtherBand = areKnown && Math.Abs(observation.Frequency - other.Frequency) > reach;
        string band = Invariant($"another band, at {other.Frequency:0.#} MHz");
        return isOtherBand ? Invariant($"is at {observation.Frequency:0.#} MHz, and {otherIs} for {band}") : null;
    }

    /// <summary>Rotations in a row, over those in a training row.</summary>
    public static double RowRatio(PulseStateModel model, ObservationHeader header) =>
        Stretches.RowRotations(header) / model.Calibration.RowRotations;

    /// <summary>Soft steps that were learned on rows of one length say nothing of another's.</summary>
    public static bool AreLikeRows(double rowRatio) => Math.Abs(Math.Log(rowRatio)) < Math.Log(1.2);

    /// <summary>
    /// Clauses on those differences from the training data that could bias an arrival time. Noise is not one.
    /// </summary>
    public static IEnumerable<string> Differences(
        PulseStateModel model, StateSums sums, int rowCount, double shapeDeviation)
    {
        ObservationHeader header = sums.Header;
        bool areNamed = model.Source.Length > 0 && header.Source.Length > 0;
        if (areNamed && !Bare(model.Source).Equals(Bare(header.Source), StringComparison.OrdinalIgnoreCase))
        {
            yield return $"the source is named {header.Source}, not {model.Source}";
        }

        if (!model.IsWideband && IsOtherPartOfBand(model, header))
        {
            yield return Invariant($"the band is {header.Bandwidth:0.#} MHz at {header.CentreFrequency:0.#}, ")
                + Invariant($"not {model.Bandwidth:0.#} at {model.Frequency:0.#}");
        }

        bool usesSteps = model.Kind == StateModelKind.States;
        double modulation = sums.Diagnostics.FluxDeviation / sums.Diagnostics.ExpectedDeviation;
        if (usesSteps && !AreLikeRows(RowRatio(model, header)))
        {
            yield return Invariant($"a row holds {Stretches.RowRotations(header):0} rotations, ")
                + Invariant($"not {model.Calibration.RowRotations:0}, so at most linear weights are used");
        }
        else if (usesSteps && rowCount >= LeastRows && Math.Abs(Math.Log(modulation)) > Math.Log(DeviationFactor))
        {
            yield return Invariant($"the flux varies {modulation:0.##} times as much from row to row");
        }

        if (shapeDeviation > ShapeMeter.Doubtful)
        {
            yield return Invariant($"the mean profile differs by {shapeDeviation:0.#} times ")
                + "what jitter and noise allow";
        }
    }

    /// <summary>Whether an edge of the band has moved by more than a quarter of its width.</summary>
    private static bool IsOtherPartOfBand(PulseStateModel model, ObservationHeader header)
    {
        double centreMove = Math.Abs(header.CentreFrequency - model.Frequency);
        double edgeMove = centreMove + Math.Abs(header.Bandwidth - model.Bandwidth) / 2;
        return header.CentreFrequency > 0 && model.Bandwidth > 0 && edgeMove > model.Bandwidth / 4;
    }

    private static string Bare(string name) =>
        name.Replace("PSR", "", StringComparison.OrdinalIgnoreCase).Trim(' ', '_').TrimStart('J', 'B', 'j', 'b');

    /// <summary>
    /// What data must have in common to share a model. The period is in seconds, and the band in MHz.
    /// </summary>
    internal sealed record SetUp(string Source, double Period, int BinCount, double Frequency, double Bandwidth);
}
