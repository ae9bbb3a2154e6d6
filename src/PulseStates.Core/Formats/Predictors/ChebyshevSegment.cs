namespace PulseStates.Core.Formats.Predictors;

/// <summary>One segment of a tempo2 predictor at the middle of its band: φ = Σ c_i·T_i(x), with x = t/Reach.</summary>
/// <param name="Coefficients">The first has been halved and has lost its whole turns, which lets doubles do.</param>
internal sealed record ChebyshevSegment(Epoch Middle, double Reach, double Frequency, double[] Coefficients)
    : PredictorSegment(Middle, Reach, Frequency)
{
    public override (double Phase, double SpinFrequency) Evaluate(double seconds)
    {
        // The derivative of T_i is i·U_(i−1).
        double x = seconds / Reach;
        var t = new Recurrence(x, Previous: 1, Value: x);
        var u = new Recurrence(x, Previous: 0, Value: 1);
        double phase = Coefficients[0];
        double slope = 0;
        for (int i = 1; i < Coefficients.Length; i++)
        {
            phase += Coefficients[i] * t.Value;
            slope += Coefficients[i] * i * u.Value;
            t = t.Next;
            u = u.Next;
        }

        return (phase, slope / Reach);
    }

    /// <summary>Chebyshev polynomials of both kinds obey P_(i+1) = 2x·P_i − P_(i−1).</summary>
    private readonly record struct Recurrence(double X, double Previous, double Value)
    {
        public Recurrence Next => new(X, Value, 2 * X * Value - Previous);
    }
}
