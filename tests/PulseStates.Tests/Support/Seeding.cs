using CsCheck;

namespace PulseStates.Tests.Support;

internal static class Seeding
{
    /// <summary>Checks the same cases in every run. CsCheck's own seed fixes only the first case, so each gets a seed of its own.</summary>
    public static void Seeded<T>(this Gen<T> cases, int count, Action<T> check)
    {
        for (uint i = 0; i < count; i++)
        {
            var seed = new PCG(i, 0x9E3779B97F4A7C15UL * (i + 1));
            cases.Sample(check, seed: seed.ToString(), iter: 1, threads: 1);
        }
    }
}
