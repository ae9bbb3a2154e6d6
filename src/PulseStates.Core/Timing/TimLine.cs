using System.Globalization;
using System.Text.RegularExpressions;

namespace PulseStates.Core.Timing;

/// <summary>One arrival time in tempo2's FORMAT 1, in a form that tempo2, TEMPO and PINT all read as meant.</summary>
internal static partial class TimLine
{
    /// <summary>Stands before every name, which could pass for a comment (C, I, #) or a command (TIME, END).</summary>
    private const string Prefix = "toa_";

    /// <summary>tempo2 keeps a flag's value in 32 bytes.</summary>
    private const int LongestValue = 31;

    private const int LongestName = 200;

    /// <summary>In µs: an error of 0 would be an infinite weight.</summary>
    private const double SmallestError = 1e-6;

    /// <summary>In pc/cm³, for the same reason.</summary>
    private const double SmallestDmError = 1e-10;

    /// <param name="site">A tempo2 site code to use in place of the telescope's.</param>
    /// <param name="warn">Is told if the telescope's code could mean another site.</param>
    public static string Of(PulseToa toa, string? site = null, Action<string>? warn = null)
    {
        string label = toa.Observation?.Label ?? toa.Name;
        CheckWritable(toa, label);
        site ??= SiteOf(toa.Header, label, warn);

        string name = Prefix + Word(toa.Name, LongestName);
        double error = Math.Max(toa.Error, SmallestError);
        string numbers = Invariant($"{toa.Frequency:0.000000} {toa.Mjd:0.000000000000000} {error:0.000###}");
        string flags = SetupFlags(toa) + MethodFlags(toa) + DispersionFlags(toa);
        return $"{name} {numbers} {Word(site, LongestValue)}{flags}";
    }

    /// <summary>Name, frequency and MJD: two lines that share them are one measurement.</summary>
    public static string Key(string line) => string.Join(' ', Fields(line).Take(3));

    public static string[] Fields(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static void CheckWritable(PulseToa toa, string label)
    {
        // tempo2 expects a day of five digits.
        if (toa.Mjd is not (>= 10000 and < 100000))
        {
            string reason = toa.Header.EpochProblem ?? "it has no usable date";
            throw new PulseStatesException(
                "NoEpoch", $"gives no site arrival time, since {reason}. Its Offset and Error still hold.", label);
        }

        if (!(toa.Frequency > 0))
        {
            const string Cause = "has no observing frequency, without which an arrival time cannot be dedispersed.";
            throw new PulseStatesException("FrequencyRequired", Cause, label);
        }

        if (!double.IsFinite(toa.Error))
        {
            const string Cause = "has no finite error, so its arrival time is not written.";
            throw new PulseStatesException("NoSignal", Cause, label);
        }
    }

    private static string SiteOf(ObservationHeader header, string label, Action<string>? warn)
    {
        string origin = $"comes from the telescope '{header.Telescope}'";
        string site = SiteCodes.Of(header.Telescope, header.Backend) ?? throw new PulseStatesException(
            "SiteRequired", $"{origin}, whose tempo2 code is not known. Pass -Site.", label);
        if (SiteCodes.IsDisputed(header.Telescope))
        {
            warn?.Invoke($"{label}: {origin}, a code that programs read differently. It is written as {site}, "
                + "as TEMPO and PINT read it. Pass -Site if that is wrong.");
        }

        return site;
    }

    /// <summary>What pat writes for the IPTA, in its order.</summary>
    private static string SetupFlags(PulseToa toa)
    {
        ObservationHeader header = toa.Header;
        bool namesSystem = header.Frontend.Length > 0 && header.Backend.Length > 0;
        return TextFlag("fe", header.Frontend)
            + TextFlag("be", header.Backend)
            + TextFlag("f", namesSystem ? $"{header.Frontend}_{header.Backend}" : "")
            + PositiveFlag("bw", toa.Bandwidth, "0.######")
            + PositiveFlag("tobs", toa.Duration, "0.###")
            + TextFlag("tmplt", Path.GetFileName(toa.Template) ?? "none")
            + PositiveFlag("gof", toa.GoodnessOfFit, "0.###")
            + PositiveFlag("nbin", header.BinCount, "0")
            + PositiveFlag("nch", header.ChannelCount, "0")
            + PositiveFlag("snr", toa.SignalToNoise, "0.##");
    }

    private static string MethodFlags(PulseToa toa)
    {
        var clustered = toa as ClusterToa;
        string weighting = clustered?.Weighting?.ToString() ?? "conventional";
        return TextFlag("errkind", toa.ErrorKind.ToString().ToLowerInvariant())
            + TextFlag("weighting", weighting.ToLowerInvariant())
            + NumberFlag("shapedev", clustered?.ShapeDeviation ?? double.NaN, "0.###");
    }

    /// <summary>Both flags or neither. They are never called -dm and -dme, which tempo2 would act on.</summary>
    private static string DispersionFlags(PulseToa toa)
    {
        double measure = toa.DispersionMeasure ?? double.NaN;
        double error = Math.Max(toa.DispersionMeasureError ?? double.NaN, SmallestDmError);
        if (!IsPrintable(measure) || !IsPrintable(error))
        {
            return "";
        }

        return NumberFlag("pp_dm", measure, "0.0000000###") + NumberFlag("pp_dme", error, "0.0000000###");
    }

    private static bool IsPrintable(double value) => Math.Abs(value) < 1e15;

    private static string TextFlag(string name, string value) =>
        string.IsNullOrWhiteSpace(value) ? "" : $" -{name} {Word(value, LongestValue)}";

    private static string NumberFlag(string name, double value, string format) =>
        IsPrintable(value) ? $" -{name} {value.ToString(format, CultureInfo.InvariantCulture)}" : "";

    /// <summary>For a quantity that is 0 when it is unknown.</summary>
    private static string PositiveFlag(string name, double value, string format) =>
        value > 0 ? NumberFlag(name, value, format) : "";

    private static string Word(string text, int longest) =>
        Unsafe().Replace(text[..Math.Min(text.Length, longest)], "_");

    /// <summary>tempo2 takes a hyphen for a flag anywhere on the line, unless a digit follows it.</summary>
    [GeneratedRegex("[^A-Za-z0-9._+-]|-(?![0-9])|^-")]
    private static partial Regex Unsafe();
}
