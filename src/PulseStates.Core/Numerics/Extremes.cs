namespace PulseStates.Core.Numerics;

/// <summary>
/// Where a profile is highest or lowest: the first such bin. TensorPrimitives takes a new process longer to compile for
/// this than these loops take to run.
/// </summary>
internal static class Extremes
{
    public static int IndexOfMax(ReadOnlySpan<double> values) => IndexOfHighest(values, sign: 1);

    public static int IndexOfMin(ReadOnlySpan<double> values) => IndexOfHighest(values, sign: -1);

    public static double Max(ReadOnlySpan<double> values) => values[IndexOfMax(values)];

    public static int IndexOfMax(ReadOnlySpan<float> values)
    {
        int index = 0;
        for (int i = 1; i < values.Length; i++)
        {
            index = values[i] > values[index] ? i : index;
        }

        return index;
    }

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
