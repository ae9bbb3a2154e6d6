using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>The settings of Submit-PulsePipeline or a recipe's slurm key. Null leaves one to the cluster.</summary>
internal sealed record SlurmOptions
{
    private const string NamePattern = @"[\w][\w.,+-]*";
    private const string MemoryPattern = "[0-9]{1,15}([KMGT]B?)?";

    /// <summary>As sbatch takes it, or as a TimeSpan of a day or more writes itself.</summary>
    private const string TimePattern = @"([0-9]+-)?[0-9]+(:[0-9]+){0,2}|[0-9]+\.[0-9]{2}:[0-9]{2}:[0-9]{2}";

    /// <summary>PowerShell turns 4GB into bytes. No node has 64 TB, so a number this large is not megabytes.</summary>
    private const long LeastBytes = 1 << 26;

    public static RecipeKey[] Keys { get; } =
        [.. typeof(SlurmOptions).GetProperties().Where(option => option.CanWrite).Select(KeyOf)];

    public string? Partition { get; init; }

    public string? Account { get; init; }

    public string? Time { get; init; }

    public string? Memory { get; init; }

    public int? CpuCount { get; init; }

    public int? Concurrency { get; init; }

    public int? PulsesPerTask { get; init; }

    public static SlurmOptions From(RecipeStep section, RecipeFaults faults)
    {
        var options = new SlurmOptions();
        foreach (RecipeSetting setting in section.Settings)
        {
            typeof(SlurmOptions).GetProperty(setting.Key.Name)!.SetValue(options, setting.Value);
        }

        foreach (PulseStatesException fault in options.Faults())
        {
            faults.Add(section, fault);
        }

        return options;
    }

    /// <summary>These settings, with the others' where these have none.</summary>
    public SlurmOptions Over(SlurmOptions others) => new()
    {
        Partition = Partition ?? others.Partition,
        Account = Account ?? others.Account,
        Time = Time ?? others.Time,
        Memory = Memory ?? others.Memory,
        CpuCount = CpuCount ?? others.CpuCount,
        Concurrency = Concurrency ?? others.Concurrency,
        PulsesPerTask = PulsesPerTask ?? others.PulsesPerTask,
    };

    public IEnumerable<PulseStatesException> Faults()
    {
        string?[] faults =
        [
            TextFault(nameof(Partition), Partition, NamePattern, "a name, or names parted by commas"),
            TextFault(nameof(Account), Account, NamePattern, "a name"),
            TextFault(nameof(Time), Time, TimePattern, "minutes, hours:minutes:seconds or days-hours"),
            TextFault(nameof(Memory), Memory, MemoryPattern, "whole megabytes, or have K, M, G or T as in 4G"),
            CountFault(nameof(CpuCount), CpuCount),
            CountFault(nameof(Concurrency), Concurrency),
            CountFault(nameof(PulsesPerTask), PulsesPerTask),
        ];
        return faults.OfType<string>().Select(fault => new PulseStatesException("InvalidSetting", fault));
    }

    /// <summary>The options of sbatch that every job gets.</summary>
    public IEnumerable<string> Arguments()
    {
        (string Name, string? Value)[] all =
        [
            ("partition", Partition),
            ("account", Account),

            // A TimeSpan parts its days with a full stop, and Slurm with a hyphen.
            ("time", Time?.Replace('.', '-')),
            ("mem", SlurmMemory()),
            ("cpus-per-task", CpuCount?.ToString(CultureInfo.InvariantCulture)),
        ];
        return all.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}");
    }

    private static RecipeKey KeyOf(PropertyInfo option) =>
        new(option.Name, Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType);

    private static string? TextFault(string name, string? text, string pattern, string wanted)
    {
        const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
        bool fits = text is null || Regex.IsMatch(text, $@"\A({pattern})\z", Options);
        return fits ? null : $"{name} must be {wanted}, not '{text}'.";
    }

    private static string? CountFault(string name, int? count) => count < 1 ? $"{name} must be at least 1." : null;

    private string? SlurmMemory() =>
        long.TryParse(Memory, CultureInfo.InvariantCulture, out long bytes) && bytes >= LeastBytes
            ? Invariant($"{bytes >> 20}M")
            : Memory?.ToUpperInvariant().TrimEnd('B');
}
