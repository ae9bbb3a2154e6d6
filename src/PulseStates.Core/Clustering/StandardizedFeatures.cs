using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering;

/// <summary>The pulses that can be clustered, each feature with zero mean and unit population variance.</summary>
/// <param name="Rows">[point]: its row of the observation.</param>
internal sealed record StandardizedFeatures(PointSet Points, int[] Rows, PulseFeatureName[] Names)
{
    /// <summary>A spread this far below the mean is rounding, which scaling would blow up into a feature.</summary>
    private const double LeastRelativeSpread = 1e-12;

    private const string LeftOut = "have label -2 and join no cluster";

    public static StandardizedFeatures From(PulseFeatureSet features, ClusteringOptions options, RunContext context)
    {
        PulseFeatureName[] wanted = options.Feature ?? Enum.GetValues<PulseFeatureName>();
        PulseFeatureName[] names = [.. wanted.Distinct().Order()];
        double[][] columns = Array.ConvertAll(names, name => Column(features, name));
        int[] rows = UsableRows(features, columns, OfferedRows(features, options.Rows, context), context);

        string subject = features.Subject;
        bool usesDistances = options.Label is null;
        var points = new PointSet(rows.Length);
        for (int axis = 0; axis < names.Length; axis++)
        {
            bool varies = Standardize(columns[axis], rows, points.Axis(axis));
            if (!varies && usesDistances && rows.Length > 1)
            {
                string fault = $"{names[axis]} is the same for every pulse of {subject}";
                context.Warn($"{fault}, so it plays no part in the clustering.");
            }
        }

        if (rows.Length == 1 && usesDistances)
        {
            const string Remedy = "Measure-PulseToa times a single profile.";
            context.Warn($"{subject} has one usable row, so there is nothing to divide. {Remedy}");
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

    private static int[] OfferedRows(PulseFeatureSet features, int[]? offered, RunContext context)
    {
        int[] rows = offered is null ? [.. Enumerable.Range(0, features.PulseCount)] : [.. offered.Distinct().Order()];
        if (rows.Length < features.PulseCount)
        {
            string pulses = Invariant($"{rows.Length} of the {features.PulseCount} pulses of {features.Subject}");
            context.Warn($"Only {pulses} were given; the others {LeftOut}.");
        }

        return rows;
    }

    /// <summary>The rows that are not flagged and have a finite value in every column.</summary>
    private static int[] UsableRows(PulseFeatureSet features, double[][] columns, int[] offered, RunContext context)
    {
        int[] unflagged = Array.FindAll(offered, row => features.Status[row] != PulseFitStatus.Flagged);
        int[] usable = Array.FindAll(unflagged, row => IsFinite(columns, row));
        if (usable.Length == 0)
        {
            const string Fault = "has no pulse to cluster: every one is flagged or lacks a feature.";
            throw new PulseStatesException("TooFewPulses", Fault, features.Observation.Label);
        }

        if (usable.Length < unflagged.Length)
        {
            string pulses = Invariant($"{unflagged.Length - usable.Length} pulses of {features.Subject}");
            context.Warn($"{pulses} have a feature that is not a finite number; they {LeftOut}.");
        }

        return usable;
    }

    private static bool IsFinite(double[][] columns, int row)
    {
        foreach (double[] column in columns)
        {
            if (!double.IsFinite(column[row]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Returns false, and leaves zeros, for a constant feature.</summary>
    private static bool Standardize(double[] column, int[] rows, Span<float> scaled)
    {
        // Sums about the first value are exactly zero for a constant.
        double origin = column[rows[0]];
        double sum = 0;
        foreach (int row in rows)
        {
            sum += column[row] - origin;
        }

        double mean = origin + sum / rows.Length;
        double squares = 0;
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
