using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace PulseStates.Hosting;

/// <summary>Loads the science and its packages apart from other modules', so that two versions of a package can coexist.</summary>
internal sealed class DependencyContext(string corePath) : AssemblyLoadContext("PulseStates")
{
    private const string CoreName = "PulseStates.Core";

    private readonly AssemblyDependencyResolver _resolver = new(corePath);

    private static readonly Lazy<Assembly> Core = new(() =>
    {
        string path = Path.Combine(Path.GetDirectoryName(typeof(DependencyContext).Assembly.Location)!, "deps", CoreName + ".dll");
        var context = new DependencyContext(path);
        Default.Resolving += (_, name) => name.Name == CoreName ? Core!.Value : null;
        return context.LoadFromAssemblyPath(path);
    });

    /// <summary>Makes the science resolvable, once for the process.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Install() => _ = Core.Value;

    // The model's types are shared with PowerShell, and so come from the default context.
    protected override Assembly? Load(AssemblyName name) =>
        name.Name != "PulseStates.Model" && _resolver.ResolveAssemblyToPath(name) is { } path ? LoadFromAssemblyPath(path) : null;

    protected override nint LoadUnmanagedDll(string name) =>
        _resolver.ResolveUnmanagedDllToPath(name) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
}
