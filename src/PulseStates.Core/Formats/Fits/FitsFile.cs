using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Fits;

/// <summary>The headers of a FITS file, whose data have all been found to lie inside it.</summary>
internal sealed class FitsFile
{
    private const int MostExtensions = 1000;

    private readonly Dictionary<string, FitsHeader> _tables = new(StringComparer.OrdinalIgnoreCase);
    private readonly InputFile _file;

    public FitsFile(InputFile file)
    {
        _file = file;
        Primary = FitsHeader.Read(file, 0);
        long position = End(Primary);
        for (int i = 0; i < MostExtensions && StartsExtension(position); i++)
        {
            FitsHeader header = FitsHeader.Read(file, position);
            if (header.Text("XTENSION") == "BINTABLE")
            {
                _tables.TryAdd(header.Text("EXTNAME"), header);
            }

            position = End(header);
        }
    }

    public FitsHeader Primary { get; }

    public FitsTable? Table(string name) =>
        _tables.TryGetValue(name, out FitsHeader? header) ? new FitsTable(_file, header) : null;

    /// <summary>|BITPIX|/8 · (NAXIS1·NAXIS2·… + PCOUNT), as a double so that absurd sizes cannot overflow.</summary>
    private static double DataBytes(FitsHeader header)
    {
        long axes = header.Size("NAXIS");
        double elements = axes == 0 ? 0 : 1;
        for (int axis = 1; axis <= axes; axis++)
        {
            elements *= header.Size(Invariant($"NAXIS{axis}"));
        }

        double bytes = Math.Abs(header.Required("BITPIX")) / 8 * (elements + header.Size("PCOUNT", 0));
        return double.IsNaN(bytes) ? double.PositiveInfinity : bytes;
    }

    private static string DataName(FitsHeader header) => header.Size("NAXIS") == 2
        ? Invariant($"the {header.Size("NAXIS2")} rows of its {header.Text("EXTNAME")} table")
        : "its data";

    /// <summary>Bytes after the last extension are left alone, unless they are the stump of another.</summary>
    private bool StartsExtension(long position)
    {
        long available = Math.Min(8, _file.Length - position);
        return available > 0 && "XTENSION"u8.StartsWith(_file.Read(position, (int)available, "a FITS header"));
    }

    /// <summary>Where the last block of the header's data ends.</summary>
    private long End(FitsHeader header)
    {
        double bytes = DataBytes(header);
        if (header.DataPosition + bytes > _file.Length)
        {
            _file.Require(header.DataPosition, bytes, DataName(header));
        }

        return header.DataPosition + (long)Math.Ceiling(bytes / FitsHeader.BlockLength) * FitsHeader.BlockLength;
    }
}
