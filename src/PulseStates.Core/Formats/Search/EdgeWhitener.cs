using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Formats.Search;

/// <summary>
/// A sample that two bins share correlates their noise, and the off-pulse rms would then understate the error of a fit by up to 18 %.
/// Sharpening each edge by as much as its sample blurred it makes the noise white again, and keeps the flux and the centroid.
/// </summary>
internal sealed class EdgeWhitener(int bins)
{
    /// <summary>[bin]: what moves into a bin from the one before. Both arrays have room for a last vector.</summary>
    private readonly float[] _moved = new float[bins + Vector<float>.Count + 1], _values = new float[bins + Vector<float>.Count + 1];

    /// <param name="from">The leading edge of bin 0 in samples.</param>
    /// <param name="width">Samples in a bin. Bins narrower than a sample are left alone.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<float> profile, double from, double width)
    {
        if (width < 0.999)
        {
            return;
        }

        // Whole samples are taken out first, so that floats can place the edges.
        float start = (float)(from - Math.Round(from)), step = (float)(width - Math.Round(width)), perWidth = (float)(1 / width);
        profile.CopyTo(_values);
        for (int bin = 1; bin < bins; bin += Vector<float>.Count)
        {
            Vector<float> edge = Vector.CreateSequence<float>(bin, 1) * step + new Vector<float>(start), share = edge - Vector.Floor(edge);
            Vector<float> correlation = share * (Vector<float>.One - share) * perWidth;

            // To first order half the correlation undoes it; the rest fits the exact solution for narrow bins.
            Vector<float> gain = correlation / (new Vector<float>(2) - 5 * correlation);
            (gain * (new Vector<float>(_values, bin) - new Vector<float>(_values, bin - 1))).CopyTo(_moved, bin);
        }

        _moved[bins] = 0;
        for (int bin = 0; bin < bins; bin += Vector<float>.Count)
        {
            (new Vector<float>(_values, bin) + (new Vector<float>(_moved, bin) - new Vector<float>(_moved, bin + 1))).CopyTo(_values, bin);
        }

        _values.AsSpan(0, bins).CopyTo(profile);
    }
}
