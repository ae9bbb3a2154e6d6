using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>Reads polyco.dat as TEMPO, tempo2 and PINT write it. Their column widths differ, so fields are split on blanks.</summary>
internal static class PolycoText
{
    public static bool Recognizes(string text) => text.Split('\n', '\r').Take(50).Any(line => Heading(TextFields.Words(line)) is not null);

    public static PhasePredictor Parse(string path, IReadOnlyList<string> text)
    {
        (int Number, string[] Words)[] lines =
            [.. text.Select((line, index) => (index + 1, TextFields.Words(line))).Where(line => line.Item2 is [[not '#', ..], ..]).SkipWhile(line => Heading(line.Item2) is null)];
        var segments = new List<PredictorSegment>();
        (string Name, decimal Mjd, double DispersionMeasure)? first = null;
        string site = "";
        int next = 0;

        PulseStatesException Fault(string expected) => new(
            "CorruptFile", Invariant($"line {lines[next - 1].Number} should hold {expected}, and is {TextFields.Quote(text[lines[next - 1].Number - 1].Trim())}."), path);
        string[] NextLine() => next < lines.Length
            ? lines[next++].Words
            : throw new PulseStatesException("FileTruncated", Invariant($"is a polyco that breaks off in block {segments.Count + 1}."), path);

        do
        {
            var heading = Heading(NextLine()) ?? throw Fault("a polyco block's name, date, UTC, MJD and DM");
            first ??= heading;
            if (!heading.Name.Equals(first.Value.Name, StringComparison.OrdinalIgnoreCase))
            {
                throw new PulseStatesException("InvalidPredictor", $"holds polycos of both {first.Value.Name} and {heading.Name}. Keep one pulsar's.", path);
            }

            string[] words = NextLine();
            if (words.Length < 6 || NumberText.Exact(words[0]) is not { } phase || NumberText.Finite(words[1]) is not { } spinFrequency
                || NumberText.Finite(words[3]) is not { } span || NumberText.Finite(words[4]) is not { } count || NumberText.Finite(words[5]) is not { } frequency)
            {
                throw Fault("phase, F0, site, span, coefficient count and frequency");
            }

            site = words[2];
            var coefficients = new List<double>(Limits.Count(path, "polyco coefficients", count, PolycoSegment.MostCoefficients));
            while (coefficients.Count < count)
            {
                coefficients.AddRange(NextLine().SelectMany(Parted).Select(word => NumberText.Finite(word) ?? throw Fault("coefficients")));
            }

            // A last line may be filled up with zeros.
            if (coefficients.Skip((int)count).Any(extra => extra != 0))
            {
                throw Fault(Invariant($"the last of {count} coefficients"));
            }

            segments.Add(PolycoSegment.Create(path, heading.Mjd, span, frequency, (double)(phase % 1), spinFrequency, [.. coefficients]));
        }
        while (next < lines.Length);

        return new PhasePredictor(path, segments)
        {
            Source = first.Value.Name,
            DispersionMeasure = Limits.CheckDispersionMeasure(path, first.Value.DispersionMeasure),
            IsBarycentric = PolycoSegment.IsBarycentre(site),
        };
    }

    /// <summary>Name, date, UTC, MJD, DM. A name of ten characters can touch the date, and the DM the Doppler shift.</summary>
    private static (string Name, decimal Mjd, double DispersionMeasure)? Heading(string[] words)
    {
        int date = Array.FindIndex(words, word => word.AsSpan()
            is [.., >= '0' and <= '9', '-', >= 'A', >= 'A', >= 'A', '-', _, _]
            or [.., >= '0' and <= '9', '-', >= 'A', >= 'A', >= 'A', '-', _, _, _, _]);
        if (date is not (0 or 1) || words.Length < date + 4
            || NumberText.Exact(words[date + 2]) is not { } mjd || NumberText.Finite(Parted(words[date + 3]).First()) is not { } dispersionMeasure)
        {
            return null;
        }

        return (date == 1 ? words[0] : words[0][..Math.Max(0, words[0].LastIndexOf('-') - 6)], mjd, dispersionMeasure);
    }

    /// <summary>Numbers that fill their columns touch at a minus sign.</summary>
    private static IEnumerable<string> Parted(string word)
    {
        int start = 0;
        for (int i = 1; i < word.Length; i++)
        {
            if (word[i] == '-' && char.IsAsciiDigit(word[i - 1]))
            {
                yield return word[start..i];
                start = i;
            }
        }

        yield return word[start..];
    }
}
