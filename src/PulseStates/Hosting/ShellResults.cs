using System.Reflection;

namespace PulseStates.Hosting;

/// <summary>Fits a result for PowerShell's views and for Export-Csv.</summary>
internal static class ShellResults
{
    public static PSObject Wrap(object result)
    {
        PSObject wrapped = PSObject.AsPSObject(result);
        if (result is ClusterToa { Weighting: not null })
        {
            // A model's result is read for its arrival time, not for the paper's figures, and has a view of its own.
            wrapped.TypeNames.Insert(0, "PulseStates.ClusterToa#Model");
        }

        // Export-Csv writes the type name of a bare array, and the items of one that is wrapped.
        foreach (PropertyInfo property in result.GetType().GetProperties().Where(IsArray))
        {
            if (property.GetValue(result) is { } array && wrapped.Properties[property.Name] is not PSNoteProperty)
            {
                wrapped.Properties.Add(new PSNoteProperty(property.Name, PSObject.AsPSObject(array)));
            }
        }

        return wrapped;
    }

    private static bool IsArray(PropertyInfo property) => property.PropertyType.IsArray;
}
