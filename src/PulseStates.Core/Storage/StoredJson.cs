using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace PulseStates.Core.Storage;

/// <summary>JSON documents that begin with a format's name and version: models, sums and run records.</summary>
internal static partial class StoredJson
{
    /// <summary>The error id of a record that cannot be parsed.</summary>
    public const string Damaged = "DamagedFile";

    /// <summary>For records, which people read: text is not escaped, and a figure may be NaN.</summary>
    public static readonly JsonSerializerOptions RecordOptions = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        WriteIndented = true,
        NewLine = "\n",
        Converters = { new JsonStringEnumConverter() },
    };

    /// <summary>For models and sums, which arrival times come from: each value stands once, and is finite.</summary>
    private static readonly JsonSerializerOptions ModelOptions = new()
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

    public static string ModuleVersion { get; } = typeof(StoredJson).Assembly.GetName().Version!.ToString(3);

    /// <summary>For content that holds its own format and version. Each list of numbers stays on one line.</summary>
    public static string Write<T>(T content) =>
        BreakBeforeNumber().Replace(JsonSerializer.Serialize(content, ModelOptions), "") + "\n";

    /// <summary>The record's properties, after the format and the version.</summary>
    public static string WriteRecord<T>(T record, string format, int version)
    {
        JsonObject json = JsonSerializer.SerializeToNode(record, RecordOptions)!.AsObject();
        json.Insert(0, "format", format);
        json.Insert(1, "formatVersion", version);
        return json.ToJsonString(RecordOptions) + "\n";
    }

    /// <param name="path">Named in errors.</param>
    public static T Read<T>(string text, string format, int newestVersion, string errorId, string? path) =>
        Parse<T>(text, new Expected(format, newestVersion, errorId, path), ModelOptions);

    public static T ReadRecord<T>(string path, string format, int newestVersion) =>
        Parse<T>(Disk.ReadText(path), new Expected(format, newestVersion, Damaged, path), RecordOptions);

    private static T Parse<T>(string text, Expected expected, JsonSerializerOptions options)
    {
        try
        {
            CheckHeading(JsonSerializer.Deserialize<Heading>(text, options), expected);
            return JsonSerializer.Deserialize<T>(text, options)!;
        }
        catch (JsonException exception)
        {
            // The serializer's own words name .NET types.
            string member = exception.Path is { Length: > 2 } ? $", in {exception.Path[2..]}" : "";
            string place = Invariant($"line {exception.LineNumber + 1}{member}");
            string fault = $"its JSON is cut short, lacks a value or has a wrong one at {place}";
            throw expected.Error($"is not a whole {expected.Format}: {fault}.", exception);
        }
    }

    private static void CheckHeading(Heading? heading, Expected expected)
    {
        if (heading is null || !expected.Format.Equals(heading.Format, StringComparison.OrdinalIgnoreCase))
        {
            throw expected.Error($"is JSON, but not a {expected.Format}.");
        }

        if (heading.FormatVersion > expected.NewestVersion)
        {
            string found = Invariant($"has format version {heading.FormatVersion}");
            string known = Invariant($"this PulseStates reads up to {expected.NewestVersion}");
            string message = $"{found}, and {known}. Install a newer one.";
            throw new PulseStatesException("UnsupportedVersion", message, expected.Path);
        }

        if (heading.FormatVersion <= 0)
        {
            throw expected.Error("has no formatVersion.");
        }
    }

    [GeneratedRegex(@"\n *(?=[-0-9])|(?<=[0-9])\n *(?=\])")]
    private static partial Regex BreakBeforeNumber();

    private sealed record Heading(string? Format = null, int FormatVersion = 0);

    private sealed record Expected(string Format, int NewestVersion, string ErrorId, string? Path)
    {
        public PulseStatesException Error(string message, Exception? inner = null) =>
            new(ErrorId, message, Path, inner);
    }
}
