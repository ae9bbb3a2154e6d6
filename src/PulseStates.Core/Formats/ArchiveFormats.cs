using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Psrfits;

namespace PulseStates.Core.Formats;

/// <summary>The formats that can be read, and the choice among them.</summary>
internal static class ArchiveFormats
{
    /// <summary>In order of how surely each can be recognized.</summary>
    private static readonly IArchiveFormat[] All =
    [
        new PsrfitsFormat(),
    ];

    public static ArchiveFile Open(string path, RunContext context)
    {
        using InputFile file = InputFile.Open(path);
        IArchiveFormat format = Array.Find(All, format => format.Recognizes(file)) ?? throw OtherFiles.Describe(file);
        return format.Open(file, context);
    }
}
