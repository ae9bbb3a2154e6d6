using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>The ASCII output of SIGPROC's fold: for each pulse a heading, then lines of a bin number and one value for each channel.</summary>
internal sealed class SigprocStackFormat : IArchiveFormat
{
    /// <summary>Of a turn: the stamps are rounded to a sample.</summary>
    private const double StampRounding = 0.02;

    public bool Recognizes(InputFile file) => TextFile.Start(file)?.Split('\n', '\r').Any(line => Heading.Of(line) is not null) == true;

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        var numbers = new NumberLines(file);
        var samples = new ValueList(file);
        var headings = new List<Heading>();
        int channels = 0, bins = 0, bin = 0;
        foreach ((int number, string text) in TextFile.Lines(file, context).Where(line => !NumberLines.IsEmpty(line.Text)))
        {
            if (Heading.Of(text) is { } heading)
            {
                bins = headings.Count == 0 ? Limits.Shape(file.Path, 1, heading.BinCount).Bins : bins;
                CheckHeading(file, number, heading, headings.FirstOrDefault(heading), headings.Count == 0 ? 0 : bins - bin);
                headings.Add(heading);
                bin = 0;
            }
            else if (headings.Count > 0 && !NumberLines.IsComment(text))
            {
                ReadOnlySpan<double> values = numbers.Read(number, text);
                channels = channels == 0 ? Limits.Shape(file.Path, Math.Max(1, values.Length - 1), bins).Channels : channels;
                if (values.Length != channels + 1)
                {
                    throw TextFields.Ragged(file, number, values.Length, channels + 1);
                }

                if (values[0] != ++bin || bin > bins)
                {
                    throw file.Corrupt($"line {number} is for bin {values[0]}, and {(bin > bins ? "a pulse's heading" : Invariant($"bin {bin}"))} comes next.");
                }

                foreach (double value in values[1..])
                {
                    samples.Add(value);
                }
            }
        }

        if (headings.Count == 0 || bin < bins)
        {
            throw file.Error("FileTruncated", $"is a SIGPROC pulse stack that is cut short: pulse {headings.Count} has {bin} of its {bins} bins.");
        }

        numbers.CheckMarks();
        return Assemble(file, headings, ByChannel(samples.Values, channels, bins), channels);
    }

    private static void CheckHeading(InputFile file, int number, Heading heading, Heading first, int missingBins)
    {
        if (missingBins > 0)
        {
            throw file.Corrupt($"line {number} starts a pulse, and the one before it lacks {missingBins} bins.");
        }

        if (!Limits.IsPeriod(heading.Period) || Math.Abs(heading.Period / first.Period - 1) > 0.01
            || (heading.BinCount, heading.Frequency, heading.Source) != (first.BinCount, first.Frequency, first.Source))
        {
            throw file.Corrupt($"line {number} gives {heading.Source} {heading.BinCount} bins of a {heading.Period} s period at {heading.Frequency} MHz, which cannot be right in this file.");
        }
    }

    /// <summary>[pulse, channel, bin] from [pulse, bin, channel].</summary>
    private static Memory<float> ByChannel(Memory<float> samples, int channels, int bins)
    {
        for (int start = 0; channels > 1 && start < samples.Length; start += channels * bins)
        {
            float[] pulse = samples.Slice(start, channels * bins).ToArray();
            for (int i = 0; i < pulse.Length; i++)
            {
                samples.Span[start + i % channels * bins + i / channels] = pulse[i];
            }
        }

        return samples;
    }

    /// <summary>The fold starts at the first stamp. Later rows start whole turns after it, which the periods give better than the stamps do.</summary>
    private static RowFile Assemble(InputFile file, List<Heading> headings, Memory<float> samples, int channels)
    {
        Heading first = headings[0];
        var timing = new RowTiming[headings.Count];
        double[] turns = new double[headings.Count];
        Epoch? start = Limits.Date(file.Path, first.Day, first.Seconds);
        string? problem = start is null ? RowFile.NoDate : null;
        for (int row = 0; row < timing.Length; row++)
        {
            Epoch epoch = Limits.Date(file.Path, headings[row].Day, headings[row].Seconds) ?? default(Epoch) + headings[row].Seconds;
            turns[row] = Math.Clamp(first.PulseCount, 1, Limits.Rows);
            if (row > 0)
            {
                double period = (headings[row].Period + headings[row - 1].Period) / 2, apart = (epoch - timing[row - 1].Epoch) / period, whole = Math.Round(apart);
                bool isWhole = whole >= 1 && Math.Abs(apart - whole) < StampRounding;
                problem ??= isWhole ? null : "the rows' times are not whole turns apart";
                (epoch, turns[row]) = (isWhole ? timing[row - 1].Epoch + whole * period : epoch, Math.Max(1, whole));
            }

            timing[row] = new RowTiming(epoch, headings[row].Period, 0);
        }

        double perRow = turns.Skip(turns.Length > 1 ? 1 : 0).Min();
        bool isKnown = channels == 1 && Limits.IsFrequency(first.Frequency);
        ObservationHeader header = MemorySource.Bare("SIGPROC ASCII", headings.Count, channels, (int)first.BinCount) with
        {
            Source = first.Source,
            Telescope = Telescopes.OfTempoCode(first.Site),
            Frequencies = isKnown ? [first.Frequency] : new double[channels],
            ReferenceFrequency = isKnown ? first.Frequency : 0,
            DispersionMeasure = Limits.CheckDispersionMeasure(file.Path, first.DispersionMeasure),
            IsDedispersed = channels == 1,
            Period = first.Period,
            RowDuration = perRow * first.Period,
            Start = start,
            EpochProblem = problem ?? (first.Site == "@" ? RowFile.Barycentric : null),
        };
        return new MemorySource(header, samples, Array.ConvertAll(timing, row => row with { Duration = perRow * row.Period })).AsFile(file.Path);
    }

    /// <summary># MJD seconds period pulses MHz DM bins site 1 name. The site is missing if its code was a blank.</summary>
    private sealed record Heading(double Day, double Seconds, double Period, double PulseCount, double Frequency, double DispersionMeasure, double BinCount, string Site, string Source)
    {
        public static Heading? Of(string line)
        {
            if (line.AsSpan().TrimStart(" \t\"") is not ['#', ..] || TextFields.Words(line.Replace('#', ' ')) is not { Length: >= 8 } words
                || words.Take(7).Select(word => NumberText.Finite(word)).ToArray() is not [{ } day, { } seconds, { } period, { } count, { } frequency, { } measure, { } bins]
                || day is not (0 or >= 10_000) || !(period > 0 && bins > 1))
            {
                return null;
            }

            bool hasSite = words.Length > 8 && words[8] == "1";
            return new Heading(day, seconds, period, count, frequency, measure, bins, hasSite ? words[7] : "", string.Join(' ', words.Skip(hasSite ? 9 : 8)));
        }
    }
}
