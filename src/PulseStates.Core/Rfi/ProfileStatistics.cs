using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>What cleaners and channel weights need to know of each cell. Arrays are indexed like the block's weights.</summary>
internal abstract class ProfileStatistics(PulseBlock block, bool forCleaners)
{
    public float[] OffPulseMean { get; } = new float[block.Weights.Length];

    /// <summary>The population variance.</summary>
    public float[] OffPulseVariance { get; } = new float[block.Weights.Length];

    /// <summary>The highest off-pulse sample less the lowest.</summary>
    public float[] OffPulseRange { get; } = new float[block.Weights.Length];

    /// <summary>The mean of the first half of the off-pulse window, less the mean of all of it.</summary>
    public float[] OffPulseTilt { get; } = new float[block.Weights.Length];

    /// <summary>The largest Fourier amplitude of the off-pulse samples. Only measured for cleaners.</summary>
    public float[] OffPulseRipple { get; } = new float[block.Weights.Length];

    /// <summary>The mean of all bins.</summary>
    public float[] Mean { get; } = new float[block.Weights.Length];

    /// <summary>[row, bin]: the sum over the band at DM 0, each cell in units of its own noise. Only measured for cleaners.</summary>
    public float[] UndispersedSum { get; } = new float[forCleaners ? block.Capacity * block.BinCount : 0];

    /// <summary>[cell]: its factor in that sum; 0 if it is not in it.</summary>
    public float[] InverseNoise { get; } = new float[block.Weights.Length];

    public static ProfileStatistics Of(CleaningWindow window, bool forCleaners) => WideLanes.IsSupported
        ? new LaneStatistics<WideLanes>(window, forCleaners)
        : new LaneStatistics<PortableLanes>(window, forCleaners);

    /// <summary>Measures every cell, and flags those that have no weight, are not finite or are constant.</summary>
    public abstract void Measure();
}
