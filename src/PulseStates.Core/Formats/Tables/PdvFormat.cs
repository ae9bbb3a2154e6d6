using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>
/// The text that PSRCHIVE's pdv -t prints, also with -A, -G or -K, and for several archives end to end.
/// </summary>
internal sealed class PdvFormat : IArchiveFormat
{
    public bool Recognizes(InputFile file) =>
        TextFile.FirstLines(file).Any(line => PdvParser.IsHeading(PdvParser.Labels(line)));

    public ArchiveFile Open(InputFile file, RunContext context) => Open(file, null, context);

    public ArchiveFile Open(InputFile file, PolarizationType? given, RunContext context)
    {
        var parser = new PdvParser(file, given);
        foreach ((int number, string text) in TextFile.FilledLines(file, context))
        {
            parser.Read(number, text);
        }

        return parser.Finish();
    }
}
