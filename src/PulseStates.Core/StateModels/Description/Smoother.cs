namespace PulseStates.Core.StateModels.Description;

/// <summary>A Gaussian of unit area. The smoothed sample at bin b is Σ Taps[i]·pulse[b + First + i].</summary>
internal readonly record struct Smoother(int First, float[] Taps)
{
    /// <summary>
    /// In σ. A shorter filter changes shape as it moves, and training would take that for a response.
    /// </summary>
    private const double Reach = 5;

    public static int TapCount(double sigma) => 2 * (int)Math.Ceiling(Reach * sigma) + 2;

    /// <param name="shift">Bins by which its centre is later than the sample's bin.</param>
    public static Smoother Of(double sigma, double shift)
    {
        double Gaussian(double distance) => Math.Exp(-0.5 * Math.Pow(distance / sigma, 2));

        // The Gaussian is lowered to end at 0, so that a sample changes smoothly as the shift passes a whole bin.
        int count = TapCount(sigma);
        int first = (int)Math.Floor(shift) - count / 2 + 1;
        double floor = Gaussian(count / 2 - 1);
        double[] taps = [.. Enumerable.Range(first, count).Select(bin => Math.Max(0, Gaussian(bin - shift) - floor))];
        double area = taps.Sum();
        return new Smoother(first, Array.ConvertAll(taps, tap => (float)(tap / area)));
    }
}
