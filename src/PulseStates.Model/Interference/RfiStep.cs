namespace PulseStates;

/// <summary>One cleaner with its settings.</summary>
/// <param name="Name">What a mask calls it.</param>
internal abstract record RfiStep(string Name)
{
    /// <summary>Whether it comes from the default recipe, and the user did not name it.</summary>
    public bool IsDefault { get; init; }

    /// <summary>Whether it mends samples, besides flagging cells.</summary>
    public virtual bool ChangesSamples => false;
}
