using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Timing;

/// <summary>The mean profile and its parts in up to 1,024 blocks of time: all that template fitting and its measured error need.</summary>
internal sealed class ConventionalSums
{
    private const int MostBlocks = 1024;

    private readonly int _bins, _blockLength;

    /// <summary>[block, bin]: Σ weight·pulse.</summary>
    private readonly float[] _blocks;
    private readonly bool[] _isUsed;

    public ConventionalSums(int pulseCount, int binCount)
    {
        (_bins, _blockLength, Total) = (binCount, (pulseCount - 1) / MostBlocks + 1, new ProfileSum(binCount));
        _isUsed = new bool[(pulseCount - 1) / _blockLength + 1];
        _blocks = new float[_isUsed.Length * binCount];
    }

    public ProfileSum Total { get; }

    public void Add(int pulse, ReadOnlySpan<float> samples, float weight, float variance)
    {
        Total.Add(samples, weight, variance);
        Rows.Add(_blocks.AsSpan(pulse / _blockLength * _bins), samples, weight);
        _isUsed[pulse / _blockLength] |= weight > 0;
    }

    public void Add(PulseBatch batch)
    {
        for (int row = 0; row < batch.PulseCount; row++)
        {
            Add(batch.FirstPulse + row, batch.PlainRow(row), batch.Weights[row], batch.PlainVariances[row]);
        }
    }

    /// <summary>The shift of a fit to the whole, with the error that the blocks' own pulls on it give.</summary>
    public OffsetEstimate Estimate(TemplateFit fit, double[] template)
    {
        double[] slope = Fourier.Derivative(Fourier.Delay(template, fit.Shift));
        double response = TensorPrimitives.Dot<double>(Total.Sum, Fourier.Derivative(slope));
        float[] filter = Array.ConvertAll(slope, value => (float)(value / response));
        double[] influences = [.. Enumerable.Range(0, _isUsed.Length).Where(block => _isUsed[block] && response < 0)
            .Select(block => (double)Rows.Dot(filter, _blocks.AsSpan(block * _bins)))];
        return OffsetEstimate.Measure(fit.Shift, fit.ShiftError(Total.Noise), influences, Total.PulseCount);
    }
}
