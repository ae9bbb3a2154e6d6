namespace PulseStates.Core.Formats.Predictors;

/// <summary>The pulsar's rotation at one instant at the site.</summary>
/// <param name="Phase">Turns since the last whole one, from 0 to 1. Files do not keep whole turns.</param>
/// <param name="Period">In seconds.</param>
internal readonly record struct Spin(double Phase, double Period);

/// <summary>One polynomial of a predictor.</summary>
/// <param name="Reach">Seconds to each side of the middle for which it holds.</param>
/// <param name="Frequency">The radio frequency in MHz whose phase it gives; 0 if that is the data's own.</param>
internal abstract record PredictorSegment(Epoch Middle, double Reach, double Frequency)
{
    /// <summary>Phase in turns, less any whole number, and spin frequency in Hz, at seconds after the middle.</summary>
    public abstract (double Phase, double SpinFrequency) Evaluate(double seconds);
}

/// <summary>Phase and period against time, from a polyco, a tempo2 predictor or a constant period.</summary>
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
        if (Math.Abs(phase) < 1e12 && Input.Limits.IsPeriod(1 / frequency))
        {
            return new Spin(phase - Math.Floor(phase), 1 / frequency);
        }

        string values = Invariant($"{frequency} Hz and phase {phase} at MJD {epoch.Mjd:0.00000}");
        throw new PulseStatesException("CorruptFile", $"has a predictor that gives {values}.", Path);
    }

    private PredictorSegment Segment(Epoch epoch) => Find(epoch) ?? throw OutOfRange(epoch);

    private PulseStatesException OutOfRange(Epoch epoch)
    {
        Epoch start = _segments[0].Middle + -_segments[0].Reach;
        Epoch end = _segments[^1].Middle + _segments[^1].Reach;
        string span = Invariant($"MJD {start.Mjd:0.00000} to {end.Mjd:0.00000}");
        string data = Invariant($"the data at MJD {epoch.Mjd:0.00000}");
        string cause = $"its predictor, made for {span}, does not cover {data}.";
        return new PulseStatesException("PredictorOutOfRange", cause, Path);
    }

    /// <summary>The nearer of the segments on either side that holds at this time.</summary>
    private PredictorSegment? Find(Epoch epoch)
    {
        (PredictorSegment before, PredictorSegment after) = Neighbors(epoch);
        double toBefore = Math.Abs(epoch - before.Middle);
        double toAfter = Math.Abs(epoch - after.Middle);
        bool afterHolds = toAfter <= after.Reach;
        if (toBefore <= before.Reach && (!afterHolds || toBefore <= toAfter))
        {
            return before;
        }

        return afterHolds ? after : null;
    }

    /// <summary>The two segments whose middles enclose this time, or the two at the nearer end.</summary>
    private (PredictorSegment Before, PredictorSegment After) Neighbors(Epoch epoch)
    {
        int low = 0;
        int high = _segments.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (epoch - _segments[middle].Middle < 0)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return (_segments[low], _segments[high]);
    }
}
