using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace PulseStates.Hosting;

/// <summary>
/// Loads the science and its packages apart from other modules', so that two versions of a package can coexist. Each
/// assembly is loaded when first needed, as a precompiled image if the module has one for this platform.
/// </summary>
internal sealed class DependencyContext : AssemblyLoadContext
{
    private const string CoreName = "PulseStates.Core";

    private static readonly DependencyContext Instance = new();

    private readonly string _portableFolder;
    private readonly string _precompiledFolder;

    private DependencyContext()
        : base("PulseStates")
    {
        string bin = Path.GetDirectoryName(typeof(DependencyContext).Assembly.Location)!;
        _portableFolder = Path.Combine(bin, "deps");
        _precompiledFolder = Path.Combine(_portableFolder, "precompiled", Platform());
        Default.Resolving += (_, name) => name.Name == CoreName ? LoadFromAssemblyName(name) : null;
    }

    /// <summary>Makes the science resolvable, once for the process.</summary>
    public static void Install() => GC.KeepAlive(Instance);

    /// <summary>
    /// What is not in these folders comes from the default context: the runtime, and the model's types.
    /// </summary>
    protected override Assembly? Load(AssemblyName name)
    {
        string portable = Path.Combine(_portableFolder, name.Name + ".dll");
        if (!File.Exists(portable))
        {
            return null;
        }

        string precompiled = Path.Combine(_precompiledFolder, name.Name + ".dll");
        return LoadFromAssemblyPath(File.Exists(precompiled) ? precompiled : portable);
    }

    protected override nint LoadUnmanagedDll(string name)
    {
        var resolver = new AssemblyDependencyResolver(Path.Combine(_portableFolder, CoreName + ".dll"));
        return resolver.ResolveUnmanagedDllToPath(name) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
    }

    /// <summary>As src/Build/Precompile.ps1 names it. The runtime's own identifier may name a distribution.</summary>
    private static string Platform()
    {
        string processor = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => "x64",
            Architecture.Arm64 => "arm64",
            _ => "other",
        };
        return OperatingSystemName() + "-" + processor;
    }

    private static string OperatingSystemName()
    {
        if (OperatingSystem.IsWindows())
        {
            return "win";
        }

        if (OperatingSystem.IsMacOS())
        {
            return "osx";
        }

        return OperatingSystem.IsLinux() ? "linux" : "other";
    }
}
