using System.Diagnostics;

namespace PulseStates.Tests.Support;

/// <summary>Real files, right answers and peers from outside the project. A test that asks for them is a SkippableFact.</summary>
internal static class SharedData
{
    /// <summary>Debian's Python, which has the packages that the peers need.</summary>
    private const string Python = "/usr/bin/python3";

    private static readonly Lazy<bool> HasPython = new(() => File.Exists(Python) && Run(Python, "-c", "import astropy, scipy, sklearn").ExitCode == 0);

    public static string RepositoryRoot { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Data(string name) => Find("data", name);

    public static string Expected(string name) => Find("expected", name);

    /// <summary>Runs a script of the shared tools folder and returns what it printed.</summary>
    public static string RunTool(string script, params string[] arguments) => RunPython([Find("tools", script), .. arguments]);

    public static string RunPython(params string[] arguments)
    {
        Skip.IfNot(HasPython.Value, "Needs python3-numpy, python3-scipy, python3-astropy and python3-sklearn.");
        var (exitCode, output, errors) = Run(Python, arguments);
        Assert.True(exitCode == 0, errors);
        return output;
    }

    public static (int ExitCode, string Output, string Errors) Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, errors.Result);
    }

    private static string Find(string folder, string name)
    {
        string root = Environment.GetEnvironmentVariable("PULSESTATES_TEST_DATA") ?? Path.Combine(RepositoryRoot, "..", "shared");
        Skip.IfNot(Directory.Exists(Path.Combine(root, folder)), "Needs ../shared or PULSESTATES_TEST_DATA.");
        return Path.GetFullPath(Path.Combine(root, folder, name));
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "PulseStates.sln")) ? folder : FindRoot(Directory.GetParent(folder).FullName);
}
