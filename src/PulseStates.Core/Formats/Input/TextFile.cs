using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace PulseStates.Core.Formats.Input;

/// <summary>
/// The one place where bytes become text: UTF-8, -16 or -32 with or without a byte-order mark, Latin-1, and any line
/// ending.
/// </summary>
internal static class TextFile
{
    private const int LongestLine = 1 << 25;
    private const int ChunkLength = 1 << 16;

    private static readonly SearchValues<char> ControlCharacters =
        SearchValues.Create([.. Enumerable.Range(0, 32).Select(code => (char)code).Except("\t\n\v\f\r\u001a\u001b")]);

    /// <summary>A small file's whole text, with line feeds for line endings.</summary>
    public static string ReadAll(string path)
    {
        using InputFile file = InputFile.Open(path);
        Limits.Count(path, "bytes of text", file.Length, Limits.TextBytes);
        return Start(file) is null
            ? throw file.Error("UnknownFormat", $"is not a text file.")
            : string.Join('\n', Lines(file));
    }

    /// <summary>The text of the file's first bytes, or null if it is binary.</summary>
    public static string? Start(InputFile file)
    {
        (Encoding encoding, int mark) = Detect(file.Head);
        string text = encoding.GetString(file.Head[mark..]);
        return text.AsSpan().ContainsAny(ControlCharacters) ? null : text;
    }

    /// <summary>The lines of the file's first bytes; none if it is binary.</summary>
    public static string[] FirstLines(InputFile file) => Start(file)?.Split('\n', '\r') ?? [];

    /// <summary>The lines that hold something, each with its number from 1.</summary>
    public static IEnumerable<(int Number, string Text)> FilledLines(InputFile file, RunContext? context = null) =>
        Lines(file, context).Select((text, index) => (index + 1, text)).Where(line => !NumberLines.IsEmpty(line.text));

    /// <summary>Every line, read as a stream.</summary>
    private static IEnumerable<string> Lines(InputFile file, RunContext? context = null)
    {
        var line = new StringBuilder();
        bool afterReturn = false;
        foreach (ReadOnlyMemory<char> chunk in Chunks(file, context))
        {
            for (ReadOnlyMemory<char> rest = chunk; !rest.IsEmpty;)
            {
                int end = rest.Span.IndexOfAny('\r', '\n');
                line.Append(end < 0 ? rest : rest[..end]);
                if (end < 0)
                {
                    Limits.Count(file.Path, "characters in a line", line.Length, LongestLine);
                    break;
                }

                char ending = rest.Span[end];
                bool completesCrLf = afterReturn && line.Length == 0 && ending == '\n';
                if (!completesCrLf)
                {
                    yield return Take(line);
                }

                afterReturn = ending == '\r';
                rest = rest[(end + 1)..];
            }
        }

        if (line.Length > 0)
        {
            yield return Take(line);
        }
    }

    /// <summary>The decoded text in pieces, each of which holds until the next.</summary>
    private static IEnumerable<ReadOnlyMemory<char>> Chunks(InputFile file, RunContext? context)
    {
        (Encoding encoding, int mark) = Detect(file.Head);
        Decoder decoder = encoding.GetDecoder();
        var bytes = new byte[(int)Math.Min(ChunkLength, file.Length)];
        var characters = new char[encoding.GetMaxCharCount(bytes.Length)];
        for (long position = mark; position < file.Length; position += bytes.Length)
        {
            context?.Progress("Reading text", (double)position / file.Length);
            int length = (int)Math.Min(bytes.Length, file.Length - position);
            file.Read(position, bytes.AsSpan(0, length), "its text");
            int count = decoder.GetChars(bytes, 0, length, characters, 0, flush: position + length == file.Length);
            yield return characters.AsMemory(0, count);
        }
    }

    /// <summary>Files joined with cat keep their marks, and DOS ends a file with Ctrl+Z.</summary>
    private static string Take(StringBuilder line)
    {
        string text = line.ToString().Trim('\uFEFF', '\u001a');
        line.Clear();
        return text;
    }

    private static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [> 0 and < 128, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
        [0, > 0 and < 128, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (IsUtf8(head) ? Encoding.UTF8 : Encoding.Latin1, 0),
    };

    /// <summary>The head may end in the middle of a character.</summary>
    private static bool IsUtf8(ReadOnlySpan<byte> head)
    {
        var characters = new char[head.Length];
        OperationStatus status =
            Utf8.ToUtf16(head, characters, out _, out _, replaceInvalidSequences: false, isFinalBlock: false);
        return status != OperationStatus.InvalidData;
    }
}
