using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Reads the POLYCO table. Only its last NPBLK rows count: earlier ones are predictors that have been replaced.</summary>
internal static class PolycoTable
{
    public static PhasePredictor Read(InputFile file, FitsTable table)
    {
        FitsColumn coefficients = table.RequiredNumbers("COEFF");
        byte[] rows = table.ReadRows(file, 0, table.RowCount);
        int length = (int)table.RowLength, last = (int)table.RowCount - 1;
        double Value(int row, string column) => table.RequiredNumbers(column, 1).Number(rows.AsSpan(row * length));

        double blocks = table.Column("NPBLK") is null ? 0 : Value(last, "NPBLK");
        var segments = new List<PredictorSegment>();
        for (int row = blocks >= 1 && blocks <= last ? last + 1 - (int)blocks : 0; row <= last; row++)
        {
            double count = Value(row, "NCOEF");
            var values = new double[count == 0 ? 0 : Limits.Count(file.Path, "polyco coefficients", count, (int)Math.Min(coefficients.Count, PolycoSegment.MostCoefficients))];
            for (int j = 0; j < values.Length; j++)
            {
                values[j] = coefficients.Number(rows.AsSpan(row * length), j);
            }

            double frequency = table.Column("REF_FREQ") is null ? 0 : Value(row, "REF_FREQ");
            segments.Add(PolycoSegment.Create(
                file.Path, PrintedMjd(file, Value(row, "REF_MJD")), Value(row, "NSPAN"), frequency, Value(row, "REF_PHS"), Value(row, "REF_F0"), values));
        }

        return new PhasePredictor(file.Path, segments)
        {
            IsBarycentric = PolycoSegment.IsBarycentre(table.Column("NSITE")?.Text(rows.AsSpan(last * length)) ?? ""),
        };
    }

    /// <summary>
    /// A double holds an MJD to 0.3 µs, but the polyco was made for a date printed with 10 decimals (TEMPO) or 11 (tempo2, PINT).
    /// The double is within 4e-12 of it, so rounding to 11 decimals brings back either exactly.
    /// </summary>
    private static decimal PrintedMjd(InputFile file, double mjd) => mjd is >= 0 and <= Limits.LastMjd
        ? (decimal)Math.Floor(mjd) + Math.Round((decimal)(mjd - Math.Floor(mjd)), 11)
        : throw file.Corrupt($"has a polyco block for MJD {mjd}.");
}
