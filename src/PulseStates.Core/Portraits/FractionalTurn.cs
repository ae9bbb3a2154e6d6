using PulseStates.Core.Numerics;

namespace PulseStates.Core.Portraits;

/// <summary>
/// Makes profiles earlier by any number of bins, by Lagrange's interpolation on eight. That costs far less than two
/// transforms, and is good to a thousandth of the peak for a Gaussian whose σ is 1.5 bins.
/// </summary>
internal sealed class FractionalTurn
{
    private const int Taps = 8;

    /// <summary>[tap].</summary>
    private readonly double[] _weights = new double[Taps];
    private readonly int[] _lags = new int[Taps];

    public FractionalTurn(double bins, int binCount)
    {
        int first = (int)Math.Floor(bins) - (Taps / 2 - 1);
        for (int tap = 0; tap < Taps; tap++)
        {
            _lags[tap] = Circular.Index(first + tap, binCount);
            _weights[tap] = 1;
            for (int other = 0; other < Taps; other++)
            {
                _weights[tap] *= other == tap ? 1 : (bins - first - other) / (tap - other);
            }
        }
    }

    /// <summary>target(b) += scale·source(b + bins).</summary>
    public void Add(Span<float> target, ReadOnlySpan<float> source, double scale)
    {
        for (int tap = 0; tap < Taps; tap++)
        {
            if (_weights[tap] != 0)
            {
                Rows.AddTurned(target, source, _lags[tap], (float)(scale * _weights[tap]), 0);
            }
        }
    }
}
