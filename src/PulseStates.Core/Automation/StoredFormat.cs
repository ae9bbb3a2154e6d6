using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation;

/// <summary>The JSON files that one run leaves for another. Each begins with its kind and its format version.</summary>
internal sealed record StoredFormat(string Kind, int FormatVersion)
{
    public const string Damaged = "DamagedFile";

    public static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter() },
    };

    public static string ModuleVersion { get; } = typeof(StoredFormat).Assembly.GetName().Version!.ToString(3);

    public string Text<T>(T value)
    {
        JsonObject json = JsonSerializer.SerializeToNode(value, Options)!.AsObject();
        json.Insert(0, "format", Kind);
        json.Insert(1, "formatVersion", FormatVersion);
        return json.ToJsonString(Options) + "\n";
    }

    public void Write<T>(string path, T value) => AtomicFile.WriteText(path, overwrite: true, Text(value));

    public T Read<T>(string path)
    {
        try
        {
            using JsonDocument json = JsonDocument.Parse(File.ReadAllText(path));
            if (json.RootElement.GetProperty("format").GetString() != Kind)
            {
                throw new JsonException("It is of another kind.");
            }

            int version = json.RootElement.GetProperty("formatVersion").GetInt32();
            return version <= FormatVersion ? json.Deserialize<T>(Options)! : throw new PulseStatesException(
                "UnsupportedVersion", Invariant($"has format version {version}, and this PulseStates reads up to {FormatVersion}. Update the module."), path);
        }
        catch (Exception exception) when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new PulseStatesException(Damaged, $"is not a whole {Kind}. {exception.Message}", path, exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new PulseStatesException("ReadFailed", $"could not be read. {exception.Message}", path, exception);
        }
    }
}
