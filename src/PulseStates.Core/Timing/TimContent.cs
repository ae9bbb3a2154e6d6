using System.Globalization;
using System.Text;

namespace PulseStates.Core.Timing;

/// <summary>What a .tim file and those that it includes hold, as far as it bears on lines added at its end.</summary>
internal sealed class TimContent
{
    private readonly HashSet<string> _visited = [];
    private bool _isFormatOne;
    private bool _hasEnd;
    private bool _isSkipping;

    public TimContent(string path, byte[] bytes)
    {
        IsEmpty = Lines(bytes).Length == 0;
        _visited.Add(Path.GetFullPath(path));
        ReadLines(path, bytes, isIncluded: false);
    }

    public bool IsEmpty { get; }

    /// <summary>The arrival times that a fit would use.</summary>
    public List<string> Toas { get; } = [];

    /// <summary>The keys of all arrival times, skipped ones too.</summary>
    public HashSet<string> Keys { get; } = [];

    public StandingCommands Standing { get; } = new();

    /// <summary>Why added lines would be lost, as a clause; null if they would not.</summary>
    public string? Obstacle => this switch
    {
        { IsEmpty: false, _isFormatOne: false } =>
            "has no FORMAT 1 line in plain text, so it is not a tempo2 .tim file",
        { _hasEnd: true } => "has an END line, after which new arrival times would be ignored",
        { _isSkipping: true } => "ends inside a SKIP, so new arrival times would be ignored",
        _ => null,
    };

    /// <summary>No bytes for a file that does not exist.</summary>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            // Pipes and devices have no length, and reading one might never end.
            var file = new FileInfo(Formats.Input.InputFile.Resolve(path));
            return file is { Exists: true, Length: > 0 } ? File.ReadAllBytes(path) : [];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new PulseStatesException(
                "ReadFailed", $"could not be read, so nothing was appended. {exception.Message}", path, exception);
        }
    }

    private static string[] Lines(byte[] bytes)
    {
        string text = Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF');
        return text.Split(['\n', '\r'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    private static bool IsComment(string[] fields) => fields[0] is "C" or "c" or "CC" or ['#', ..];

    private static bool IsToa(string[] fields) =>
        fields.Length >= 5 && fields[1..4].All(field => double.TryParse(field, CultureInfo.InvariantCulture, out _));

    private void ReadLines(string path, byte[] bytes, bool isIncluded)
    {
        foreach (string line in Lines(bytes))
        {
            string[] fields = TimLine.Fields(line);
            if (IsComment(fields))
            {
                continue;
            }

            if (!IsToa(fields))
            {
                Obey(path, fields[0].ToUpperInvariant(), fields.ElementAtOrDefault(1) ?? "", isIncluded);
                continue;
            }

            Keys.Add(TimLine.Key(line));
            if (!_isSkipping)
            {
                Toas.Add(line);
            }
        }
    }

    private void Obey(string path, string command, string argument, bool isIncluded)
    {
        switch (command)
        {
            case "FORMAT":
                _isFormatOne |= argument == "1" && !isIncluded;
                break;
            case "END":
                _hasEnd = true;
                break;
            case "SKIP" or "NOSKIP":
                _isSkipping = command == "SKIP";
                break;
            case "INCLUDE":
                Include(Path.Combine(Path.GetDirectoryName(path) ?? "", argument));
                break;
            default:
                // In tempo2 the other commands end with the file that gives them.
                bool reachesHere = !isIncluded || command is "JUMP" or "PHASE" or "GLOBAL_EFAC";
                Standing.Obey(command, argument, isSeenByTempo2: reachesHere && !_isSkipping);
                break;
        }
    }

    private void Include(string path)
    {
        if (File.Exists(path) && _visited.Add(Path.GetFullPath(path)))
        {
            ReadLines(path, ReadBytes(path), isIncluded: true);
        }
    }
}
