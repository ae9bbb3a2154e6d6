using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Runs;

/// <summary>
/// Copies a result's public figures to JSON and back by their names, so that a new figure is stored with no change
/// here. One that an older record lacks keeps its default.
/// </summary>
internal static class StoredProperties
{
    public static JsonObject Of(object result)
    {
        var json = new JsonObject();
        foreach (PropertyInfo property in result.GetType().GetProperties().Where(IsStored))
        {
            json[NameOf(property)] = Node(property.GetValue(result));
        }

        return json;
    }

    /// <summary>Sets the figures of a result that has just been made, and gives it back.</summary>
    public static T Fill<T>(T result, JsonObject json)
        where T : class
    {
        foreach (PropertyInfo property in result.GetType().GetProperties().Where(IsStored))
        {
            if (json[NameOf(property)] is { } node)
            {
                property.SetValue(result, Value(node, property.PropertyType));
            }
        }

        return result;
    }

    public static JsonNode? Node(object? value) => JsonSerializer.SerializeToNode(value, StoredJson.RecordOptions);

    public static T? Value<T>(JsonNode? node) => node.Deserialize<T>(StoredJson.RecordOptions);

    private static object? Value(JsonNode node, Type type) => type == typeof(ResultList<string>)
        ? ResultList.Create<string>(Value<string[]>(node))
        : node.Deserialize(type, StoredJson.RecordOptions);

    /// <summary>Numbers, text and lists of them. The caller stores parts that are results themselves.</summary>
    private static bool IsStored(PropertyInfo property)
    {
        Type type = property.PropertyType.GetElementType() ?? property.PropertyType;
        bool isPlain = type.IsValueType || type == typeof(string) || type == typeof(ResultList<string>);
        return isPlain && property.SetMethod is not null;
    }

    private static string NameOf(PropertyInfo property) => JsonNamingPolicy.CamelCase.ConvertName(property.Name);
}
