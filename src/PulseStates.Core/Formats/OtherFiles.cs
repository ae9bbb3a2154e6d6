using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats;

/// <summary>Says what a file is when it is not pulse data.</summary>
internal static class OtherFiles
{
    public static PulseStatesException Describe(InputFile file)
    {
        string? text = TextFile.Start(file);
        string? known = text is null ? Binary(file.Head) : Text(text);
        if (known is null && text is null && Path.GetExtension(file.Path).Equals(".dat", StringComparison.OrdinalIgnoreCase))
        {
            return file.Error("FileNotFound", $"may be a PRESTO time series, which needs {Path.GetFileNameWithoutExtension(file.Path)}.inf beside it.");
        }

        string start = string.IsNullOrWhiteSpace(text) ? "" : $" It starts {TextFields.Quote(text.AsSpan().Trim())}.";
        return known is not null
            ? file.Error("UnsupportedFormat", $"is {known}")
            : file.Error("UnknownFormat", $"is {(text is null ? "a binary file" : "text")} in no known pulsar format (PSRFITS, TIMER, SIGPROC, PRESTO, pdv, NumPy or a table of numbers).{start}");
    }

    /// <summary>What a text is, if it is of a known kind that holds no pulses.</summary>
    public static string? Text(string text) =>
        Tempo2Predictor.Recognizes(text) ? "a tempo2 predictor, not data. Pass it with -Polyco."
        : PolycoText.Recognizes(text) ? "a TEMPO polyco, not data. Pass it with -Polyco."
        : ParFile.Recognizes(text) ? "a par file, not data. Pass it with -Ephemeris."
        : text.Contains("FORMAT 1", StringComparison.Ordinal) ? "a list of arrival times, not data."
        : text.StartsWith("#START ", StringComparison.Ordinal) ? "a stream of SIGPROC's fold, which gives no date or period. Fold again with -ascii."
        : null;

    private static string? Binary(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, ..] => "compressed with gzip. Unpack it first.",
        [(byte)'B', (byte)'Z', (byte)'h', ..] => "compressed with bzip2. Unpack it first.",
        [0xFD, (byte)'7', (byte)'z', ..] => "compressed with xz. Unpack it first.",
        [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive, such as .npz or .xlsx. Unpack it, or save it as .npy or CSV.",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5, which cannot be read. Convert it to a SIGPROC filterbank.",
        _ => null,
    };
}
