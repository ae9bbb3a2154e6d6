namespace PulseStates.Core.Formats.Predictors;

/// <summary>One segment of a tempo2 predictor, at the middle of its band: a Chebyshev series in time alone.</summary>
/// <param name="Coefficients">The first has been halved and has lost its whole turns, which is what lets doubles do.</param>
internal sealed record ChebyshevSegment(Epoch Middle, double Reach, double Frequency, double[] Coefficients) : PredictorSegment(Middle, Reach, Frequency)
{
    public override (double Phase, double SpinFrequency) Evaluate(double seconds)
    {
        // The derivative of T_i is i·U_(i−1), and both kinds share one recurrence.
        double x = seconds / Reach, phase = Coefficients[0], slope = 0;
        double first = x, lastFirst = 1, second = 1, lastSecond = 0;
        for (int i = 1; i < Coefficients.Length; i++)
        {
            phase += Coefficients[i] * first;
            slope += Coefficients[i] * i * second;
            (first, lastFirst) = (2 * x * first - lastFirst, first);
            (second, lastSecond) = (2 * x * second - lastSecond, second);
        }

        return (phase, slope / Reach);
    }
}
