using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>The text that PSRCHIVE's pdv -t prints, also with -A, -G or -K, and for several archives end to end.</summary>
internal sealed class PdvFormat : IArchiveFormat
{
    public bool Recognizes(InputFile file) => TextFile.Start(file)?.Split('\n', '\r').Any(line => PdvParser.IsHeading(PdvParser.Labels(line))) == true;

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        var parser = new PdvParser(file);
        foreach ((int number, string text) in TextFile.Lines(file, context).Where(line => !NumberLines.IsEmpty(line.Text)))
        {
            parser.Read(number, text);
        }

        return parser.Finish();
    }
}
