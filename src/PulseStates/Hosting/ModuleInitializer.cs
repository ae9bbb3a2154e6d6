namespace PulseStates.Hosting;

/// <summary>Called by PowerShell when the module is imported.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    /// <inheritdoc/>
    public void OnImport()
    {
        DependencyContext.Install();
        WarmUp.Ask(WarmUp.Stage.Pass);
    }
}
