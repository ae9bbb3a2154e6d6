using System.Numerics.Tensors;

namespace PulseStates.Core.Rfi;

/// <summary>What cleaners and channel weights need to know of each cell. Arrays are indexed like the block's weights.</summary>
internal sealed class ProfileStatistics(CleaningWindow window)
{
    private readonly float[] _offPulse = new float[window.OffPulseLength];

    public float[] OffPulseMean { get; } = new float[window.Block.Weights.Length];

    /// <summary>The population variance.</summary>
    public float[] OffPulseVariance { get; } = new float[window.Block.Weights.Length];

    /// <summary>Measures every cell, and flags those that have no weight, are not finite or are constant.</summary>
    public void Measure()
    {
        PulseBlock block = window.Block;
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int row = 0; row < block.PulseCount; row++)
            {
                int cell = block.Cell(row, channel);
                Span<float> profile = block.Profile(row, channel);
                if (!(block.Weights[cell] > 0 && float.IsFinite(block.Weights[cell])))
                {
                    window.Flag(cell, CellFlag.ZeroWeight);
                }
                else if (!float.IsFinite(TensorPrimitives.SumOfSquares(profile)) || !profile.ContainsAnyExcept(profile[0]))
                {
                    window.Flag(cell, CellFlag.Invalid);
                }
                else
                {
                    int start = window.OffPulseStart(cell), head = Math.Min(_offPulse.Length, profile.Length - start);
                    profile.Slice(start, head).CopyTo(_offPulse);
                    profile[..(_offPulse.Length - head)].CopyTo(_offPulse.AsSpan(head));
                    OffPulseMean[cell] = TensorPrimitives.Sum<float>(_offPulse) / _offPulse.Length;
                    TensorPrimitives.Subtract(_offPulse, OffPulseMean[cell], _offPulse);
                    OffPulseVariance[cell] = TensorPrimitives.SumOfSquares<float>(_offPulse) / _offPulse.Length;
                }
            }
        }
    }
}
