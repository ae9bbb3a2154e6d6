using System.Globalization;
using System.Text.RegularExpressions;
using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>The settings of Submit-PulsePipeline, which a recipe's slurm section can also give. Null leaves one to the cluster.</summary>
internal sealed record SlurmOptions
{
    public static RecipeKey[] Keys { get; } =
        [.. typeof(SlurmOptions).GetProperties().Where(option => option.CanWrite).Select(option => new RecipeKey(option.Name, Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType))];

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
        const string Name = @"[\w][\w.,+-]*";
        static bool Fits(string? text, string pattern) => text is null || Regex.IsMatch(text, $@"\A({pattern})\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        (bool IsValid, string Message)[] rules =
        [
            (Fits(Partition, Name), $"Partition must be a name, or names parted by commas, not '{Partition}'."),
            (Fits(Account, Name), $"Account must be a name, not '{Account}'."),
            (Fits(Time, @"([0-9]+-)?[0-9]+(:[0-9]+){0,2}|[0-9]+\.[0-9]{2}:[0-9]{2}:[0-9]{2}"), $"Time must be minutes, hours:minutes:seconds or days-hours, not '{Time}'."),
            (Fits(Memory, "[0-9]{1,15}([KMGT]B?)?"), $"Memory must be a whole number of megabytes, or one with K, M, G or T such as 4G, not '{Memory}'."),
            (CpuCount is null or > 0, "CpuCount must be at least 1."),
            (Concurrency is null or > 0, "Concurrency must be at least 1."),
            (PulsesPerTask is null or > 0, "PulsesPerTask must be at least 1."),
        ];
        return rules.Where(rule => !rule.IsValid).Select(rule => new PulseStatesException("InvalidSetting", rule.Message));
    }

    /// <summary>The options of sbatch that every job gets. A TimeSpan parts its days with a full stop, and Slurm with a hyphen.</summary>
    public IEnumerable<string> Arguments()
    {
        (string Name, string? Value)[] all =
            [("partition", Partition), ("account", Account), ("time", Time?.Replace('.', '-')), ("mem", SlurmMemory()), ("cpus-per-task", CpuCount?.ToString(CultureInfo.InvariantCulture))];
        return all.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}");
    }

    /// <summary>PowerShell turns 4GB into bytes. No node has 64 TB, so so large a number is not megabytes.</summary>
    private string? SlurmMemory() => long.TryParse(Memory, CultureInfo.InvariantCulture, out long bytes) && bytes >= 1 << 26
        ? Invariant($"{bytes >> 20}M")
        : Memory?.ToUpperInvariant().TrimEnd('B');
}
