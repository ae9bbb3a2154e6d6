using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.Timing;

/// <summary>
/// The sum of all rows and its parts in blocks of time: all that the fit and its measured errors need.
/// </summary>
internal sealed class ConventionalSums : IDisposable
{
    private const int MostBlocks = 1024, FewestBlocks = 64;

    /// <summary>Rows of many sub-bands get fewer blocks, so that all of them hold about this many samples.</summary>
    private const int BlockSamples = 1 << 23;

    private readonly int _blockLength, _binCount;

    /// <summary>[block, subband, Stokes, bin]: Σ weight·samples.</summary>
    private readonly float[] _blocks;

    /// <summary>[block, subband]: Σ weight. It is not kept for the band average.</summary>
    private readonly float[] _weights;

    /// <summary>[block]: its rows that have weight.</summary>
    private readonly int[] _rows;

    /// <param name="resolution">Null for the band average.</param>
    public ConventionalSums(int pulseCount, int binCount, Resolution? resolution = null)
    {
        Resolution = resolution ?? Resolution.BandAverage;
        Sum = new PortraitSum(Resolution, binCount);
        _binCount = binCount;

        int mostBlocks = IsResolved ? Math.Clamp(BlockSamples / RowLength, FewestBlocks, MostBlocks) : MostBlocks;
        _blockLength = (pulseCount - 1) / mostBlocks + 1;
        _rows = new int[(pulseCount - 1) / _blockLength + 1];
        _weights = new float[BlockCount * Resolution.SubbandCount];
        _blocks = SampleArray.Of(checked(BlockCount * RowLength));
        Array.Clear(_blocks);
    }

    public Resolution Resolution { get; }

    public PortraitSum Sum { get; }

    /// <summary>The sum, where it is of the band average.</summary>
    public ProfileSum Total => Sum.Parts[0][0];

    public int BlockCount => _rows.Length;

    private bool IsResolved => Resolution.ProfileCount > 1;

    private int RowLength => Resolution.ProfileCount * _binCount;

    public void Dispose() => SampleArray.Return(_blocks);

    public int BlockOf(int pulse) => pulse / _blockLength;

    /// <summary>Adds a band-averaged row.</summary>
    public void Add(int pulse, ReadOnlySpan<float> samples, float weight, float variance)
    {
        Total.Add(samples, weight, variance);
        Sum.PulseCount = Total.PulseCount;
        Rows.Add(Block(BlockOf(pulse)), samples, weight);
        _rows[BlockOf(pulse)] += weight > 0 ? 1 : 0;
    }

    /// <summary>A sum of the band average takes a batch of any resolution; others take their own.</summary>
    public void Add(PulseBatch batch)
    {
        for (int row = 0; row < batch.PulseCount; row++)
        {
            if (IsResolved)
            {
                AddSubbands(batch, row);
            }
            else
            {
                Add(batch.FirstPulse + row, batch.PlainRow(row), batch.Weights[row], batch.PlainVariances[row]);
            }
        }
    }

    /// <summary>What each block that has data adds to a fit of the sum, in order of time.</summary>
    public Pull[] Pulls(PortraitFit fit)
    {
        var filter = new PullFilter(fit, Sum);
        return [.. LiveBlocks().Select(block => filter.Of(Block(block)))];
    }

    /// <summary>The band average's blocks in a few groups, for the checks that fit the template again.</summary>
    public BlockProfiles Groups() => new(_blocks, _rows, _binCount);

    /// <summary>The same of the total intensity that a fit collapses the sub-bands to.</summary>
    public BlockProfiles Groups(PortraitFit fit)
    {
        var collapser = new BandCollapser(fit, Sum, intensityOnly: true);
        int[] live = [.. LiveBlocks()];
        int count = Math.Min(FewestBlocks, live.Length);
        float[] groups = new float[count * _binCount];
        float[] collapsed = new float[_binCount];
        for (int group = 0; group < count; group++)
        {
            int first = EvenParts.Start(group, count, live.Length);
            int end = EvenParts.Start(group + 1, count, live.Length);
            (float[] means, float[] weights) = MeanOf(live[first..end]);
            float weight = collapser.Collapse(means, weights, collapsed);
            Rows.Add(groups.AsSpan(group * _binCount), collapsed, weight);
        }

        return new BlockProfiles(groups, [.. Enumerable.Repeat(1, count)], _binCount);
    }

    private IEnumerable<int> LiveBlocks() => Enumerable.Range(0, BlockCount).Where(block => _rows[block] > 0);

    private Span<float> Block(int block) => _blocks.AsSpan(block * RowLength, RowLength);

    private void AddSubbands(PulseBatch batch, int row)
    {
        Sum.Add(batch, row);
        int block = BlockOf(batch.FirstPulse + row);
        int length = Resolution.StokesCount * _binCount;
        for (int subband = 0; subband < Resolution.SubbandCount; subband++)
        {
            float weight = batch.SubbandWeight(row, subband);
            Rows.Add(Block(block)[(subband * length)..], batch.Profiles(row).Slice(subband * length, length), weight);
            _weights[block * Resolution.SubbandCount + subband] += weight;
        }

        _rows[block] += batch.Weights[row] > 0 ? 1 : 0;
    }

    /// <summary>[subband, Stokes, bin] and [subband].</summary>
    private (float[] Means, float[] Weights) MeanOf(int[] blocks)
    {
        float[] means = new float[RowLength];
        float[] weights = new float[Resolution.SubbandCount];
        foreach (int block in blocks)
        {
            Rows.Add(means, Block(block), 1);
            Rows.Add(weights, _weights.AsSpan(block * weights.Length, weights.Length), 1);
        }

        int length = RowLength / weights.Length;
        for (int subband = 0; subband < weights.Length; subband++)
        {
            Span<float> mean = means.AsSpan(subband * length, length);
            Rows.Set(mean, mean, weights[subband] > 0 ? 1 / weights[subband] : 0);
        }

        return (means, weights);
    }
}
