using Newtonsoft.Json;
using PulseStates.Json;

namespace PulseStates;

/// <summary>Which cells of an observation are left out, and by what.</summary>
public sealed class RfiMask : RfiMaskJson
{
    internal RfiMask(PulseObservation observation, byte[] flags, string[] reasons)
    {
        Observation = observation;
        Flags = flags;
        Reasons = reasons;
        Fraction = 1 - (double)flags.AsSpan().Count(CellFlag.Clean) / flags.Length;
        var cleaners = new List<RfiCount>();
        for (byte flag = CellFlag.ZeroWeight; flag < reasons.Length; flag++)
        {
            int count = flags.AsSpan().Count(flag);
            if (flag >= CellFlag.FirstCleaner || count > 0)
            {
                cleaners.Add(new RfiCount(reasons[flag], count, (double)count / flags.Length));
            }
        }

        Cleaners = cleaners.ToArray();
    }

    /// <summary>The pulsar's name.</summary>
    public string Source => Observation.Source;

    /// <summary>The number of rows.</summary>
    public int PulseCount => Observation.PulseCount;

    /// <summary>The number of channels.</summary>
    public int ChannelCount => Observation.ChannelCount;

    /// <summary>The fraction of all cells that are left out, for any reason.</summary>
    public double Fraction { get; }

    /// <summary>What each cleaner flagged. A cell counts for the first that flagged it.</summary>
    [JsonIgnore]
    public new RfiCount[] Cleaners { get; }

    internal PulseObservation Observation { get; }

    /// <summary>[pulse, channel] of <see cref="CellFlag"/>.</summary>
    internal byte[] Flags { get; }

    /// <summary>
    /// Rotations of streamed rows that an end or a gap cuts short. They have no weight, yet no cell is flagged.
    /// </summary>
    internal int IncompleteRotationCount { get; init; }

    /// <summary>The name of each flag value.</summary>
    internal string[] Reasons { get; }

    /// <summary>Whether a cell is left out. Indices start at 0, and channels are in the file's order.</summary>
    public bool IsFlagged(int pulse, int channel) => Flag(pulse, channel) != CellFlag.Clean;

    /// <summary>The name of what flagged a cell, or null if it is clean.</summary>
    public string? FlaggedBy(int pulse, int channel) =>
        IsFlagged(pulse, channel) ? Reasons[Flag(pulse, channel)] : null;

    private byte Flag(int pulse, int channel)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pulse, (uint)PulseCount, nameof(pulse));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)channel, (uint)ChannelCount, nameof(channel));
        return Flags[pulse * ChannelCount + channel];
    }
}
