using System.Runtime.CompilerServices;
using PulseStates.Core.Simulation;

namespace PulseStates.Hosting;

/// <summary>Called by PowerShell when the module is imported.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    private static int _importCount;

    /// <inheritdoc/>
    public void OnImport()
    {
        DependencyContext.Install();

        // While PowerShell binds the first command and headers are read, other cores are idle.
        bool isFirstImport = Interlocked.Increment(ref _importCount) == 1;
        if (isFirstImport && Environment.ProcessorCount > 1)
        {
            new Thread(Rehearse) { IsBackground = true, Name = "PulseStates warm-up" }.Start();
        }
    }

    private static void Rehearse()
    {
        try
        {
            RunRehearsal();
        }
        catch (Exception)
        {
            // An exception on this thread would end the user's shell. Real work meets the same fault, and reports it.
        }
    }

    /// <summary>A method of its own, so that a failure to load the library is caught too.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RunRehearsal() => Rehearsal.Run();
}
