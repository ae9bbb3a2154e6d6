using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>
/// The records of one segment of a tempo2 predictor: φ = Σ c_ij·T_i(time)·T_j(frequency) + K/ν², where each order 0
/// counts half. Its numbers are decimals, because φ is about 1e10 turns.
/// </summary>
internal sealed class ChebyModel(string path)
{
    private const int MostOrders = 1024;

    private readonly Dictionary<string, List<string>> _records = new(StringComparer.OrdinalIgnoreCase);
    private List<string> _current = [];

    /// <summary>A line starts with a key, or with a number if it carries on the record before it.</summary>
    public void AddLine(string[] words)
    {
        if (NumberText.Finite(words[0]) is not null)
        {
            _current.AddRange(words);
            return;
        }

        _records.TryAdd(words[0], []);
        _current = _records[words[0]];
        _current.AddRange(words.Skip(1));
    }

    public string Word(string key) => _records.GetValueOrDefault(key)?.FirstOrDefault() ?? "";

    public ChebyshevSegment AtMiddleOfBand()
    {
        decimal[] mjds = Numbers("TIME_RANGE", 2);
        decimal frequency = Numbers("FREQ_RANGE", 2).Sum() / 2;
        decimal days = mjds[1] - mjds[0];
        if (mjds[0] < 0 || mjds[1] > Limits.LastMjd || days < 1e-6m || !Limits.IsFrequency((double)frequency))
        {
            throw Corrupt($"has a tempo2 predictor for MJD {mjds[0]} to {mjds[1]} at {frequency} MHz.");
        }

        decimal[] series = TimeSeries();
        decimal dispersionTurns = Numbers("DISPERSION_CONSTANT", 1)[0] / (frequency * frequency);
        series[0] = (series[0] / 2 + dispersionTurns) % 1;

        double reach = (double)(days * 86400 / 2);
        double[] coefficients = Array.ConvertAll(series, coefficient => (double)coefficient);
        return new ChebyshevSegment(Epoch.FromMjd(mjds.Sum() / 2), reach, (double)frequency, coefficients);
    }

    /// <summary>[time order]: Σ_j c_ij·T_j(0). In the middle of the band T_j is 1, 0, −1, 0 and so on.</summary>
    private decimal[] TimeSeries()
    {
        int timeOrders = Orders("NCOEFF_TIME", "time");
        int frequencyOrders = Orders("NCOEFF_FREQ", "frequency");
        decimal[] table = Numbers("COEFFS", timeOrders * frequencyOrders);
        var series = new decimal[timeOrders];
        for (int i = 0; i < timeOrders; i++)
        {
            series[i] = table[i * frequencyOrders] / 2;
            for (int j = 2; j < frequencyOrders; j += 2)
            {
                series[i] += table[i * frequencyOrders + j] * (j % 4 == 0 ? 1 : -1);
            }
        }

        return series;
    }

    private int Orders(string key, string axis) =>
        Limits.Count(path, $"predictor coefficients in {axis}", (double)Numbers(key, 1)[0], MostOrders);

    private decimal[] Numbers(string key, int count)
    {
        List<string> words = _records.GetValueOrDefault(key) ?? [];
        decimal[] numbers = [.. words.Select(word => NumberText.Exact(word) ?? decimal.MaxValue)];
        bool isSound = numbers.Length == count && numbers.All(number => Math.Abs(number) < 1e20m);
        return isSound ? numbers : throw Corrupt($"has a tempo2 predictor whose {key} is not {count} numbers.");
    }

    private PulseStatesException Corrupt(FormattableString cause) => new("CorruptFile", Invariant(cause), path);
}
