using System.Security.Cryptography;
using System.Text;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>
/// A PNG in the escape sequences of kitty and iTerm2. They hold the image itself, so they cross ssh.
/// </summary>
internal static class InlineImage
{
    /// <summary>The most Base64 characters in one of kitty's sequences.</summary>
    private const int ChunkLength = 4096;

    private const string Placeholder = "\U0010EEEE";

    /// <summary>The combining marks that stand for 0, 1, 2 and so on after kitty's placeholder.</summary>
    private const string Numerals =
        "\u0305\u030D\u030E\u0310\u0312\u033D\u033E\u033F\u0346\u034A\u034B\u034C\u0350\u0351\u0352\u0357" +
        "\u035B\u0363\u0364\u0365\u0366\u0367\u0368\u0369\u036A\u036B\u036C\u036D\u036E\u036F\u0483\u0484" +
        "\u0485\u0486\u0487\u0592\u0593\u0594\u0595\u0597\u0598\u0599\u059C\u059D\u059E\u059F\u05A0\u05A1";

    /// <summary>The most lines that an image of placeholders can take.</summary>
    public static int MostLines => Numerals.Length;

    public static string ITerm2(byte[] png, int columns, int lines)
    {
        string size = Invariant($"size={png.Length};width={columns};height={lines}");
        return $"\e]1337;File=inline=1;{size};preserveAspectRatio=1:{Convert.ToBase64String(png)}\a";
    }

    /// <summary>Shown at the cursor, pixel for pixel.</summary>
    public static string Kitty(byte[] png) => string.Concat(KittyChunks(png, ""));

    /// <summary>
    /// The image goes past tmux, and is shown wherever placeholder characters name it. To tmux those are
    /// text, so the picture scrolls, and comes back with its window.
    /// </summary>
    public static string KittyInTmux(byte[] png, int columns, int lines)
    {
        // An image's id comes from its content. The low byte is written as an indexed color, the high one as
        // a mark.
        byte[] digest = SHA256.HashData(png);
        int low = 16 + digest[0] % 240;
        int high = digest[1] % Numerals.Length;
        string keys = Invariant($",U=1,i={(high << 24) + low},c={columns},r={lines}");
        var text = new StringBuilder().AppendJoin("", KittyChunks(png, keys).Select(PastTmux));

        // A placeholder with no marks continues the one on its left.
        string rest = string.Concat(Enumerable.Repeat(Placeholder, columns - 1));
        string LineOf(int line) =>
            Invariant($"\e[38;5;{low}m{Placeholder}{Numerals[line]}{Numerals[0]}{Numerals[high]}{rest}\e[39m");
        return text.AppendJoin('\n', Enumerable.Range(0, lines).Select(LineOf)).ToString();
    }

    /// <summary>
    /// Sent past tmux, into lines that are made for it first, as tmux does not know that it takes any.
    /// </summary>
    public static string InTmux(string image, int lines)
    {
        string cursorKept = $"\e7{image}\e8";
        return new string('\n', lines) + Invariant($"\e[{lines}A{PastTmux(cursorKept)}\e[{lines}B");
    }

    private static string PastTmux(string sequence) =>
        $"\ePtmux;{sequence.Replace("\e", "\e\e", StringComparison.Ordinal)}\e\\";

    /// <summary>
    /// Transmit and show a PNG (a=T, f=100), with no reply (q=2); m=1 says that more follows.
    /// </summary>
    private static IEnumerable<string> KittyChunks(byte[] png, string moreKeys)
    {
        char[][] chunks = [.. Convert.ToBase64String(png).Chunk(ChunkLength)];
        foreach (var (index, chunk) in chunks.Index())
        {
            string keys = index == 0 ? $"a=T,f=100,q=2{moreKeys}" : "q=2";
            string more = index < chunks.Length - 1 ? "m=1" : "m=0";
            yield return $"\e_G{keys},{more};{new string(chunk)}\e\\";
        }
    }
}
