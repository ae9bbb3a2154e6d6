using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>Reads polyco.dat: blocks of a heading line, a spin line, and lines of coefficients.</summary>
internal sealed class PolycoText
{
    private const int MostTitleLines = 50;

    private readonly string _path;
    private readonly Queue<Line> _lines;
    private readonly List<PredictorSegment> _segments = [];
    private Line _current = new(0, "", []);

    private PolycoText(string path, IReadOnlyList<string> text)
    {
        _path = path;
        IEnumerable<Line> all = text.Select((line, index) => new Line(index + 1, line, TextFields.Words(line)));
        IEnumerable<Line> filled = all.Where(line => line.Words.Length > 0 && !line.Words[0].StartsWith('#'));
        _lines = new Queue<Line>(filled.SkipWhile(line => PolycoHeading.Parse(line.Words) is null));
    }

    public static bool Recognizes(string text) =>
        text.Split('\n', '\r').Take(MostTitleLines).Any(IsHeading);

    public static PhasePredictor Parse(string path, IReadOnlyList<string> text) =>
        new PolycoText(path, text).ReadBlocks();

    private static bool IsHeading(string line) => PolycoHeading.Parse(TextFields.Words(line)) is not null;

    private PhasePredictor ReadBlocks()
    {
        PolycoHeading first = ReadHeading();
        string site = ReadBlock(first);
        while (_lines.Count > 0)
        {
            PolycoHeading heading = ReadHeading();
            if (!heading.Name.Equals(first.Name, StringComparison.OrdinalIgnoreCase))
            {
                throw Mixed($"both {first.Name} and {heading.Name}. Keep one pulsar's.");
            }

            if (PolycoSegment.IsBarycentre(ReadBlock(heading)) != PolycoSegment.IsBarycentre(site))
            {
                throw Mixed("both the barycentre and a telescope. Keep those that match the data's times.");
            }
        }

        return new PhasePredictor(_path, _segments)
        {
            Source = first.Name,
            DispersionMeasure = Limits.CheckDispersionMeasure(_path, first.DispersionMeasure),
            IsBarycentric = PolycoSegment.IsBarycentre(site),
        };
    }

    private PolycoHeading ReadHeading() =>
        PolycoHeading.Parse(NextWords()) ?? throw Fault("a polyco block's name, date, UTC, MJD and DM");

    /// <summary>Adds the block that follows its heading, and gives its site.</summary>
    private string ReadBlock(PolycoHeading heading)
    {
        const string Expected = "phase, F0, site, span, coefficient count and frequency";
        PolycoSpin spin = PolycoSpin.Parse(NextWords()) ?? throw Fault(Expected);
        int count = Limits.Count(_path, "polyco coefficients", spin.CoefficientCount, PolycoSegment.MostCoefficients);
        double[] coefficients = ReadCoefficients(count);
        _segments.Add(PolycoSegment.Create(
            _path, heading.Mjd, spin.SpanMinutes, spin.Frequency, spin.Phase, spin.SpinFrequency, coefficients));
        return spin.Site;
    }

    private double[] ReadCoefficients(int count)
    {
        var coefficients = new List<double>(count);
        while (coefficients.Count < count)
        {
            foreach (string number in NextWords().SelectMany(PolycoFields.PartAtMinus))
            {
                coefficients.Add(NumberText.Finite(number) ?? throw Fault("coefficients"));
            }
        }

        // A last line may be filled up with zeros.
        if (coefficients.Skip(count).Any(extra => extra != 0))
        {
            throw Fault(Invariant($"the last of {count} coefficients"));
        }

        return [.. coefficients];
    }

    private string[] NextWords()
    {
        if (_lines.Count == 0)
        {
            string cause = Invariant($"is a polyco that breaks off in block {_segments.Count + 1}.");
            throw new PulseStatesException("FileTruncated", cause, _path);
        }

        _current = _lines.Dequeue();
        return _current.Words;
    }

    private PulseStatesException Fault(string expected)
    {
        string found = TextFields.Quote(_current.Text.Trim());
        return new("CorruptFile", Invariant($"line {_current.Number} should hold {expected}, and is {found}."), _path);
    }

    private PulseStatesException Mixed(string what) => new("InvalidPredictor", $"holds polycos of {what}", _path);

    private sealed record Line(int Number, string Text, string[] Words);
}
