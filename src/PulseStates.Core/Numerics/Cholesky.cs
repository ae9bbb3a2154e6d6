using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics;

/// <summary>
/// Solves A x = b for a symmetric positive-definite A = L Lᵀ. It works in place, because fits solve so many small
/// systems that a matrix library's allocations would rule.
/// </summary>
internal static class Cholesky
{
    /// <summary>Overwrites the right side with the solution. False if the matrix is not positive definite.</summary>
    public static bool TrySolve(Span<double> matrix, Span<double> right)
    {
        if (!TryFactor(matrix, right.Length))
        {
            return false;
        }

        Solve(matrix, right);
        return true;
    }

    /// <summary>Replaces the lower triangle of a row-major matrix by L. The upper triangle is not read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(Span<double> matrix, int size)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.Slice(i * size, i + 1);
            for (int j = 0; j < i; j++)
            {
                ReadOnlySpan<double> above = matrix.Slice(j * size, j + 1);
                row[j] = (row[j] - DoubleRows.Dot(row[..j], above)) / above[j];
            }

            double diagonalSquared = row[i] - DoubleRows.Dot(row[..i], row);
            if (!(diagonalSquared > 0))
            {
                return false;
            }

            row[i] = Math.Sqrt(diagonalSquared);
        }

        return true;
    }

    /// <summary>Overwrites the right side with the solution: L y = b forwards, then Lᵀ x = y backwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factor, Span<double> right)
    {
        int size = right.Length;
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> row = factor.Slice(i * size, i + 1);
            right[i] = (right[i] - DoubleRows.Dot(row[..i], right)) / row[i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = factor.Slice(i * size, i + 1);
            right[i] /= row[i];
            for (int j = 0; j < i; j++)
            {
                right[j] -= row[j] * right[i];
            }
        }
    }
}
