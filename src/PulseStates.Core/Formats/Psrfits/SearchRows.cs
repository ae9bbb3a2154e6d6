using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>
/// The spectra of a search-mode SUBINT table: value = (raw − ZERO_OFF) × DAT_SCL + DAT_OFFS, with weights and scales
/// for each row.
/// </summary>
internal sealed class SearchRows(
    FitsTable table, SubintColumns columns, FitsColumn data, int spectraPerRow, double zeroOffset) : ISampleLayout
{
    public void Read(InputFile file, SpectrumPacking packing, long first, int count, PackedSpectra spectra)
    {
        (long row, long within) = Math.DivRem(first, spectraPerRow);
        if (spectra.Scales?.Origin != (this, row))
        {
            spectra.Scales = ReadScales(file, packing, row);
        }

        int inThisRow = (int)Math.Min(count, spectraPerRow - within);
        spectra.Load(file, table.Position(row) + data.Offset, packing, within, inThisRow);
    }

    private SpectrumScales ReadScales(InputFile file, SpectrumPacking packing, long row)
    {
        double[] Cell(FitsColumn? column, double otherwise) =>
            column is null ? [otherwise] : table.ReadCell(file, row, column, (int)column.Count);

        double[] storedWeights = Cell(columns.Weights, 1);
        var weights = new float[packing.Channels];
        for (int channel = 0; channel < weights.Length; channel++)
        {
            weights[channel] = SubintColumns.Usable(storedWeights[channel % storedWeights.Length]);
        }

        // Some files give one scale and offset for all polarizations of a channel.
        double[] storedScales = Cell(columns.Scales, 1);
        double[] storedOffsets = Cell(columns.Offsets, 0);
        var factors = new float[packing.ValuesPerSpectrum];
        var offsets = new float[packing.ValuesPerSpectrum];
        for (int i = 0; i < factors.Length; i++)
        {
            double scale = storedScales[i % storedScales.Length];
            factors[i] = (float)(scale * data.Scale);
            offsets[i] = (float)(storedOffsets[i % storedOffsets.Length] + scale * (data.Zero - zeroOffset));
        }

        return new SpectrumScales(weights, factors, offsets, (this, row));
    }
}
