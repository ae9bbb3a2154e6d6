using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>The HISTORY table, whose first row tells how the data were made and whose last how they are now.</summary>
internal sealed class PsrfitsHistory
{
    private readonly FitsTable? _table;
    private readonly byte[] _first = [];
    private readonly byte[] _last = [];

    public PsrfitsHistory(InputFile file, FitsFile fits)
    {
        if (fits.Table("HISTORY") is { RowCount: > 0, RowLength: > 0 } table)
        {
            _table = table;
            _last = table.ReadRows(file, table.RowCount - 1, 1);
            _first = table.RowCount > 1 ? table.ReadRows(file, 0, 1) : _last;
        }
    }

    /// <summary>
    /// What the folding program did. Only dspsr -K marks its own output as dedispersed. PSRCHIVE later turns cells
    /// within their rows, which changes the mark and not which rotation a row holds.
    /// </summary>
    public RowLayout LayoutAsFolded => Number(_first, "DEDISP") switch
    {
        1 => RowLayout.Aligned,
        0 => RowLayout.Streamed,
        _ => RowLayout.Auto,
    };

    /// <summary>
    /// Whether the file began as an export of ours, though PSRCHIVE may have dropped our keywords since.
    /// </summary>
    public bool StartsWithExport => Text(_first, "PROC_CMD").Split(' ')[0]
        is "Import-PulseArchive" or "New-PulseSimulation" or ExportHeaders.Creator;

    /// <summary>A value in the last row; null if there is none.</summary>
    public double? Number(string column) => Number(_last, column);

    public string Text(string column) => Text(_last, column);

    /// <summary>Whether the last row marks a correction as made.</summary>
    public bool IsDone(string column) => Number(column) == 1;

    private string Text(byte[] row, string column) => _table?.Column(column)?.Text(row) ?? "";

    private double? Number(byte[] row, string name)
    {
        double value = _table?.Column(name) is { IsNumeric: true } column ? column.Number(row) : double.NaN;
        return double.IsFinite(value) ? value : null;
    }
}
