using System.Collections;
using PulseStates.Core.Plotting;

namespace PulseStates.Hosting;

/// <summary>Turns what is piped to a cmdlet that draws into the subjects of its picture.</summary>
internal static class PlotInput
{
    /// <summary>The items of a list, or else the object itself.</summary>
    public static IEnumerable<PSObject> ItemsOf(PSObject input) =>
        input.BaseObject is IList items ? items.OfType<object>().Select(PSObject.AsPSObject) : [input];

    /// <param name="groupBy">The property that names each item's line in an error curve, if there is
    /// one.</param>
    /// <param name="refuse">Ends the command.</param>
    public static IEnumerable<PlotSubject> SubjectsOf(
        PSObject input, string? groupBy, Action<PulseStatesException> refuse)
    {
        foreach (PSObject item in ItemsOf(input))
        {
            object? series = groupBy is null ? null : item.Properties[groupBy]?.Value;
            if (groupBy is not null && series is null)
            {
                string fault = $"a {item.BaseObject.GetType().Name} in the input has no value for it";
                refuse(new PulseStatesException("InvalidSetting", $"-GroupBy names '{groupBy}', but {fault}."));
            }

            string? name = series is null ? null : LanguagePrimitives.ConvertTo<string>(series);
            yield return new PlotSubject(item.BaseObject, name);
        }
    }
}
