using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Reads the POLYCO table.</summary>
internal sealed class PolycoTable
{
    private readonly InputFile _file;
    private readonly FitsTable _table;
    private readonly FitsColumn _coefficients;
    private readonly byte[] _rows;

    private PolycoTable(InputFile file, FitsTable table)
    {
        _file = file;
        _table = table;
        _coefficients = table.RequiredNumbers("COEFF");
        _rows = table.ReadRows(file, 0, table.RowCount);
    }

    private int LastRow => (int)_table.RowCount - 1;

    public static PhasePredictor Read(InputFile file, FitsTable table) => new PolycoTable(file, table).Predictor();

    /// <summary>Only the last NPBLK rows count: earlier ones are predictors that have been replaced.</summary>
    private PhasePredictor Predictor()
    {
        double blocks = Optional(LastRow, "NPBLK");
        int count = blocks >= 1 && blocks <= LastRow ? (int)blocks : LastRow + 1;
        string site = _table.Column("NSITE")?.Text(Row(LastRow)) ?? "";
        return new PhasePredictor(_file.Path, Enumerable.Range(LastRow + 1 - count, count).Select(Segment))
        {
            IsBarycentric = PolycoSegment.IsBarycentre(site),
        };
    }

    private PredictorSegment Segment(int row) => PolycoSegment.Create(
        _file.Path,
        PrintedMjd(Value(row, "REF_MJD")),
        Value(row, "NSPAN"),
        Optional(row, "REF_FREQ"),
        Value(row, "REF_PHS"),
        Value(row, "REF_F0"),
        Coefficients(row));

    private double[] Coefficients(int row)
    {
        double stated = Value(row, "NCOEF");
        int most = (int)Math.Min(_coefficients.Count, PolycoSegment.MostCoefficients);
        var values = new double[stated == 0 ? 0 : Limits.Count(_file.Path, "polyco coefficients", stated, most)];
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = _coefficients.Number(Row(row), j);
        }

        return values;
    }

    /// <summary>
    /// A double holds an MJD to 0.3 µs, but the polyco was made for a date printed with 10 decimals (TEMPO) or 11
    /// (tempo2, PINT). The double is within 4e-12 of it, so rounding to 11 decimals brings back either exactly.
    /// </summary>
    private decimal PrintedMjd(double mjd) => mjd is >= 0 and <= Limits.LastMjd
        ? (decimal)Math.Floor(mjd) + Math.Round((decimal)(mjd - Math.Floor(mjd)), 11)
        : throw _file.Corrupt($"has a polyco block for MJD {mjd}.");

    private ReadOnlySpan<byte> Row(int row) => _rows.AsSpan(row * (int)_table.RowLength);

    private double Value(int row, string column) => _table.RequiredNumbers(column, 1).Number(Row(row));

    private double Optional(int row, string column) => _table.Column(column) is null ? 0 : Value(row, column);
}
