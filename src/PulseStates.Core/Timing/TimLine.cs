using System.Globalization;
using System.Text.RegularExpressions;

namespace PulseStates.Core.Timing;

/// <summary>One arrival time in tempo2's FORMAT 1, in a form that tempo2, TEMPO and PINT all read as it is meant.</summary>
internal static partial class TimLine
{
    /// <summary>Stands before every name, which could otherwise pass for a comment (C, I, #) or a command (TIME, END).</summary>
    private const string Prefix = "toa_";

    /// <summary>tempo2 keeps a flag's value in 32 bytes.</summary>
    private const int LongestValue = 31, LongestName = 200;

    /// <param name="site">A tempo2 site code to use in place of the telescope's.</param>
    public static string Of(PulseToa toa, string? site = null)
    {
        string label = toa.Observation?.Label ?? toa.Name;
        ObservationHeader header = toa.Header;
        decimal mjd = toa.Mjd is >= 10000 and < 100000 ? toa.Mjd.Value : throw new PulseStatesException(
            "NoEpoch", $"gives no site arrival time, since {header.EpochProblem ?? "it has no usable date"}. Its Offset and Error still hold.", label);
        if (!(toa.Frequency > 0))
        {
            throw new PulseStatesException("FrequencyRequired", "has no observing frequency, without which an arrival time cannot be dedispersed.", label);
        }

        if (!double.IsFinite(toa.Error))
        {
            throw new PulseStatesException("NoSignal", "has no finite error, so its arrival time is not written.", label);
        }

        site ??= SiteCodes.Of(header.Telescope, header.Backend) ?? throw new PulseStatesException(
            "SiteRequired", $"comes from the telescope '{header.Telescope}', whose tempo2 code is not known. Pass -Site.", label);
        (string Name, string? Value)[] flags =
        [
            ("fe", header.Frontend),
            ("be", header.Backend),
            ("f", header.Frontend.Length > 0 && header.Backend.Length > 0 ? $"{header.Frontend}_{header.Backend}" : null),
            ("bw", Number(toa.Bandwidth, "0.######")),
            ("tobs", Number(toa.Duration, "0.###")),
            ("tmplt", toa.Template is null ? "none" : Path.GetFileName(toa.Template)),
            ("gof", Number(toa.GoodnessOfFit, "0.###")),
            ("nbin", Number(header.BinCount, "0")),
            ("nch", Number(header.ChannelCount, "0")),
            ("snr", Number(toa.SignalToNoise, "0.##")),
            ("errkind", toa.ErrorKind.ToString().ToLowerInvariant()),
            ("weighting", (toa as ClusterToa)?.Weighting?.ToString().ToLowerInvariant() ?? "conventional"),
        ];
        string tail = string.Concat(flags.Where(flag => !string.IsNullOrWhiteSpace(flag.Value)).Select(flag => $" -{flag.Name} {Word(flag.Value!, LongestValue)}"));
        return Invariant($"{Prefix}{Word(toa.Name, LongestName)} {toa.Frequency:0.000000} {mjd:0.000000000000000} {Math.Max(toa.Error, 1e-6):0.000###} {Word(site, LongestValue)}{tail}");
    }

    /// <summary>Name, frequency and MJD: two lines that share them are one measurement.</summary>
    public static string Key(string line) => string.Join(' ', line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Take(3));

    private static string? Number(double value, string format) =>
        value is > 0 and < 1e15 ? value.ToString(format, CultureInfo.InvariantCulture) : null;

    private static string Word(string text, int longest) => Unsafe().Replace(text.Length > longest ? text[..longest] : text, "_");

    /// <summary>tempo2 takes a hyphen for a flag anywhere on the line, unless a digit follows it.</summary>
    [GeneratedRegex("[^A-Za-z0-9._+-]|-(?![0-9])|^-")]
    private static partial Regex Unsafe();
}
