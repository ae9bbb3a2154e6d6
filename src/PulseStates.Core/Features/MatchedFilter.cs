namespace PulseStates.Core.Features;

/// <summary>A Gaussian cut at 3 σ, to look for in a window. Centre and σ are in bins from the window's start.</summary>
/// <param name="First">The bin of the first tap.</param>
/// <param name="Taps">The Gaussian over its norm.</param>
/// <param name="Norm">√Σg² of the Gaussian g of height 1, so that a match over it is the best-fitting height.</param>
internal sealed record MatchedFilter(float Centre, float Sigma, int First, float[] Taps, float Norm)
{
    /// <summary>Widths an octave apart up to a quarter of the window, each at centres ⅔ σ apart.</summary>
    public static MatchedFilter[] Bank(int windowLength)
    {
        List<MatchedFilter> bank = [];
        for (float sigma = 0.75f; sigma <= Math.Max(1, windowLength / 4f); sigma *= 2)
        {
            float spacing = Math.Max(1, MathF.Floor(sigma / 1.5f));
            for (float centre = 0; centre < windowLength; centre += spacing)
            {
                bank.Add(At(centre, sigma, windowLength));
            }
        }

        return [.. bank];
    }

    private static MatchedFilter At(float centre, float sigma, int windowLength)
    {
        int first = Math.Max(0, (int)(centre - 3 * sigma));
        int end = Math.Min(windowLength, (int)(centre + 3 * sigma) + 2);
        var shape = new float[end - first];
        double squares = 0;
        for (int tap = 0; tap < shape.Length; tap++)
        {
            float z = (first + tap - centre) / sigma;
            shape[tap] = MathF.Exp(-0.5f * (z * z));
            squares += shape[tap] * shape[tap];
        }

        float norm = MathF.Sqrt((float)squares);
        return new MatchedFilter(centre, sigma, first, Array.ConvertAll(shape, value => value / norm), norm);
    }
}
