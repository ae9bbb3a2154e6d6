using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Presto;

/// <summary>A PRESTO time series, by either of its files. The .dat is bare floats, so only the .inf beside it can tell what it is.</summary>
internal sealed class PrestoFormat : IArchiveFormat
{
    private static readonly SpectrumPacking Floats = new(new SampleEncoding(SampleKind.Float, 32, IsBigEndian: false), 1, 1, 1);

    public bool Recognizes(InputFile file) => IsData(file) || (TextFile.Start(file) is { } text && InfFile.Recognizes(text));

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        if (IsData(file))
        {
            return Open(file, new InfFile(Beside(file.Path, ".inf")!));
        }

        using InputFile data = InputFile.Open(Beside(file.Path, ".dat") is { } path && path != file.Path
            ? path
            : throw file.Error("FileNotFound", $"is a PRESTO .inf, and its data, {Path.GetFileNameWithoutExtension(file.Path)}.dat, are not beside it."));
        return Open(data, new InfFile(file.Path));
    }

    private static bool IsData(InputFile file) => Path.GetExtension(file.Path).Equals(".dat", StringComparison.OrdinalIgnoreCase) && Beside(file.Path, ".inf") is not null;

    private static string? Beside(string path, string extension) =>
        Array.Find([Path.ChangeExtension(path, extension), Path.ChangeExtension(path, extension.ToUpperInvariant())], File.Exists);

    private static SampleFile Open(InputFile data, InfFile inf)
    {
        double count = inf.Required("Number of bins"), sampleTime = SampleFile.CheckSampleTime(data, inf.Required("Width of each"));
        data.Require(0, count >= 1 && count == Math.Floor(count) ? 4 * count : throw inf.Fault("Number of bins"), Invariant($"the {count} samples that its .inf counts"));
        Epoch? start = inf.Start();
        double lowest = inf.Number("Central freq of low") ?? 0, highest = lowest + ((inf.Number("Number of channels") - 1) * inf.Number("Channel bandwidth") ?? 0);
        bool hasBand = Limits.IsFrequency(lowest) && Limits.IsFrequency(highest);
        var header = new ObservationHeader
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
            Bandwidth = inf.Number("Total bandwidth") is { } width && Limits.IsFrequency(Math.Abs(width)) ? Math.Abs(width) : 0,

            // Dedispersion leaves the highest channel where it was.
            ReferenceFrequency = hasBand ? Math.Max(lowest, highest) : 0,
            DispersionMeasure = Limits.CheckDispersionMeasure(inf.Path, inf.Number("Dispersion measure")),
            IsDedispersed = true,
            Start = start,
            EpochProblem = start is null ? RowFile.NoDate : inf.Required("Barycentered") != 0 ? RowFile.Barycentric : null,
        };
        return new SampleFile(data.Stamp, header, sampleTime, Stretches(inf, (long)count, start ?? default, sampleTime), new PlainSpectra(0, Floats))
        {
            Warnings = data.Length > 4 * count ? [Invariant($"holds {data.Length / 4} samples, and its .inf counts {count}. Only those are used.")] : [],
        };
    }

    /// <summary>On/off pairs list the first and last sample of each stretch of real data. The rest is padding, whose end is marked by a pair of one sample.</summary>
    private static Stretch[] Stretches(InfFile inf, long count, Epoch start, double sampleTime)
    {
        if (count * sampleTime > 1e9)
        {
            throw inf.Fault("Width of each");
        }

        var stretches = new List<Stretch>();
        foreach (string pair in inf.All("On/Off bin pair"))
        {
            long earliest = stretches.Count > 0 ? stretches[^1].First + stretches[^1].Count - 1 : 0;
            if (TextFields.Words(pair.Replace(',', ' ')).Select(word => NumberText.Finite(word)).ToArray() is not [{ } on, { } off] || on < earliest || off < on || off > count)
            {
                throw inf.Fault("On/Off bin pair");
            }

            if (Math.Min((long)off, count - 1) - (long)on is > 0 and var span)
            {
                stretches.Add(new Stretch((long)on, span + 1, start + (long)on * sampleTime));
            }
        }

        return stretches.Count > 0 ? [.. stretches] : [new Stretch(0, count, start)];
    }
}
