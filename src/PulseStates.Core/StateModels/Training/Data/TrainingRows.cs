using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training.Data;

/// <summary>Where a stretch lies among the training rows.</summary>
/// <param name="Day">An index of the observation that it is from.</param>
/// <param name="Delay">
/// Bins by which its day's DM makes it later than that day's other stretches, whose pivots differ.
/// </param>
internal readonly record struct StretchSpan(int Day, int First, int Count, double Delay = 0);

/// <summary>The pulses that a model learns from: all days end to end, each turned onto the windows.</summary>
/// <param name="Planes">[Stokes]. The first has the weights and variances.</param>
/// <param name="Spans">In order.</param>
internal sealed record TrainingRows(IPulseStack[] Planes, PulseWindows Windows, int StretchLength, StretchSpan[] Spans)
{
    public int RowCount => Planes[0].PulseCount;

    public int BinCount => Windows.BinCount;

    /// <summary>One observation, cut as it would be for timing.</summary>
    public static TrainingRows OfOneDay(IPulseStack stack, PulseWindows windows, int stretchLength)
    {
        var spans = new List<StretchSpan>();
        for (int first = 0; first < stack.PulseCount; first += spans[^1].Count)
        {
            spans.Add(new StretchSpan(0, first, Stretches.End(first, stretchLength, stack.PulseCount) - first));
        }

        return new TrainingRows([stack], windows, stretchLength, [.. spans]);
    }

    /// <summary>[Stokes]: room for so many rows; by default for any stretch.</summary>
    /// <param name="intensityOnly">Whether Q, U and V are left unread.</param>
    public float[][] NewBuffer(int? rows = null, bool intensityOnly = false)
    {
        int length = (rows ?? Spans.Max(span => span.Count)) * BinCount;
        return [.. Planes.Take(intensityOnly ? 1 : Planes.Length).Select(_ => new float[length])];
    }

    /// <summary>The samples are a copy, which the caller may change.</summary>
    public PulseRows Read(int first, int count, float[][] buffer)
    {
        Memory<float>[] planes = Array.ConvertAll(buffer, plane => plane.AsMemory(0, count * BinCount));
        for (int stokes = 0; stokes < planes.Length; stokes++)
        {
            Planes[stokes].Read(first, planes[stokes].Span);
        }

        var weights = Planes[0].Weights.AsMemory(first, count);
        var variances = Planes[0].Variances.AsMemory(first, count);
        return new PulseRows(planes, weights, variances, BinCount);
    }
}
