using System.Security.Cryptography;
using System.Text;

namespace PulseStates.Core.Automation;

/// <summary>File operations whose faults name the file.</summary>
internal static class Disk
{
    public static T Change<T>(string path, Func<T> change) => Guard(path, "WriteFailed", "could not be written", change);

    public static T Read<T>(string path, Func<T> read) => Guard(path, "ReadFailed", "could not be read", read);

    public static void CreateFolder(string path) => Change(path, () => Directory.CreateDirectory(path));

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

    public static string HashOfText(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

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
