using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Numpy;
using PulseStates.Core.Formats.Presto;
using PulseStates.Core.Formats.Psrfits;
using PulseStates.Core.Formats.Sigproc;
using PulseStates.Core.Formats.Tables;
using PulseStates.Core.Formats.TimerArchives;

namespace PulseStates.Core.Formats;

/// <summary>The formats that can be read, and the choice among them.</summary>
internal static class ArchiveFormats
{
    /// <summary>In order of how surely each can be recognized.</summary>
    private static readonly IArchiveFormat[] All =
    [
        new PsrfitsFormat(),
        new SigprocFormat(),
        new NumpyFormat(),
        new PrestoFormat(),
        new TimerFormat(),
        new PdvFormat(),
        new SigprocStackFormat(),
        new TableFormat(),
    ];

    /// <param name="polarization">What the polarization products are, if the file does not say.</param>
    public static ArchiveFile Open(string path, RunContext context, PolarizationType? polarization = null)
    {
        using InputFile file = InputFile.Open(path);
        IArchiveFormat? format = Array.Find(All, candidate => candidate.Recognizes(file));
        return format?.Open(file, polarization, context) ?? throw OtherFiles.Describe(file);
    }
}
