namespace PulseStates.Core.Automation.Recipes;

/// <summary>Finds what a mistyped word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>A missing letter costs less than other edits, so that "clusters" finds clusterCount.</summary>
    private const double OmissionCost = 0.6;

    private const int LongestWord = 100;

    public static string Nearest(string word, IEnumerable<string> choices)
    {
        string typed = word[..Math.Min(word.Length, LongestWord)].ToUpperInvariant();
        return choices.MinBy(choice => Distance(typed, choice.ToUpperInvariant()))!;
    }

    /// <summary>The Damerau-Levenshtein distance. cost[i, j] is that of the first i and j letters.</summary>
    private static double Distance(string typed, string right)
    {
        var cost = new double[typed.Length + 1, right.Length + 1];
        for (int i = 0; i <= typed.Length; i++)
        {
            for (int j = 0; j <= right.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + OmissionCost * j : CheapestEdit(i, j);
            }
        }

        return cost[typed.Length, right.Length];

        double CheapestEdit(int i, int j)
        {
            bool areSwapped = i > 1 && j > 1 && typed[i - 1] == right[j - 2] && typed[i - 2] == right[j - 1];
            double addition = cost[i - 1, j] + 1;
            double omission = cost[i, j - 1] + OmissionCost;
            double change = cost[i - 1, j - 1] + (typed[i - 1] == right[j - 1] ? 0 : 1);
            double swap = areSwapped ? cost[i - 2, j - 2] + 1 : double.PositiveInfinity;
            return Math.Min(Math.Min(addition, omission), Math.Min(change, swap));
        }
    }
}
