namespace PulseStates.Core.Formats.Input;

/// <summary>The most that a header may claim: far above real data, and checked before anything is allocated.</summary>
internal static class Limits
{
    public const int Channels = 1 << 17;

    public const int Bins = 1 << 20;

    /// <summary>In a whole turn, of which a gated row covers a part.</summary>
    public const int TurnBins = 1 << 30;

    /// <summary>Channels times bins in one row.</summary>
    public const int RowSamples = 1 << 27;

    public const int Rows = 1 << 30;

    public const int Polarizations = 4;

    /// <summary>Values in a text file, which is held in memory.</summary>
    public const int TextValues = 1 << 28;

    /// <summary>Bytes in a predictor or an ephemeris.</summary>
    public const int TextBytes = 1 << 26;

    /// <summary>In seconds, as are the periods.</summary>
    public const double ShortestSample = 1e-9;

    public const double ShortestPeriod = 1e-6;

    public const double LongestPeriod = 1e6;

    public const double DispersionMeasure = 1e5;

    /// <summary>In MHz.</summary>
    public const double Frequency = 1e12;

    public const int LastMjd = 200_000;

    /// <summary>A size from a header, which must be a whole number from 1 to the limit.</summary>
    public static int Count(string path, string what, double claimed, int limit)
    {
        if (!(claimed >= 1) || claimed != Math.Floor(claimed))
        {
            throw Corrupt(path, $"claims {claimed} {what}.");
        }

        if (claimed > limit)
        {
            string cause = Invariant($"claims {claimed:0} {what}, and the limit is {limit}.");
            throw new PulseStatesException("LimitExceeded", cause, path);
        }

        return (int)claimed;
    }

    /// <summary>The checked shape of a row.</summary>
    public static (int Channels, int Bins) Shape(string path, double channels, double bins)
    {
        int channelCount = Count(path, "channels", channels, Channels);
        int binCount = Count(path, "phase bins", bins, Bins);
        Count(path, "samples in a row", channels * bins, RowSamples);
        return (channelCount, binCount);
    }

    public static bool IsPeriod(double seconds) => seconds is >= ShortestPeriod and <= LongestPeriod;

    public static bool IsFrequency(double megahertz) => megahertz is >= 1e-3 and <= Frequency;

    public static double? CheckDispersionMeasure(string path, double? value) =>
        value is null || Math.Abs(value.Value) <= DispersionMeasure
            ? value
            : throw Corrupt(path, $"claims a dispersion measure of {value}.");

    /// <summary>A header's start time; null for day 0, which writers use for no date.</summary>
    public static Epoch? Date(string path, double day, double seconds)
    {
        if (!(day is >= 0 and <= LastMjd && Math.Abs(seconds) <= 1e9))
        {
            throw Corrupt(path, $"claims to start {seconds} s into MJD {day}.");
        }

        double sinceMidnight = (day - Math.Floor(day)) * Epoch.SecondsPerDay;
        return day < 1 ? null : new Epoch((int)day, 0) + sinceMidnight + seconds;
    }

    private static PulseStatesException Corrupt(string path, FormattableString cause) =>
        new("CorruptFile", Invariant(cause), path);
}
