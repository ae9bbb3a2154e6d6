using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Formats.Search;

/// <summary>
/// A sample that two bins share correlates their noise, and the off-pulse rms would then understate the error of a fit
/// by up to 18 %. Sharpening each edge by as much as its sample blurred it makes the noise white again, and keeps the
/// flux and the centroid.
/// </summary>
internal sealed class EdgeWhitener(int bins)
{
    /// <summary>[bin]: what moves into a bin from the one before. Both arrays have room for a last vector.</summary>
    private readonly float[] _moved = new float[bins + Vector<float>.Count + 1];
    private readonly float[] _values = new float[bins + Vector<float>.Count + 1];

    /// <param name="from">The leading edge of bin 0 in samples.</param>
    /// <param name="width">Samples in a bin. Bins narrower than a sample are left alone.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<float> profile, double from, double width)
    {
        if (width < 0.999)
        {
            return;
        }

        profile.CopyTo(_values);
        ref float values = ref MemoryMarshal.GetArrayDataReference(_values);
        ref float moved = ref MemoryMarshal.GetArrayDataReference(_moved);
        nuint count = (nuint)bins;
        nuint lanes = (nuint)Vector<float>.Count;

        // Whole samples are taken out first, so that floats can place the edges.
        var start = new Vector<float>((float)(from - Math.Round(from)));
        float step = (float)(width - Math.Round(width));
        float perWidth = (float)(1 / width);
        Vector<float> indices = Vector.CreateSequence<float>(1, 1);
        for (nuint bin = 1; bin < count; bin += lanes)
        {
            Vector<float> rise = Vector.LoadUnsafe(ref values, bin) - Vector.LoadUnsafe(ref values, bin - 1);
            (Gain(indices * step + start, perWidth) * rise).StoreUnsafe(ref moved, bin);
            indices += new Vector<float>(Vector<float>.Count);
        }

        _moved[bins] = 0;
        for (nuint bin = 0; bin < count; bin += lanes)
        {
            Vector<float> gained = Vector.LoadUnsafe(ref moved, bin) - Vector.LoadUnsafe(ref moved, bin + 1);
            (Vector.LoadUnsafe(ref values, bin) + gained).StoreUnsafe(ref values, bin);
        }

        _values.AsSpan(0, bins).CopyTo(profile);
    }

    /// <summary>
    /// An edge that parts its sample as f to 1 − f correlates its two bins by ρ = f (1 − f) / width. The gain ρ / 2
    /// undoes that to first order, and ρ / (2 − 5ρ) fits the exact solution for narrow bins.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Gain(Vector<float> edge, float perWidth)
    {
        Vector<float> share = edge - Vector.Floor(edge);
        Vector<float> correlation = share * (Vector<float>.One - share) * perWidth;
        return correlation / (new Vector<float>(2) - 5 * correlation);
    }
}
