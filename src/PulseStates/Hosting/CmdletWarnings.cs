namespace PulseStates.Hosting;

/// <summary>Holds a command's warnings back until it ends, so that each kind comes once, with a count.</summary>
/// <param name="isRecipeStep">Then they are passed straight on, for the recipe's command to sum up.</param>
internal sealed class CmdletWarnings(PSCmdlet cmdlet, bool isRecipeStep)
{
    private readonly WarningTally _held = new();
    private readonly HashSet<string> _told = [];
    private readonly ActionPreference _preference = PreferenceOf(cmdlet);

    /// <summary>Whether the user wants to act on a warning before the result that it is about.</summary>
    private bool Interrupts =>
        _preference is not (ActionPreference.Continue or ActionPreference.SilentlyContinue or ActionPreference.Ignore);

    /// <param name="isLive">Whether it is about a segment of an observation whose end may be hours away.</param>
    public void Add(string message, bool isLive)
    {
        if (isLive)
        {
            TellOnce(WarningTally.KindOf(message), message);
        }
        else if (isRecipeStep || Interrupts)
        {
            TellNow(message);
        }
        else
        {
            cmdlet.WriteVerbose(message);
            _held.Add(message);
        }
    }

    public void TellNow(string message) => TellOnce(message, message);

    public void TellHeld()
    {
        foreach (string summary in _held.TakeAll())
        {
            TellNow(summary);
        }
    }

    /// <summary>After Ctrl+C or Select-Object -First the warning stream is closed, and only the host is left.</summary>
    public void TellHost()
    {
        foreach (string summary in _preference == ActionPreference.Continue ? _held.TakeAll() : [])
        {
            try
            {
                cmdlet.Host.UI.WriteWarningLine(summary);
            }
            catch (RuntimeException)
            {
                // This host has no screen. The results still carry their warnings.
            }
        }
    }

    private static ActionPreference PreferenceOf(PSCmdlet cmdlet)
    {
        object? given = cmdlet.MyInvocation.BoundParameters.GetValueOrDefault("WarningAction")
            ?? cmdlet.GetVariableValue("WarningPreference");
        return LanguagePrimitives.TryConvertTo(given, out ActionPreference action) ? action : ActionPreference.Continue;
    }

    private void TellOnce(string key, string message)
    {
        if (_told.Add(key))
        {
            cmdlet.WriteWarning(message);
        }
    }
}
