using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>
/// The ASCII output of SIGPROC's fold: for each pulse a heading, then lines of a bin and one value for each channel.
/// </summary>
internal sealed class SigprocStackFormat : IArchiveFormat
{
    public bool Recognizes(InputFile file) =>
        TextFile.FirstLines(file).Any(line => SigprocStackHeading.Of(line) is not null);

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        var parser = new SigprocStackParser(file);
        foreach ((int number, string text) in TextFile.FilledLines(file, context))
        {
            parser.Read(number, text);
        }

        return parser.Finish();
    }
}

/// <summary># MJD seconds period pulses MHz DM bins site 1 name. The site is missing if its code was a blank.</summary>
internal sealed record SigprocStackHeading(
    double Day,
    double Seconds,
    double Period,
    double PulseCount,
    double Frequency,
    double DispersionMeasure,
    double Bins)
{
    private const int NumberCount = 7;

    public string Site { get; private init; } = "";

    public string Source { get; private init; } = "";

    /// <summary>Null for any other line.</summary>
    public static SigprocStackHeading? Of(string line)
    {
        if (line.AsSpan().TrimStart(" \t\"") is not ['#', ..])
        {
            return null;
        }

        string[] words = TextFields.Words(line.Replace('#', ' '));
        double[] numbers = [.. words.Take(NumberCount).Select(word => NumberText.Finite(word)).OfType<double>()];
        if (words.Length <= NumberCount || numbers.Length < NumberCount)
        {
            return null;
        }

        string[] rest = words[NumberCount..];
        bool hasSite = rest is [_, "1", ..];
        var heading = new SigprocStackHeading(
            numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5], numbers[6])
        {
            Site = hasSite ? rest[0] : "",
            Source = string.Join(' ', rest.Skip(hasSite ? 2 : 1)),
        };
        return heading is { Day: 0 or >= 10_000, Period: > 0, Bins: > 1 } ? heading : null;
    }
}
