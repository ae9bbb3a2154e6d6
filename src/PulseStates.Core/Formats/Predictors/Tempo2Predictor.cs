using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>Reads tempo2's ChebyModelSet text, from a file or a T2PREDICT table.</summary>
internal static class Tempo2Predictor
{
    public static bool Recognizes(string text) => text.Contains("ChebyModel", StringComparison.OrdinalIgnoreCase);

    public static PhasePredictor Parse(string path, IEnumerable<string> lines)
    {
        var segments = new List<PredictorSegment>();
        var fields = new Dictionary<string, List<string>>(StringComparer.OrdinalIgnoreCase);
        List<string> current = [];
        bool isOpen = false;
        double? promised = null;
        foreach (string[] words in lines.Select(TextFields.Words).Where(words => words.Length > 0))
        {
            switch (words[0].ToUpperInvariant(), words.ElementAtOrDefault(1)?.ToUpperInvariant())
            {
                case ("CHEBYMODELSET", { } count):
                    promised = (promised ?? 0) + NumberText.Finite(count);
                    break;
                case ("CHEBYMODEL", "BEGIN"):
                    fields.Clear();
                    current = [];
                    isOpen = true;
                    break;
                case ("CHEBYMODEL", "END"):
                    segments.Add(Segment(path, fields));
                    isOpen = false;
                    break;
                case (var key, _) when NumberText.Finite(key) is null:
                    current = fields.TryGetValue(key, out List<string>? earlier) ? earlier : fields[key] = [];
                    current.AddRange(words.Skip(1));
                    break;
                default:
                    // A COEFFS record runs on over lines.
                    current.AddRange(words);
                    break;
            }
        }

        if (isOpen || segments.Count == 0 || segments.Count < promised)
        {
            throw new PulseStatesException("FileTruncated", Invariant($"has a tempo2 predictor that breaks off after {segments.Count} whole segments."), path);
        }

        string First(string key) => fields.GetValueOrDefault(key)?.FirstOrDefault() ?? "";
        return new PhasePredictor(path, segments)
        {
            Source = First("PSRNAME"),
            IsBarycentric = PolycoSegment.IsBarycentre(First("SITENAME")),
        };
    }

    private static ChebyshevSegment Segment(string path, Dictionary<string, List<string>> fields)
    {
        decimal[] Numbers(string key, int count)
        {
            decimal[] numbers = [.. (fields.GetValueOrDefault(key) ?? []).Select(word => NumberText.Exact(word) ?? decimal.MaxValue)];
            return numbers.Length == count && numbers.All(number => Math.Abs(number) < 1e20m)
                ? numbers
                : throw new PulseStatesException("CorruptFile", Invariant($"has a tempo2 predictor whose {key} is not {count} numbers."), path);
        }

        decimal[] times = Numbers("TIME_RANGE", 2), band = Numbers("FREQ_RANGE", 2);
        decimal frequency = (band[0] + band[1]) / 2;
        if (times[0] < 0 || times[1] > Limits.LastMjd || times[1] - times[0] < 1e-6m || !Limits.IsFrequency((double)frequency))
        {
            throw new PulseStatesException("CorruptFile", Invariant($"has a tempo2 predictor for MJD {times[0]} to {times[1]} at {frequency} MHz."), path);
        }

        int timeOrders = Limits.Count(path, "predictor coefficients in time", (double)Numbers("NCOEFF_TIME", 1)[0], 1024);
        int frequencyOrders = Limits.Count(path, "predictor coefficients in frequency", (double)Numbers("NCOEFF_FREQ", 1)[0], 1024);
        decimal[] table = Numbers("COEFFS", timeOrders * frequencyOrders);
        var coefficients = new double[timeOrders];
        for (int i = 0; i < timeOrders; i++)
        {
            // In the middle of the band T_j is 1, 0, −1, 0 and so on; each order 0 counts half.
            decimal sum = table[i * frequencyOrders] / 2;
            for (int j = 2; j < frequencyOrders; j += 2)
            {
                sum += table[i * frequencyOrders + j] * (j % 4 == 0 ? 1 : -1);
            }

            coefficients[i] = (double)(i > 0 ? sum : (sum / 2 + Numbers("DISPERSION_CONSTANT", 1)[0] / (frequency * frequency)) % 1);
        }

        return new ChebyshevSegment(Epoch.FromMjd((times[0] + times[1]) / 2), (double)((times[1] - times[0]) * 43200), (double)frequency, coefficients);
    }
}
