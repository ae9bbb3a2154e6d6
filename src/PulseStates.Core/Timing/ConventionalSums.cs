using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.Timing;

/// <summary>The mean profile and its parts in up to 1,024 blocks of time: all that template fitting and its measured error need.</summary>
internal sealed class ConventionalSums : IDisposable
{
    private const int MostBlocks = 1024;

    private readonly int _bins, _blockLength;

    /// <summary>[block, bin]: Σ weight·pulse.</summary>
    private readonly float[] _blocks;

    /// <summary>[block]: its rows that have weight.</summary>
    private readonly int[] _rows;

    public ConventionalSums(int pulseCount, int binCount)
    {
        (_bins, _blockLength, Total) = (binCount, (pulseCount - 1) / MostBlocks + 1, new ProfileSum(binCount));
        _rows = new int[(pulseCount - 1) / _blockLength + 1];
        _blocks = SampleArray.Of(_rows.Length * binCount);
        Array.Clear(_blocks);
    }

    public ProfileSum Total { get; }

    public int BlockCount => _rows.Length;

    public void Dispose() => SampleArray.Return(_blocks);

    public int BlockOf(int pulse) => pulse / _blockLength;

    public void Add(int pulse, ReadOnlySpan<float> samples, float weight, float variance)
    {
        Total.Add(samples, weight, variance);
        Rows.Add(_blocks.AsSpan(BlockOf(pulse) * _bins), samples, weight);
        _rows[BlockOf(pulse)] += weight > 0 ? 1 : 0;
    }

    public void Add(PulseBatch batch)
    {
        for (int row = 0; row < batch.PulseCount; row++)
        {
            Add(batch.FirstPulse + row, batch.PlainRow(row), batch.Weights[row], batch.PlainVariances[row]);
        }
    }

    /// <summary>The shift of a fit to the whole, with the error that the blocks' own pulls on it give.</summary>
    public OffsetEstimate Estimate(TemplateFit fit, double[] template) => OffsetEstimate.Measure(
        fit.Shift, fit.ShiftError(Total.Noise), [.. Blocks(fit, template).Where(block => block.Rows > 0).Select(block => block.Pull)], Total.PulseCount);

    /// <summary>The blocks in a few groups, for the checks that fit the template again.</summary>
    public BlockProfiles Groups() => new(_blocks, _rows, _bins);

    /// <summary>Each block's live rows, its share of the signal, and what it adds to the shift in bins.</summary>
    public IEnumerable<(int Rows, double Share, double Pull)> Blocks(TemplateFit fit, double[] template)
    {
        double[] slope = Fourier.Derivative(Fourier.Delay(template, fit.Shift)), curvature = Fourier.Derivative(slope);
        double response = Math.Min(TensorPrimitives.Dot<double>(Total.Sum, curvature), -double.Epsilon);
        float[] pull = Array.ConvertAll(slope, value => (float)(value / response)), share = Array.ConvertAll(curvature, value => (float)(value / response));
        return _rows.Select((rows, block) => (rows, (double)Rows.Dot(share, _blocks.AsSpan(block * _bins)), (double)Rows.Dot(pull, _blocks.AsSpan(block * _bins))));
    }
}
