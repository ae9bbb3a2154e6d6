using System.Security.Cryptography;
using System.Text;

namespace PulseStates.Core.Storage;

/// <summary>File operations whose faults name the file.</summary>
internal static class Disk
{
    public static T Change<T>(string path, Func<T> change) =>
        Guard(path, "WriteFailed", "could not be written", change);

    public static T Read<T>(string path, Func<T> read) => Guard(path, "ReadFailed", "could not be read", read);

    public static string ReadText(string path) => Read(path, () => File.ReadAllText(path));

    /// <summary>In order of name; none if the folder does not exist.</summary>
    public static string[] FilesIn(string folder, string pattern = "*") =>
        List(folder, () => Directory.GetFiles(folder, pattern));

    /// <summary>In order of name; none if the folder does not exist.</summary>
    public static string[] FoldersIn(string folder) => List(folder, () => Directory.GetDirectories(folder));

    public static void CreateFolder(string path) => Change(path, () => Directory.CreateDirectory(path));

    /// <summary>A file, or a folder with all that it holds. It need not exist.</summary>
    public static void Delete(string path) => Change(path, () =>
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
        else if (File.Exists(path))
        {
            File.Delete(path);
        }

        return true;
    });

    public static string HashOfFile(string path) => Read(path, () =>
    {
        using FileStream stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    });

    public static string HashOfText(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static string[] List(string folder, Func<string[]> list) =>
        Directory.Exists(folder) ? [.. Read(folder, list).Order(StringComparer.Ordinal)] : [];

    private static T Guard<T>(string path, string errorId, string trouble, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new PulseStatesException(errorId, $"{trouble}. {exception.Message}", path, exception);
        }
    }
}
