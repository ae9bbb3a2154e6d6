using System.Buffers.Binary;
using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Sigproc;

/// <summary>The keys of a binary SIGPROC header. Values carry no type, so an unknown key ends the reading.</summary>
internal sealed class SigprocHeader
{
    private const int LongestKey = 80;
    private const int LongestText = 4096;
    private const int LongestHeader = 1 << 22;

    private readonly Dictionary<string, double> _numbers = [];
    private readonly InputFile _file;
    private byte[] _bytes;

    public SigprocHeader(InputFile file)
    {
        _file = file;
        _bytes = file.Head.ToArray();

        // The file starts with the length of "HEADER_START".
        IsBigEndian = file.Head[0] == 0;
        for (string key = Text(LongestKey); key != "HEADER_END"; key = Text(LongestKey))
        {
            ReadValue(key);
        }
    }

    public bool IsBigEndian { get; }

    /// <summary>In bytes.</summary>
    public int Length { get; private set; }

    public bool IsTimeSeries => this["data_type"] == 2;

    public string Source { get; private set; } = "";

    /// <summary>Channel centres in MHz, where the header lists them.</summary>
    public List<double> Frequencies { get; } = [];

    public double? this[string key] => _numbers.TryGetValue(key, out double value) ? value : null;

    public double Required(string key) =>
        this[key] ?? throw _file.Corrupt($"is a SIGPROC file whose header lacks {key}.");

    private void ReadValue(string key)
    {
        switch (key)
        {
            case "HEADER_START" or "FREQUENCY_START" or "FREQUENCY_END":
                break;
            case "source_name":
                Source = Text(LongestText);
                break;
            case "rawdatafile":
                Text(LongestText);
                break;
            case "telescope_id" or "machine_id" or "data_type" or "nchans" or "nbits" or "nifs":
            case "nbeams" or "ibeam" or "barycentric" or "pulsarcentric" or "nbins" or "nsamples":
                _numbers[key] = Integer();
                break;
            case "tstart" or "tsamp" or "fch1" or "foff" or "refdm" or "period":
            case "az_start" or "za_start" or "src_raj" or "src_dej":
                _numbers[key] = Real();
                break;
            case "fchannel":
                Frequencies.Add(Real());
                break;
            case "signed":
                _numbers[key] = (sbyte)Take(1)[0];
                break;
            case "npuls":
                SkipLong();
                break;
            default:
                const string Reason = "Its value has no known size, so the rest cannot be read.";
                throw _file.Corrupt($"has the unknown key {TextFields.Quote(key)} in its SIGPROC header. {Reason}");
        }
    }

    /// <summary>
    /// A C long. If it has eight bytes, half of them are zeros, which the next key's length never is.
    /// </summary>
    private void SkipLong()
    {
        int first = Integer();
        int second = Integer();
        bool hasEightBytes = second == 0 || (IsBigEndian && first == 0 && second > LongestKey);
        if (!hasEightBytes)
        {
            Length -= sizeof(int);
        }
    }

    private int Integer() => IsBigEndian
        ? BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int)))
        : BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));

    private double Real() => IsBigEndian
        ? BinaryPrimitives.ReadDoubleBigEndian(Take(sizeof(double)))
        : BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    private string Text(int longest)
    {
        int position = Length;
        int length = Integer();
        if (length < 0 || length > longest)
        {
            throw _file.Corrupt($"has a SIGPROC header that claims a name of {length} characters at byte {position}.");
        }

        return FitsHeader.Printable(Take(length));
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (Length + count > _bytes.Length)
        {
            _file.Require(Length, count, "its SIGPROC header");
            int needed = Limits.Count(_file.Path, "bytes of header", Length + count, LongestHeader);
            _bytes = _file.Read(0, (int)Math.Min(_file.Length, 2 * needed), "its SIGPROC header");
        }

        Length += count;
        return _bytes.AsSpan(Length - count, count);
    }
}
