using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace PulseStates.Core.StateModels;

/// <summary>JSON documents that begin with a format's name and version.</summary>
internal static partial class StoredJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        PropertyNameCaseInsensitive = true,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        IgnoreReadOnlyProperties = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        WriteIndented = true,
        NewLine = "\n",
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
    };

    /// <summary>Each list of numbers stays on one line.</summary>
    public static string Write<T>(T content) => BreakBeforeNumber().Replace(JsonSerializer.Serialize(content, Options), "") + "\n";

    public static T Read<T>(string text, string format, int newestVersion, string errorId, string? path)
    {
        try
        {
            Heading? heading = JsonSerializer.Deserialize<Heading>(text, Options);
            if (!format.Equals(heading?.Format, StringComparison.OrdinalIgnoreCase))
            {
                throw new PulseStatesException(errorId, $"is JSON, but not a {format}.", path);
            }

            return heading!.FormatVersion > newestVersion
                ? throw new PulseStatesException(
                    "UnsupportedVersion", Invariant($"has format version {heading.FormatVersion}, and this PulseStates reads up to {newestVersion}. Install a newer one."), path)
                : heading.FormatVersion > 0 ? JsonSerializer.Deserialize<T>(text, Options)! : throw new PulseStatesException(errorId, "has no formatVersion.", path);
        }
        catch (JsonException exception)
        {
            // The serializer's own words name .NET types.
            string where = exception.Path is { Length: > 2 } member ? $", in {member[2..]}" : "";
            throw new PulseStatesException(
                errorId, Invariant($"is not a whole {format}: its JSON is cut short, lacks a value or has a wrong one at line {exception.LineNumber + 1}{where}."), path, exception);
        }
    }

    [GeneratedRegex(@"\n *(?=[-0-9])|(?<=[0-9])\n *(?=\])")]
    private static partial Regex BreakBeforeNumber();

    private sealed record Heading(string? Format = null, int FormatVersion = 0);
}
