using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>A weighted sum of pulses, with what its noise follows from. Sums add.</summary>
internal sealed class ProfileSum(int binCount)
{
    /// <summary>For reading stored sums.</summary>
    public ProfileSum()
        : this(0)
    {
    }

    /// <summary>[bin]: Σ weight·pulse.</summary>
    public double[] Sum { get; init; } = new double[binCount];

    public double Weight { get; set; }

    /// <summary>Σ weight²·(off-pulse variance).</summary>
    public double Variance { get; set; }

    public int PulseCount { get; set; }

    /// <summary>The rms of the mean profile, from every off-pulse bin of every pulse.</summary>
    public double Noise => Weight > 0 ? Math.Sqrt(Variance) / Weight : 0;

    /// <summary>A pulse of no weight is not counted.</summary>
    public void Add(ReadOnlySpan<float> pulse, double weight, double variance)
    {
        if (weight > 0)
        {
            Rows.Accumulate(Sum, pulse, weight);
            Weight += weight;
            Variance += weight * weight * variance;
            PulseCount++;
        }
    }

    /// <summary>Adds another sum, made later by some bins.</summary>
    public void Add(ProfileSum other, double delay = 0)
    {
        TensorPrimitives.Add(Sum, delay == 0 ? other.Sum : Fourier.Delay(other.Sum, delay), Sum);
        Weight += other.Weight;
        Variance += other.Variance;
        PulseCount += other.PulseCount;
    }

    /// <summary>Zeros if it is empty.</summary>
    public double[] Mean() => Array.ConvertAll(Sum, value => Weight > 0 ? value / Weight : 0);

    public PulseProfile ToProfile(PulseWindows windows, double? period) => new(Mean())
    {
        Source = windows.Source,
        PulseCount = PulseCount,
        Period = period,
        Noise = Noise,
        Turn = windows.Turn,
    };
}
