using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace PulseStates.Core.Numerics;

/// <summary>
/// Gaussian noise in bulk: each 16 random bits pick one of 65,536 quantiles, so the tails end at 4.3 σ.
/// </summary>
internal static class WhiteNoise
{
    private static readonly float[] Quantiles = MakeQuantiles();

    /// <summary>Adds noise of the given rms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Add(Span<float> samples, float rms, ref SeededRandom random)
    {
        // A local copy stays in a register.
        SeededRandom local = random;
        fixed (float* table = Quantiles, start = samples)
        {
            int i = 0;
            for (; i + 4 <= samples.Length; i += 4)
            {
                ulong bits = local.NextBits();
                start[i] += rms * table[(ushort)bits];
                start[i + 1] += rms * table[(ushort)(bits >> 16)];
                start[i + 2] += rms * table[(ushort)(bits >> 32)];
                start[i + 3] += rms * table[bits >> 48];
            }

            for (; i < samples.Length; i++)
            {
                start[i] += rms * table[(ushort)local.NextBits()];
            }
        }

        random = local;
    }

    private static float[] MakeQuantiles()
    {
        var quantiles = new float[1 << 16];
        for (int i = 0; i < quantiles.Length / 2; i++)
        {
            quantiles[i] = (float)Normal.InvCDF(0, 1, (i + 0.5) / quantiles.Length);
            quantiles[^(i + 1)] = -quantiles[i];
        }

        // The missing tails leave the rms a little under 1.
        float rms = (float)Math.Sqrt(quantiles.Average(value => (double)value * value));
        return Array.ConvertAll(quantiles, value => value / rms);
    }
}
