using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats;

/// <summary>A file format. A new one is a class with two methods and a line in <see cref="ArchiveFormats"/>.</summary>
internal interface IArchiveFormat
{
    /// <summary>
    /// Whether the content, not the name, is of this format.
    /// A damaged file should still be recognized, so that its error says more.
    /// </summary>
    bool Recognizes(InputFile file);

    /// <summary>Reads and checks the header. What it returns does not keep the file open.</summary>
    ArchiveFile Open(InputFile file, RunContext context);

    /// <summary>The same, with what the user says of polarization products that the file does not name.</summary>
    ArchiveFile Open(InputFile file, PolarizationType? given, RunContext context) => Open(file, context);
}

/// <summary>One opened file: rows that are already cut, or samples that are still to be.</summary>
internal abstract record ArchiveFile(string Path)
{
    public abstract ObservationHeader Header { get; }

    /// <summary>What is doubtful about it, as sentences that follow its name.</summary>
    public string[] Warnings { get; init; } = [];

    /// <summary>
    /// Whether it can be read, yet stops in the middle of something, as one does that is being written.
    /// </summary>
    public bool EndsEarly { get; init; }
}
