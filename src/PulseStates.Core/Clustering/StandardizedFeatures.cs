using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering;

/// <summary>The pulses that can be clustered, each feature with zero mean and unit population variance.</summary>
/// <param name="Rows">[point]: its row of the observation.</param>
internal sealed record StandardizedFeatures(PointSet Points, int[] Rows, PulseFeatureName[] Names)
{
    /// <summary>A spread this far below the mean is rounding, which scaling would blow up into a feature.</summary>
    private const double LeastRelativeSpread = 1e-12;

    public static StandardizedFeatures From(PulseFeatureSet features, ClusteringOptions options, RunContext context)
    {
        PulseFeatureName[] names = [.. (options.Feature ?? Enum.GetValues<PulseFeatureName>()).Distinct().Order()];
        double[][] columns = Array.ConvertAll(names, name => Column(features, name));
        int[] rows = UsableRows(features, columns, options.Rows, context);
        var points = new PointSet(rows.Length);
        for (int axis = 0; axis < names.Length; axis++)
        {
            if (!Standardize(columns[axis], rows, points.Axis(axis)) && options.Label is null && rows.Length > 1)
            {
                context.Warn($"{names[axis]} is the same for every pulse of {features.Subject}, so it plays no part in the clustering.");
            }
        }

        if (rows.Length == 1 && options.Label is null)
        {
            context.Warn($"{features.Subject} has one usable row, so there is nothing to divide. Measure-PulseToa times a single profile.");
        }

        return new StandardizedFeatures(points, rows, names);
    }

    private static double[] Column(PulseFeatureSet features, PulseFeatureName name) => name switch
    {
        PulseFeatureName.Amplitude => features.Amplitude,
        PulseFeatureName.Width => features.Width,
        PulseFeatureName.Position => features.Position,
        _ => features.Energy,
    };

    private static int[] UsableRows(PulseFeatureSet features, double[][] columns, int[]? offered, RunContext context)
    {
        int[] rows = offered is null ? [.. Enumerable.Range(0, features.PulseCount)] : [.. offered.Distinct().Order()];
        if (rows.Length < features.PulseCount)
        {
            context.Warn(Invariant($"Only {rows.Length} of the {features.PulseCount} pulses of {features.Subject} were given; the others have label -2 and join no cluster."));
        }

        int count = 0, broken = 0;
        foreach (int row in rows)
        {
            bool finite = true;
            foreach (double[] column in columns)
            {
                finite &= double.IsFinite(column[row]);
            }

            if (features.Status[row] != PulseFitStatus.Flagged)
            {
                rows[count] = row;
                (count, broken) = finite ? (count + 1, broken) : (count, broken + 1);
            }
        }

        if (count == 0)
        {
            throw new PulseStatesException("TooFewPulses", "has no pulse to cluster: every one is flagged or lacks a feature.", features.Observation.Label);
        }

        if (broken > 0)
        {
            context.Warn(Invariant($"{broken} pulses of {features.Subject} have a feature that is not a finite number; they have label -2 and join no cluster."));
        }

        return count == rows.Length ? rows : rows[..count];
    }

    /// <summary>Returns false, and leaves zeros, for a constant feature.</summary>
    private static bool Standardize(double[] column, int[] rows, Span<float> scaled)
    {
        // Sums about the first value are exactly zero for a constant.
        double origin = column[rows[0]], sum = 0, squares = 0;
        foreach (int row in rows)
        {
            sum += column[row] - origin;
        }

        double mean = origin + (sum / rows.Length);
        foreach (int row in rows)
        {
            squares += (column[row] - mean) * (column[row] - mean);
        }

        double spread = Math.Sqrt(squares / rows.Length);
        if (spread <= LeastRelativeSpread * Math.Abs(mean))
        {
            return false;
        }

        for (int point = 0; point < rows.Length; point++)
        {
            scaled[point] = (float)((column[rows[point]] - mean) / spread);
        }

        return true;
    }
}
