using PulseStates.Core.Numerics;

namespace PulseStates.Core.Portraits;

/// <summary>
/// The response M that best turns a template into data at a given delay: an amplitude, or a Jones matrix (van Straten
/// 2006). It minimizes χ² = constant − 2 M·C + (M G)·M, where · sums the products of elements.
/// </summary>
/// <param name="Cross">C: the data's correlation with the template, over the noise variance.</param>
/// <param name="Gram">G: the template's with itself, over the noise variance.</param>
internal readonly record struct ResponseFit(Mueller Cross, Mueller Gram, int StokesCount)
{
    private const int MostSteps = 40, MostHalvings = 8;

    /// <summary>
    /// Falls in χ²: one that ends the search, and one that shows that the polarization is turned far round.
    /// </summary>
    private const double Settled = 1e-6, Significant = 9;

    /// <summary>Of the pulse's power: a smaller gain from a mirror could come from jitter.</summary>
    private const double MirrorMargin = 1e-3;

    /// <summary>
    /// Leakage over gain when one feed has 20 times the other's power. Only a wholly polarized pulse strays so far.
    /// </summary>
    private const double MostLeakage = 2.1;

    /// <summary>Every rotation is within 120° of one of these or of none.</summary>
    private static readonly Mueller[] HalfTurns =
        [Mueller.Diagonal(1, 1, -1, -1), Mueller.Diagonal(1, -1, 1, -1), Mueller.Diagonal(1, -1, -1, 1)];

    /// <summary>The number of the Mueller generators that are free.</summary>
    public int ParameterCount => StokesCount == 1 ? 1 : Mueller.Generators.Length;

    /// <summary>Zero where the data hold no positive pulse.</summary>
    /// <param name="previous">A response to start from, or zero.</param>
    public Mueller Solve(Mueller previous)
    {
        if (!(Cross[0, 0] > 0))
        {
            return default;
        }

        if (StokesCount == 1)
        {
            return Mueller.Diagonal(Cross[0, 0] / Gram[0, 0], 0, 0, 0);
        }

        if (previous.Gain > 0)
        {
            return Descend(previous);
        }

        // Files often misstate the sign of the cross phase. That mirrors (Q, U, V), which no Jones matrix can do.
        Mueller proper = Descend(FirstGuess(Mueller.Identity));
        Mueller mirrored = Descend(FirstGuess(Mueller.Diagonal(1, 1, 1, -1)));
        return Explained(mirrored) > (1 + MirrorMargin) * Explained(proper) + Significant ? mirrored : proper;
    }

    /// <summary>By how much a response lowers χ² from that of no pulse.</summary>
    public double Explained(Mueller response) => 2 * response.Dot(Cross) - (response * Gram).Dot(response);

    /// <summary>[generator j]: (K_j M)·matrix, which is how M·matrix changes as the response moves along K_j.</summary>
    public double[] Along(Mueller response, Mueller matrix)
    {
        Mueller carried = matrix * response.Transpose;
        double[] changes = new double[ParameterCount];
        for (int j = 0; j < changes.Length; j++)
        {
            changes[j] = Mueller.Generators[j].Dot(carried);
        }

        return changes;
    }

    /// <summary>
    /// N⁻¹·right, for the normal matrix N[j, k] = (K_j M G)·(K_k M) of the response's own parameters.
    /// </summary>
    public double[] SolveNormal(Mueller response, double[] right)
    {
        int size = ParameterCount;
        Mueller power = response * Gram * response.Transpose;
        double[] normal = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            Mueller moved = Mueller.Generators[j] * power;
            for (int k = 0; k <= j; k++)
            {
                normal[j * size + k] = moved.Dot(Mueller.Generators[k]);
            }

            // A prior of one radian keeps still what too little polarization leaves free.
            normal[j * size + j] += j == 0 ? 0 : 1 + 1e-10 * power[0, 0];
        }

        double[] solution = [.. right];
        return Cholesky.TrySolve(normal, solution) ? solution : new double[size];
    }

    private Mueller Descend(Mueller response)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            Mueller better = Improve(response);
            if (Explained(better) - Explained(response) < Settled)
            {
                return better;
            }

            response = better;
        }

        return response;
    }

    private Mueller FirstGuess(Mueller handedness)
    {
        Mueller best = Scaled(handedness);
        double toBeat = Explained(best) + Significant;
        foreach (Mueller turn in HalfTurns)
        {
            Mueller trial = Scaled(turn * handedness);
            if (Explained(trial) > toBeat || !(best.Gain > 0))
            {
                best = trial;
                toBeat = Explained(trial);
            }
        }

        return best;
    }

    /// <summary>A rotation times its best gain.</summary>
    private Mueller Scaled(Mueller rotation) =>
        Math.Max(0, rotation.Dot(Cross)) / Mueller.Identity.Dot(Gram) * rotation;

    /// <summary>One Gauss-Newton step, halved until it lowers χ².</summary>
    private Mueller Improve(Mueller response)
    {
        double[] step = SolveNormal(response, Along(response, Cross - response * Gram));
        double explained = Explained(response);
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            Mueller change = Mueller.Boost(step.AsSpan(1, 3)) * Mueller.Rotation(step.AsSpan(4, 3));
            Mueller trial = Math.Exp(step[0]) * (change * response);
            if (Explained(trial) > explained && Math.Sqrt(trial.LeakagePower) < MostLeakage * trial.Gain)
            {
                return trial;
            }

            step = Array.ConvertAll(step, amount => amount / 2);
        }

        return response;
    }
}
