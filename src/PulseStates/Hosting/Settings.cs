namespace PulseStates.Hosting;

/// <summary>Hands a cmdlet's parameters to the library, whose options have the same names and the defaults.</summary>
internal static class Settings
{
    /// <summary>Options with every parameter that the user gave.</summary>
    public static T Bind<T>(PSCmdlet cmdlet)
        where T : new()
    {
        var options = new T();
        foreach (string name in cmdlet.MyInvocation.BoundParameters.Keys)
        {
            if (typeof(T).GetProperty(name) is { } option && cmdlet.GetType().GetProperty(name) is { } parameter)
            {
                object? value = parameter.GetValue(cmdlet);
                option.SetValue(options, value is SwitchParameter flag ? flag.IsPresent : value);
            }
        }

        return options;
    }
}
