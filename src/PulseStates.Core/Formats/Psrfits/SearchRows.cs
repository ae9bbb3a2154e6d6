using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>The spectra of a search-mode SUBINT table: value = (raw − ZERO_OFF) × DAT_SCL + DAT_OFFS, with weights and scales for each row.</summary>
internal sealed class SearchRows(FitsTable table, SubintColumns columns, FitsColumn data, SpectrumPacking packing, int spectraPerRow, double zero) : ISampleLayout
{
    public void Read(InputFile file, long first, int count, SampleChunk chunk)
    {
        (long row, long within) = Math.DivRem(first, spectraPerRow);
        if (chunk.ScaledFor != (this, row))
        {
            ReadScales(file, row, chunk);
            chunk.ScaledFor = (this, row);
        }

        chunk.Load(file, table.Position(row) + data.Offset, packing, within, (int)Math.Min(count, spectraPerRow - within), isScaled: true);
    }

    private void ReadScales(InputFile file, long row, SampleChunk chunk)
    {
        double[] Cell(FitsColumn? column, double otherwise) => column is null ? [otherwise] : table.ReadCell(file, row, column, (int)column.Count);
        double[] weights = Cell(columns.Weights, 1), scales = Cell(columns.Scales, 1), offsets = Cell(columns.Offsets, 0);
        for (int i = 0; i < packing.Summed * packing.Channels; i++)
        {
            // Some files give one scale and offset for all polarizations of a channel.
            double scale = scales[i % scales.Length];
            chunk.Scales[i] = (float)(scale * data.Scale);
            chunk.Offsets[i] = (float)(offsets[i % offsets.Length] + scale * (data.Zero - zero));
            chunk.Weights[i % packing.Channels] = SubintColumns.Usable(weights[i % weights.Length]);
        }
    }
}
