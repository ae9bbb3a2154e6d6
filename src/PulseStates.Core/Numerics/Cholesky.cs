using System.Numerics.Tensors;

namespace PulseStates.Core.Numerics;

/// <summary>Symmetric positive-definite systems, in place: fits solve so many that a matrix library's allocations would rule.</summary>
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

    /// <summary>Replaces the lower triangle of a row-major matrix by its factor. The upper triangle is not read.</summary>
    public static bool TryFactor(Span<double> matrix, int size)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.Slice(i * size, i + 1);
            for (int j = 0; j <= i; j++)
            {
                double value = row[j] - Dot(row[..j], matrix.Slice(j * size, j));
                if (j == i && !(value > 0))
                {
                    return false;
                }

                row[j] = j < i ? value / matrix[j * size + j] : Math.Sqrt(value);
            }
        }

        return true;
    }

    public static void Solve(ReadOnlySpan<double> factor, Span<double> right)
    {
        int size = right.Length;
        for (int i = 0; i < size; i++)
        {
            right[i] = (right[i] - Dot(factor.Slice(i * size, i), right[..i])) / factor[i * size + i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            right[i] /= factor[i * size + i];
            for (int j = 0; j < i; j++)
            {
                right[j] -= factor[i * size + j] * right[i];
            }
        }
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.Length >= 24)
        {
            return TensorPrimitives.Dot(a, b);
        }

        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
