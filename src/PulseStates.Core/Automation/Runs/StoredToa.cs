using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace PulseStates.Core.Automation.Runs;

/// <summary>A result as a record keeps it: every figure, and no pulse or profile.</summary>
/// <param name="TimLine">Null if it cannot stand in a .tim file.</param>
[JsonConverter(typeof(Converter))]
internal sealed record StoredToa(PulseToa Toa, string? TimLine)
{
    /// <summary>The result just as a later run will read it.</summary>
    public static StoredToa Of(PulseToa toa, string? timLine) => FromJson(new StoredToa(toa, timLine).ToJson());

    private static StoredToa FromJson(JsonObject json)
    {
        string? timLine = StoredProperties.Value<string>(json["timLine"]);
        PulseToa toa = json["header"] is JsonObject header
            ? new PulseToa { Header = StoredProperties.Value<ObservationHeader>(header)! }
            : FromFlags(timLine ?? "");
        if (json["algorithm"] is not null)
        {
            IEnumerable<JsonObject> clusters = StoredProperties.Value<JsonObject[]>(json["clusters"]) ?? [];
            toa = new ClusterToa(toa) { Clusters = [.. clusters.Select(ClusterOf)] };
        }

        return new StoredToa(StoredProperties.Fill(toa, json), timLine);
    }

    /// <summary>Release 0.1.0 stored fewer figures and no header. Its .tim line has most of the rest.</summary>
    private static PulseToa FromFlags(string timLine)
    {
        const int SiteField = 4;
        string[] fields = Timing.TimLine.Fields(timLine);
        string? Flag(string name) => fields.SkipWhile(field => field != $"-{name}").ElementAtOrDefault(1);
        double Number(string name) =>
            double.TryParse(Flag(name), CultureInfo.InvariantCulture, out double value) ? value : 0;

        var header = new ObservationHeader
        {
            PulseCount = 0,
            BinCount = (int)Number("nbin"),
            Frequencies = new double[(int)Number("nch")],
            Telescope = fields.ElementAtOrDefault(SiteField) ?? "",
            Frontend = Flag("fe") ?? "",
            Backend = Flag("be") ?? "",
        };
        return new PulseToa
        {
            Header = header,
            Telescope = header.Telescope,
            Bandwidth = Number("bw"),
            GoodnessOfFit = Number("gof"),
            Template = Flag("tmplt") == "none" ? null : Flag("tmplt"),
            Period = double.NaN,
            FlaggedFraction = double.NaN,
        };
    }

    private static ClusterTiming ClusterOf(JsonObject json)
    {
        var profile = new PulseProfile([]) { PulseCount = StoredProperties.Value<int>(json["pulseCount"]) };
        return StoredProperties.Fill(new ClusterTiming(StoredProperties.Value<int>(json["label"]), profile), json);
    }

    private static JsonObject ClusterJson(ClusterTiming cluster)
    {
        JsonObject json = StoredProperties.Of(cluster);
        json.Insert(0, "label", cluster.Label);
        json.Insert(1, "pulseCount", cluster.PulseCount);
        return json;
    }

    private JsonObject ToJson()
    {
        JsonObject json = StoredProperties.Of(Toa);
        json["timLine"] = TimLine;
        if (Toa is ClusterToa clustered)
        {
            json["clusters"] = new JsonArray([.. clustered.Clusters.Select(ClusterJson)]);
        }

        json["header"] = StoredProperties.Of(Toa.Header);
        return json;
    }

    private sealed class Converter : JsonConverter<StoredToa>
    {
        public override bool HandleNull => true;

        public override StoredToa Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonNode.Parse(ref reader) is JsonObject json && json.ContainsKey("offset") && json.ContainsKey("error")
                ? FromJson(json)
                : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, StoredToa value, JsonSerializerOptions options) =>
            value.ToJson().WriteTo(writer, options);
    }
}
