using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Portraits;

/// <summary>
/// A weighted sum of rows in each sub-band and Stokes parameter. Sums add, and can be stored as JSON.
/// </summary>
internal sealed class PortraitSum
{
    /// <summary>For reading stored sums.</summary>
    public PortraitSum()
    {
    }

    public PortraitSum(Resolution resolution, int binCount)
    {
        Parts = new ProfileSum[resolution.SubbandCount][];
        for (int subband = 0; subband < Parts.Length; subband++)
        {
            Parts[subband] = [.. Enumerable.Range(0, resolution.StokesCount).Select(_ => new ProfileSum(binCount))];
        }
    }

    /// <summary>
    /// [subband][Stokes]. All four of a sub-band have the weight and the noise of its total intensity.
    /// </summary>
    public ProfileSum[][] Parts { get; init; } = [];

    /// <summary>The rows that have weight in any sub-band.</summary>
    public int PulseCount { get; set; }

    public Resolution Resolution => new(Parts.Length, Parts[0].Length);

    public int BinCount => Parts[0][0].Sum.Length;

    /// <summary>Adds a row of a batch that has this sum's resolution.</summary>
    public void Add(PulseBatch batch, int row)
    {
        for (int subband = 0; subband < Parts.Length; subband++)
        {
            float weight = batch.SubbandWeight(row, subband);
            float variance = batch.SubbandVariance(row, subband);
            for (int stokes = 0; stokes < Parts[subband].Length; stokes++)
            {
                Parts[subband][stokes].Add(batch.Profile(row, subband, stokes), weight, variance);
            }
        }

        PulseCount += batch.Weights[row] > 0 ? 1 : 0;
    }

    public void Add(PulseBatch batch)
    {
        for (int row = 0; row < batch.PulseCount; row++)
        {
            Add(batch, row);
        }
    }

    /// <summary>Adds another sum, made later by some bins.</summary>
    public void Add(PortraitSum other, double delay = 0)
    {
        for (int subband = 0; subband < Parts.Length; subband++)
        {
            for (int stokes = 0; stokes < Parts[subband].Length; stokes++)
            {
                Parts[subband][stokes].Add(other.Parts[subband][stokes], delay);
            }
        }

        PulseCount += other.PulseCount;
    }

    /// <summary>Whether a sum that was read from a file has this shape, and only finite numbers.</summary>
    public bool IsWhole(Resolution resolution, int binCount)
    {
        bool IsWholePart(ProfileSum? part) =>
            part is { Weight: >= 0, Variance: >= 0 } && part.Sum.Length == binCount && part.Sum.All(double.IsFinite);

        return Parts.Length == resolution.SubbandCount
            && Parts.All(subband => subband?.Length == resolution.StokesCount && subband.All(IsWholePart));
    }
}
