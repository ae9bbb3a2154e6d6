namespace PulseStates.Core.Automation.Recipes;

/// <summary>Finds what a mistyped word was meant to be.</summary>
internal static class Spelling
{
    public static string Nearest(string word, IEnumerable<string> choices) =>
        choices.MinBy(choice => Distance(word.ToUpperInvariant(), choice.ToUpperInvariant()))!;

    /// <summary>Edits between two words. A swap of neighbors is one, and a missing letter a little less, so that "clusters" finds clusterCount.</summary>
    private static double Distance(string typed, string right)
    {
        const double Omission = 0.6;
        typed = typed[..Math.Min(typed.Length, 100)];
        var cost = new double[typed.Length + 1, right.Length + 1];
        for (int i = 0; i <= typed.Length; i++)
        {
            for (int j = 0; j <= right.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + Omission * j
                    : Math.Min(Math.Min(cost[i - 1, j] + 1, cost[i, j - 1] + Omission), cost[i - 1, j - 1] + (typed[i - 1] == right[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && typed[i - 1] == right[j - 2] && typed[i - 2] == right[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[typed.Length, right.Length];
    }
}
