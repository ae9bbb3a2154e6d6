using System.Numerics.Tensors;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>
/// Makes a text file's columns of polarization products into the samples of a <see cref="MemorySource"/>.
/// </summary>
internal static class ProductRows
{
    /// <summary>How many of the leading products are needed.</summary>
    public static int Needed(Polarizations products) => products.Stokes is null ? products.SummedCount : products.Count;

    /// <summary>
    /// [row, channel, bin] of total intensity, or [row, Stokes, channel, bin] if the products give all four.
    /// </summary>
    /// <param name="columns">[product][row, channel, bin]. They are used up.</param>
    public static Memory<float> Combine(Memory<float>[] columns, Polarizations products, int rowLength)
    {
        if (products.Stokes is null)
        {
            if (products.SummedCount == 2)
            {
                TensorPrimitives.Add(columns[0].Span, columns[1].Span, columns[0].Span);
            }

            return columns[0];
        }

        products.Stokes.Apply(columns[0].Span, columns[1].Span, columns[2].Span, columns[3].Span);
        Memory<float> samples = new float[columns.Length * columns[0].Length];
        for (int row = 0; row < columns[0].Length / rowLength; row++)
        {
            for (int stokes = 0; stokes < columns.Length; stokes++)
            {
                int place = (row * columns.Length + stokes) * rowLength;
                columns[stokes].Slice(row * rowLength, rowLength).CopyTo(samples[place..]);
            }
        }

        return samples;
    }
}
