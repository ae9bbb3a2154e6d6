using System.Runtime.CompilerServices;
using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>DAT_FREQ, DAT_WTS, DAT_SCL and DAT_OFFS of one fold-mode row at a time.</summary>
/// <param name="nominalFrequencies">[channel] in MHz: for rows that give none of their own.</param>
internal sealed class ChannelColumns(SubintColumns columns, double[] nominalFrequencies)
{
    private readonly double[] _frequencies = Defaults(columns.Frequencies, columns.Channels, 0);
    private readonly double[] _weights = Defaults(columns.Weights, columns.Channels, 1);

    /// <summary>[product, channel], or [channel] in files that give one for all products.</summary>
    private readonly double[] _scales = Defaults(columns.Scales, columns.Channels, 1);
    private readonly double[] _offsets = Defaults(columns.Offsets, columns.Channels, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(ReadOnlySpan<byte> row)
    {
        columns.Frequencies?.Numbers(row, _frequencies);
        columns.Weights?.Numbers(row, _weights);
        columns.Scales?.Numbers(row, _scales);
        columns.Offsets?.Numbers(row, _offsets);
    }

    /// <summary>Sets the frequencies and weights of a block's row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Describe(PulseBlock block, int row)
    {
        double[] frequencies = block.Frequencies, stated = _frequencies, statedWeights = _weights;
        float[] weights = block.Weights;
        for (int channel = 0, cell = row; channel < stated.Length; channel++, cell += block.Capacity)
        {
            double frequency = stated[channel];
            bool isGiven = frequency != 1 && Limits.IsFrequency(frequency);
            frequencies[cell] = isGiven ? frequency : nominalFrequencies[channel];
            weights[cell] = SubintColumns.Usable(statedWeights[channel]);
        }
    }

    /// <summary>PSRCHIVE reads a scale of 0 as 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Scale, double Offset) Scaling(int product, int channel)
    {
        int index = product * columns.Channels + channel;
        double scale = _scales[index < _scales.Length ? index : channel];
        double offset = _offsets[index < _offsets.Length ? index : channel];
        return (scale == 0 ? 1 : scale, offset);
    }

    /// <summary>Room for a column's values, holding those that stand if the file lacks it.</summary>
    private static double[] Defaults(FitsColumn? column, int channelCount, double value)
    {
        var values = new double[column?.Count ?? channelCount];
        Array.Fill(values, value);
        return values;
    }
}
