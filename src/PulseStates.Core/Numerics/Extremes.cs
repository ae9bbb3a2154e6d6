namespace PulseStates.Core.Numerics;

/// <summary>
/// Where a profile is highest or lowest: the first such bin. TensorPrimitives takes a new process longer to compile for
/// this than these loops take to run.
/// </summary>
internal static class Extremes
{
    public static int IndexOfMax(ReadOnlySpan<double> values) => IndexOfHighest(values, sign: 1);

    public static int IndexOfMin(ReadOnlySpan<double> values) => IndexOfHighest(values, sign: -1);

    private static int IndexOfHighest(ReadOnlySpan<double> values, double sign)
    {
        int index = 0;
        double highest = double.NegativeInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            if (sign * values[i] > highest)
            {
                highest = sign * values[i];
                index = i;
            }
        }

        return index;
    }
}
