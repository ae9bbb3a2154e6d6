using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>
/// Levenberg-Marquardt for a sum of Gaussians that wrap in phase. The parameters are the height, centre and σ (bins) of
/// each in turn. A sweep over k needs a thousand of these fits, so only the bins where two components overlap enter the
/// normal equations.
/// </summary>
internal sealed class GaussianSumFitter(double[] profile, int mostComponents)
{
    public const int ParametersEach = 3;

    /// <summary>The least σ, in bins.</summary>
    public const double LeastWidth = 0.4;

    /// <summary>How far a component reaches to each side, in σ.</summary>
    private const double Reach = 5.5;

    private const int MostSteps = 60;
    private const double FirstDamping = 1e-2;
    private const double MostDamping = 1e8;

    /// <summary>[parameter, bin]; a component's rows hold values only within its range.</summary>
    private readonly double[] _jacobian = new double[ParametersEach * mostComponents * profile.Length];

    /// <summary>[component]: the bins that it reaches, or all if it wraps.</summary>
    private readonly (int Start, int End)[] _ranges = new (int, int)[mostComponents];

    /// <summary>The profile less the model that Refine left.</summary>
    public double[] Residual { get; } = new double[profile.Length];

    /// <summary>Improves the parameters in place, and returns the residual sum of squares.</summary>
    public double Refine(double[] parameters)
    {
        var equations = new NormalEquations(parameters.Length);
        var trial = new double[parameters.Length];
        double squares = Evaluate(parameters);
        double damping = FirstDamping;
        Fill(equations);
        for (int step = 0; step < MostSteps && damping < MostDamping; step++)
        {
            double trialSquares = double.NaN;
            if (equations.TrySolve(damping, trial))
            {
                TakeBoundedStep(parameters, trial);
                trialSquares = Evaluate(trial);
            }

            if (!(trialSquares < squares))
            {
                damping *= 6;
                continue;
            }

            // A gain of under a hundredth of one bin's variance cannot matter to the F-test.
            bool isSettled = squares - trialSquares < 0.01 * trialSquares / profile.Length && damping < 1;
            trial.CopyTo(parameters, 0);
            squares = trialSquares;
            damping /= 4;
            if (isSettled)
            {
                break;
            }

            Fill(equations);
        }

        return Evaluate(parameters);
    }

    /// <summary>
    /// Turns a step into the parameters that it leads to, cut short where the linear model cannot hold.
    /// </summary>
    private void TakeBoundedStep(double[] parameters, double[] step)
    {
        double mostWidth = Math.Max(LeastWidth, profile.Length / 4.0);
        for (int i = 0; i < step.Length; i += ParametersEach)
        {
            double height = parameters[i];
            double centre = parameters[i + 1];
            double width = parameters[i + 2];
            double newWidth = Math.Clamp(width + step[i + 2], width / 3, 3 * width);
            step[i] = Math.Max(height + step[i], height / 8);
            step[i + 1] = centre + Math.Clamp(step[i + 1], -2 * width, 2 * width);
            step[i + 2] = Math.Clamp(newWidth, LeastWidth, mostWidth);
        }
    }

    /// <summary>Sets the residual and the Jacobian, and returns the residual sum of squares.</summary>
    private double Evaluate(double[] parameters)
    {
        profile.CopyTo(Residual, 0);
        for (int i = 0; i < parameters.Length; i += ParametersEach)
        {
            Subtract(i / ParametersEach, height: parameters[i], centre: parameters[i + 1], width: parameters[i + 2]);
        }

        return DoubleRows.Dot(Residual, Residual);
    }

    /// <summary>
    /// With z = (bin − centre)/σ and g = exp(−z²/2), the derivatives of h·g are g, h·g·z/σ and h·g·z²/σ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(int component, double height, double centre, double width)
    {
        int bins = profile.Length;
        int first = (int)Math.Floor(centre - Reach * width);
        int end = (int)Math.Ceiling(centre + Reach * width) + 1;
        bool wraps = first < 0 || end > bins;
        _ranges[component] = wraps ? (0, bins) : (first, end);
        Span<double> byHeight = ClearedRow(ParametersEach * component);
        Span<double> byCentre = ClearedRow(ParametersEach * component + 1);
        Span<double> byWidth = ClearedRow(ParametersEach * component + 2);
        Span<double> residual = Residual;

        // The ratio of neighbouring values falls by a constant factor, so the loop needs no exponential.
        double stride = 1 / width;
        double z = (first - centre) * stride;
        double g = Math.Exp(-0.5 * z * z);
        double ratio = Math.Exp(-(z + 0.5 * stride) * stride);
        double decay = Math.Exp(-stride * stride);
        int bin = Circular.Index(first, bins);
        for (int i = first; i < end; i++)
        {
            double slope = height * g * z * stride;
            residual[bin] -= height * g;
            byHeight[bin] += g;
            byCentre[bin] += slope;
            byWidth[bin] += slope * z;
            g *= ratio;
            ratio *= decay;
            z += stride;
            bin = bin + 1 == bins ? 0 : bin + 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(NormalEquations equations)
    {
        int size = equations.Gradient.Length;
        for (int i = 0; i < size; i++)
        {
            var (start, end) = _ranges[i / ParametersEach];
            equations.Gradient[i] = DoubleRows.Dot(Row(i)[start..end], Residual.AsSpan(start));
            for (int j = 0; j <= i; j++)
            {
                int from = Math.Max(start, _ranges[j / ParametersEach].Start);
                int to = Math.Min(end, _ranges[j / ParametersEach].End);
                equations.Curvature[i * size + j] = from < to ? DoubleRows.Dot(Row(i)[from..to], Row(j)[from..]) : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int parameter) => _jacobian.AsSpan(parameter * profile.Length, profile.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> ClearedRow(int parameter)
    {
        var (start, end) = _ranges[parameter / ParametersEach];
        Row(parameter)[start..end].Clear();
        return Row(parameter);
    }

    /// <summary>(JᵀJ + λ diag JᵀJ) step = Jᵀr.</summary>
    private sealed class NormalEquations(int size)
    {
        private readonly double[] _damped = new double[size * size];

        /// <summary>[parameter, parameter]: the lower triangle of JᵀJ.</summary>
        public double[] Curvature { get; } = new double[size * size];

        /// <summary>[parameter]: Jᵀr.</summary>
        public double[] Gradient { get; } = new double[size];

        public bool TrySolve(double damping, double[] step)
        {
            Curvature.CopyTo(_damped, 0);
            Gradient.CopyTo(step, 0);
            for (int i = 0; i < size; i++)
            {
                _damped[i * size + i] += damping * Curvature[i * size + i] + 1e-14;
            }

            return Cholesky.TrySolve(_damped, step);
        }
    }
}
