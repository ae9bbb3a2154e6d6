using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>
/// Levenberg-Marquardt for a sum of Gaussians that wrap in phase. Parameters are height, centre and σ (bins) of each in turn.
/// A sweep over k needs a thousand of these fits, so only the bins where two components overlap enter the normal equations.
/// </summary>
internal sealed class GaussianSumFitter(double[] profile, int mostComponents)
{
    public const double LeastWidth = 0.4;
    private const double Reach = 5.5;
    private const int MostSteps = 60;

    /// <summary>[parameter, bin]; a component's rows hold values only within its range.</summary>
    private readonly double[] _jacobian = new double[3 * mostComponents * profile.Length];
    private readonly (int Start, int End)[] _ranges = new (int, int)[mostComponents];

    /// <summary>The profile less the model that Refine left.</summary>
    public double[] Residual { get; } = new double[profile.Length];

    /// <summary>Improves the parameters in place, and returns the residual sum of squares.</summary>
    public double Refine(double[] parameters)
    {
        int size = parameters.Length;
        double[] normal = new double[size * size], damped = new double[size * size];
        double[] gradient = new double[size], trial = new double[size];
        double squares = Evaluate(parameters), damping = 1e-2;
        NormalEquations(size, normal, gradient);
        for (int step = 0; step < MostSteps && damping < 1e8; step++)
        {
            normal.CopyTo(damped, 0);
            gradient.CopyTo(trial, 0);
            for (int i = 0; i < size; i++)
            {
                damped[i * size + i] += damping * normal[i * size + i] + 1e-14;
            }

            double next = Cholesky.TrySolve(damped, trial) ? Evaluate(Bounded(parameters, trial)) : double.NaN;
            if (!(next < squares))
            {
                damping *= 6;
                continue;
            }

            // A gain of under a hundredth of one bin's variance cannot matter to the F-test.
            bool settled = squares - next < 0.01 * next / profile.Length && damping < 1;
            trial.CopyTo(parameters, 0);
            (squares, damping) = (next, damping / 4);
            if (settled)
            {
                break;
            }

            NormalEquations(size, normal, gradient);
        }

        return Evaluate(parameters);
    }

    private double[] Bounded(double[] parameters, double[] step)
    {
        for (int i = 0; i < step.Length; i += 3)
        {
            step[i] = Math.Max(parameters[i] + step[i], parameters[i] / 8);
            step[i + 1] = parameters[i + 1] + Math.Clamp(step[i + 1], -2 * parameters[i + 2], 2 * parameters[i + 2]);
            step[i + 2] = Math.Clamp(parameters[i + 2] + step[i + 2], parameters[i + 2] / 3, 3 * parameters[i + 2]);
            step[i + 2] = Math.Clamp(step[i + 2], LeastWidth, Math.Max(LeastWidth, profile.Length / 4.0));
        }

        return step;
    }

    private double Evaluate(double[] parameters)
    {
        int bins = profile.Length;
        profile.CopyTo(Residual, 0);
        for (int component = 0; 3 * component < parameters.Length; component++)
        {
            double height = parameters[3 * component], centre = parameters[3 * component + 1], width = parameters[3 * component + 2];
            int first = (int)Math.Floor(centre - Reach * width), end = (int)Math.Ceiling(centre + Reach * width) + 1;
            _ranges[component] = first >= 0 && end <= bins ? (first, end) : (0, bins);
            Span<double> rows = _jacobian.AsSpan(3 * component * bins, 3 * bins);
            rows.Clear();

            // A sampled Gaussian is a double geometric series, so it needs no exponential for each bin.
            double stride = 1 / width, z = (first - centre) * stride;
            double value = Math.Exp(-0.5 * z * z), ratio = Math.Exp(-(z + 0.5 * stride) * stride), decay = Math.Exp(-stride * stride);
            for (int i = first, bin = Circular.Index(first, bins); i < end; i++, bin = bin + 1 == bins ? 0 : bin + 1)
            {
                double slope = height * value * z * stride;
                Residual[bin] -= height * value;
                rows[bin] += value;
                rows[bins + bin] += slope;
                rows[2 * bins + bin] += slope * z;
                (value, ratio, z) = (value * ratio, ratio * decay, z + stride);
            }
        }

        return TensorPrimitives.SumOfSquares<double>(Residual);
    }

    private void NormalEquations(int size, double[] normal, double[] gradient)
    {
        ReadOnlySpan<double> Row(int parameter, int start, int end) => _jacobian.AsSpan(parameter * profile.Length + start, end - start);
        for (int i = 0; i < size; i++)
        {
            var (start, end) = _ranges[i / 3];
            gradient[i] = TensorPrimitives.Dot(Row(i, start, end), Residual.AsSpan(start..end));
            for (int j = 0; j <= i; j++)
            {
                int from = Math.Max(start, _ranges[j / 3].Start), to = Math.Min(end, _ranges[j / 3].End);
                normal[i * size + j] = from < to ? TensorPrimitives.Dot(Row(i, from, to), Row(j, from, to)) : 0;
            }
        }
    }
}
