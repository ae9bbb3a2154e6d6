namespace PulseStates.Core.Formats.Predictors;

/// <summary>The pulsar's rotation at one instant at the site.</summary>
/// <param name="Phase">Turns since the last whole one, from 0 to 1. Whole turns are left out: files do not keep them.</param>
/// <param name="Period">In seconds.</param>
internal readonly record struct Spin(double Phase, double Period);

/// <summary>One polynomial of a predictor.</summary>
/// <param name="Reach">Seconds to each side of the middle for which it holds.</param>
/// <param name="Frequency">The radio frequency in MHz whose phase it gives; 0 if that is the data's own.</param>
internal abstract record PredictorSegment(Epoch Middle, double Reach, double Frequency)
{
    /// <summary>Phase in turns, less any whole number, and spin frequency in Hz, so many seconds after the middle.</summary>
    public abstract (double Phase, double SpinFrequency) Evaluate(double seconds);
}

/// <summary>Phase and period against time at the site, from a polyco, a tempo2 predictor or a constant period.</summary>
internal sealed class PhasePredictor
{
    private readonly PredictorSegment[] _segments;

    /// <param name="path">The file that messages blame.</param>
    public PhasePredictor(string path, IEnumerable<PredictorSegment> segments)
    {
        Path = path;
        _segments = [.. segments];
        if (_segments.Length > 1)
        {
            _segments = [.. _segments.OrderBy(segment => segment.Middle)];
        }
    }

    public string Path { get; }

    /// <summary>The pulsar's name, if the predictor has one.</summary>
    public string Source { get; init; } = "";

    public double? DispersionMeasure { get; init; }

    /// <summary>Whether its times are at the solar system's barycentre and not at a telescope.</summary>
    public bool IsBarycentric { get; init; }

    public int SegmentCount => _segments.Length;

    /// <summary>The period in the middle of the first segment, for data that have no date.</summary>
    public double NominalPeriod => At(_segments[0].Middle).Period;

    public static PhasePredictor Constant(string path, Epoch phaseZero, double period) =>
        new(path, [new PolycoSegment(phaseZero, double.PositiveInfinity, 0, 0, 1 / period, [])]);

    /// <summary>A difference of phases, from −0.5 to 0.5 turns.</summary>
    public static double Wrap(double turns) => turns - Math.Round(turns);

    public bool Covers(Epoch epoch) => Find(epoch) is not null;

    /// <summary>The radio frequency in MHz whose phase it gives; 0 if that is the data's own.</summary>
    public double FrequencyAt(Epoch epoch) => Segment(epoch).Frequency;

    public Spin At(Epoch epoch)
    {
        PredictorSegment segment = Segment(epoch);
        (double phase, double frequency) = segment.Evaluate(epoch - segment.Middle);
        return Math.Abs(phase) < 1e12 && Input.Limits.IsPeriod(1 / frequency)
            ? new Spin(phase - Math.Floor(phase), 1 / frequency)
            : throw new PulseStatesException("CorruptFile", Invariant($"has a predictor that gives {frequency} Hz and phase {phase} at MJD {epoch.Mjd:0.00000}."), Path);
    }

    private PredictorSegment Segment(Epoch epoch) => Find(epoch) ?? throw new PulseStatesException(
        "PredictorOutOfRange",
        Invariant($"its predictor, made for MJD {(_segments[0].Middle + -_segments[0].Reach).Mjd:0.00000} to {(_segments[^1].Middle + _segments[^1].Reach).Mjd:0.00000}, ")
            + Invariant($"does not cover the data at MJD {epoch.Mjd:0.00000}."),
        Path);

    /// <summary>The nearer of the segments on either side that holds at this time.</summary>
    private PredictorSegment? Find(Epoch epoch)
    {
        int low = 0, high = _segments.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = epoch - _segments[middle].Middle < 0 ? (low, middle) : (middle, high);
        }

        double toLow = Math.Abs(epoch - _segments[low].Middle), toHigh = Math.Abs(epoch - _segments[high].Middle);
        bool inLow = toLow <= _segments[low].Reach, inHigh = toHigh <= _segments[high].Reach;
        return inLow && (!inHigh || toLow <= toHigh) ? _segments[low] : inHigh ? _segments[high] : null;
    }
}
