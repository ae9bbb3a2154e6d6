using System.Buffers.Binary;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats;

/// <summary>Says what a file is when it is not pulse data that can be read, and what to do with it.</summary>
internal static class OtherFiles
{
    private const string KnownFormats =
        "PSRFITS, TIMER, SIGPROC, a PRESTO time series, pdv, NumPy or a table of numbers";

    private const string ImportWhatWasFolded =
        "Import the filterbank or .dat that was folded, with -Polyco or -Period, to get single pulses.";

    public static PulseStatesException Describe(InputFile file)
    {
        string? text = TextFile.Start(file);
        string? known = text is null ? Binary(file) : Text(text);
        if (known is not null)
        {
            return file.Error("UnsupportedFormat", $"is {known}");
        }

        if (text is null && file.HasExtension(".dat"))
        {
            string name = Path.GetFileNameWithoutExtension(file.Path);
            return file.Error("FileNotFound", $"may be a PRESTO time series, which needs {name}.inf beside it.");
        }

        string kind = text is null ? "a binary file" : "text";
        string start = string.IsNullOrWhiteSpace(text) ? "" : $" It starts {TextFields.Quote(text.AsSpan().Trim())}.";
        return file.Error("UnknownFormat", $"is {kind} in no known pulsar format ({KnownFormats}).{start}");
    }

    /// <summary>What a text is, if it is of a known kind that holds no pulses.</summary>
    public static string? Text(string text) => text switch
    {
        _ when Tempo2Predictor.Recognizes(text) => "a tempo2 predictor, not data. Pass it with -Polyco.",
        _ when PolycoText.Recognizes(text) => "a TEMPO polyco, not data. Pass it with -Polyco.",
        _ when ParFile.Recognizes(text) => "a par file, not data. Pass it with -Ephemeris.",
        _ when text.Contains("FORMAT 1", StringComparison.Ordinal) => "a list of arrival times, not data.",
        _ when text.StartsWith("#START ", StringComparison.Ordinal) =>
            "a stream of SIGPROC's fold, which gives no date or period. Fold again with -ascii.",
        _ => null,
    };

    private static string? Binary(InputFile file) => file.Head switch
    {
        [0x1F, 0x8B, ..] => "compressed with gzip. Unpack it first.",
        [(byte)'B', (byte)'Z', (byte)'h', ..] => "compressed with bzip2. Unpack it first.",
        [0xFD, (byte)'7', (byte)'z', ..] => "compressed with xz. Unpack it first.",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed with zstd. Unpack it first.",
        [(byte)'P', (byte)'K', 3, 4, ..] =>
            "a zip archive, such as .npz or .xlsx. Unpack it, or save it as .npy or CSV.",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] =>
            "HDF5, which cannot be read. Convert it to a SIGPROC filterbank.",
        _ when IsPrepfold(file.Head) || file.HasExtension(".pfd") =>
            $"a .pfd of PRESTO's prepfold, which cannot be read. {ImportWhatWasFolded}",
        _ when file.HasExtension(".fft") =>
            "a Fourier transform, as from PRESTO's realfft, and holds no pulses. Import the .dat that it is of.",
        _ when file.Head.IndexOf("HDR_SIZE"u8) >= 0 => "raw data with a DADA header. Fold it with dspsr -s first.",
        _ => null,
    };

    /// <summary>
    /// A .pfd starts with twelve 32-bit sizes, and then its data file's name after its length, in either order.
    /// </summary>
    private static bool IsPrepfold(ReadOnlySpan<byte> head)
    {
        const int Sizes = 12;
        const int NameStart = (Sizes + 1) * sizeof(int);
        if (head.Length < NameStart)
        {
            return false;
        }

        bool isBigEndian = head[0] == 0 && head[1] == 0;
        var numbers = new int[Sizes + 1];
        for (int i = 0; i < numbers.Length; i++)
        {
            int number = BinaryPrimitives.ReadInt32LittleEndian(head[(i * sizeof(int))..]);
            numbers[i] = isBigEndian ? BinaryPrimitives.ReverseEndianness(number) : number;
        }

        // The first seven count trial values, sub-bands, rows, bins and channels.
        int nameLength = numbers[Sizes];
        return numbers[..7].All(size => size is > 0 and < 1 << 24)
            && nameLength > 0
            && nameLength <= head.Length - NameStart
            && !head.Slice(NameStart, nameLength).ContainsAnyInRange((byte)0, (byte)31);
    }
}
