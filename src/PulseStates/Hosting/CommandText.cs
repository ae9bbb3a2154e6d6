using System.Collections;
using System.Globalization;
using System.Management.Automation.Language;

namespace PulseStates.Hosting;

/// <summary>Writes a command as PowerShell text that runs it again. Strings are quoted, never expanded.</summary>
internal static class CommandText
{
    public static string Of(string command, IEnumerable<KeyValuePair<string, object?>> parameters) =>
        command + string.Concat(parameters.Select(parameter => Parameter(parameter.Key, parameter.Value)));

    /// <summary>With a space before it; empty if it is not given.</summary>
    private static string Parameter(string name, object? value) => value switch
    {
        null => "",
        SwitchParameter flag => flag.IsPresent ? $" -{name}" : "",
        _ => $" -{name} {Literal(value)}",
    };

    private static string Literal(object? value) => value switch
    {
        PSObject wrapped => Literal(wrapped.BaseObject),
        string text => $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'",
        bool flag => flag ? "$true" : "$false",
        ScriptBlock block => $"{{{block}}}",
        PulseStateModel => "$model",
        PulseTemplate or PulseProfile => "$template",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        IEnumerable items => string.Join(", ", items.Cast<object?>().Select(Literal)),
        _ => Literal(value?.ToString() ?? ""),
    };
}
