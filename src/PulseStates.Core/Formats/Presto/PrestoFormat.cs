using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Presto;

/// <summary>
/// A PRESTO time series, by either of its files. The .dat is bare floats, so only the .inf beside it tells what it is.
/// </summary>
internal sealed class PrestoFormat : IArchiveFormat
{
    private const string CountLabel = "Number of bins";
    private const string SampleTimeLabel = "Width of each";
    private const string PairLabel = "On/Off bin pair";

    private static readonly SpectrumPacking Floats =
        new(new SampleEncoding(SampleKind.Float, 32, IsBigEndian: false), 1, Polarizations.Intensity);

    public bool Recognizes(InputFile file) =>
        IsData(file) || (TextFile.Start(file) is { } text && InfFile.Recognizes(text));

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        if (IsData(file))
        {
            return Open(file, new InfFile(Beside(file.Path, ".inf")!));
        }

        string? dataPath = Beside(file.Path, ".dat");
        if (dataPath is null || dataPath == file.Path)
        {
            string name = Path.GetFileNameWithoutExtension(file.Path);
            throw file.Error("FileNotFound", $"is a PRESTO .inf, and its data, {name}.dat, are not beside it.");
        }

        using InputFile data = InputFile.Open(dataPath);
        return Open(data, new InfFile(file.Path));
    }

    private static bool IsData(InputFile file) => file.HasExtension(".dat") && Beside(file.Path, ".inf") is not null;

    private static string? Beside(string path, string extension)
    {
        string lowerCase = Path.ChangeExtension(path, extension);
        string upperCase = Path.ChangeExtension(path, extension.ToUpperInvariant());
        return Array.Find([lowerCase, upperCase], File.Exists);
    }

    private static SampleFile Open(InputFile data, InfFile inf)
    {
        double count = inf.Required(CountLabel);
        double sampleTime = SampleFile.CheckSampleTime(data, inf.Required(SampleTimeLabel));
        if (!(count >= 1 && double.IsInteger(count)))
        {
            throw inf.Fault(CountLabel);
        }

        data.Require(0, sizeof(float) * count, Invariant($"the {count} samples that its .inf counts"));
        if (count * sampleTime > 1e9)
        {
            throw inf.Fault(SampleTimeLabel);
        }

        ObservationHeader header = Describe(inf);
        Stretch[] stretches = Stretches(inf, (long)count, header.Start ?? default, sampleTime);
        long held = data.Length / sizeof(float);
        string excess = Invariant($"holds {held} samples, and its .inf counts {count}. Only those are used.");
        return new SampleFile(data.Stamp, header, sampleTime, stretches, Floats, new PlainSpectra(0))
        {
            Warnings = data.Length > sizeof(float) * count ? [excess] : [],
        };
    }

    private static ObservationHeader Describe(InfFile inf)
    {
        Epoch? start = inf.Start();
        double lowest = inf.Number("Central freq of low") ?? 0;
        double? span = (inf.Number("Number of channels") - 1) * inf.Number("Channel bandwidth");
        double highest = lowest + (span ?? 0);
        bool hasBand = Limits.IsFrequency(lowest) && Limits.IsFrequency(highest);
        double bandwidth = Math.Abs(inf.Number("Total bandwidth") ?? 0);
        bool isBarycentric = start is not null && inf.Required("Barycentered") != 0;
        return new ObservationHeader
        {
            Format = "PRESTO time series",
            Source = inf.Text("Object being observed"),
            RightAscension = inf.Text("J2000 Right Ascension"),
            Declination = inf.Text("J2000 Declination"),
            Telescope = inf.Text("Telescope used"),
            Backend = inf.Text("Instrument used"),
            PulseCount = 0,
            BinCount = 0,
            Frequencies = [hasBand ? (lowest + highest) / 2 : 0],
            Bandwidth = Limits.IsFrequency(bandwidth) ? bandwidth : 0,

            // Dedispersion leaves the highest channel where it was.
            ReferenceFrequency = hasBand ? Math.Max(lowest, highest) : 0,
            DispersionMeasure = Limits.CheckDispersionMeasure(inf.Path, inf.Number("Dispersion measure")),
            IsDedispersed = true,
            Start = start,
            EpochProblem = EpochProblems.Of(start, isBarycentric),
        };
    }

    /// <summary>
    /// On/off pairs list the first and last sample of each stretch of real data. The rest is padding, whose end is
    /// marked by a pair of one sample.
    /// </summary>
    private static Stretch[] Stretches(InfFile inf, long count, Epoch start, double sampleTime)
    {
        var stretches = new List<Stretch>();
        long earliest = 0;
        foreach (string pair in inf.All(PairLabel))
        {
            string[] words = TextFields.Words(pair.Replace(',', ' '));
            double?[] numbers = Array.ConvertAll(words, word => NumberText.Finite(word));
            if (numbers is not [{ } on, { } off] || on < earliest || off < on || off > count)
            {
                throw inf.Fault(PairLabel);
            }

            long first = (long)on;
            long last = Math.Min((long)off, count - 1);
            if (last > first)
            {
                stretches.Add(new Stretch(first, last - first + 1, start + first * sampleTime));
                earliest = last;
            }
        }

        return stretches.Count > 0 ? [.. stretches] : [new Stretch(0, count, start)];
    }
}
