namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Mean profiles of chosen pulses, for pictures of objects that carry none.</summary>
internal static class StackMean
{
    public static double[] Of(IPulseStack stack) => Of(stack, Enumerable.Range(0, stack.PulseCount));

    /// <summary>[bin]: the weighted mean; NaN if every pulse is flagged.</summary>
    public static double[] Of(IPulseStack stack, IEnumerable<int> pulses)
    {
        var row = new float[stack.BinCount];
        var sum = new double[row.Length];
        double total = 0;
        foreach (int pulse in pulses)
        {
            double weight = stack.Weights[pulse];
            stack.Read(pulse, row);
            total += weight;
            for (int bin = 0; bin < row.Length; bin++)
            {
                sum[bin] += weight * row[bin];
            }
        }

        return Array.ConvertAll(sum, value => value / total);
    }
}
