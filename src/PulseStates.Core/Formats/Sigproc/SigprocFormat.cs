using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Sigproc;

/// <summary>SIGPROC filterbanks and time series, in either byte order.</summary>
internal sealed class SigprocFormat : IArchiveFormat
{
    public bool Recognizes(InputFile file) => file.Length >= 16 && file.Head[4..].StartsWith("HEADER_START"u8);

    public ArchiveFile Open(InputFile file, RunContext context) => Open(file, null, context);

    public ArchiveFile Open(InputFile file, PolarizationType? given, RunContext context)
    {
        var keys = new SigprocHeader(file);
        CheckDataType(file, keys);
        double[] band = Band(file, keys);
        SpectrumPacking packing = Packing(file, keys, band.Length, given);
        double sampleTime = SampleFile.CheckSampleTime(file, keys.Required("tsamp"));
        (long count, long spareBits) = Math.DivRem((file.Length - keys.Length) * 8, packing.BitsPerSpectrum);
        if (count == 0)
        {
            throw file.Error(
                "FileTruncated",
                $"is a SIGPROC file that ends before its first spectrum of {packing.Channels} channels does.");
        }

        ObservationHeader header = Describe(file, keys, band);
        Stretch[] stretches = [new(0, count, header.Start ?? default)];
        bool endsEarly = spareBits >= 8;
        var samples = new SampleFile(file.Stamp, header, sampleTime, stretches, packing, new PlainSpectra(keys.Length))
        {
            Warnings = [.. Shortfall(keys, count, endsEarly), .. Polarizations.Doubts(packing.Products.Count, given)],
            EndsEarly = endsEarly,
        };
        return SampleSigns.Settle(file, samples, isHeaderClear: !(keys["signed"] > 0));
    }

    private static void CheckDataType(InputFile file, SigprocHeader keys)
    {
        double? type = keys["data_type"];
        if (type is not (null or 0 or 1 or 2 or 6))
        {
            const string Meaning = "folded profiles or a spectrum, not a filterbank or a time series";
            throw file.Error("UnsupportedFormat", $"is a SIGPROC file of data_type {type}: {Meaning}.");
        }
    }

    private static string[] Shortfall(SigprocHeader keys, long count, bool endsEarly)
    {
        const string Guess = "so it may have been cut short";
        if (endsEarly)
        {
            return [Invariant($"ends in the middle of a spectrum, {Guess}. Its {count} whole ones are used.")];
        }

        double? claimed = keys["nsamples"];
        return claimed > count
            ? [Invariant($"claims {claimed} samples (nsamples) and holds {count}, {Guess}. Those are used.")]
            : [];
    }

    private static ObservationHeader Describe(InputFile file, SigprocHeader keys, double[] band)
    {
        Epoch? start = Limits.Date(file.Path, keys["tstart"] ?? 0, 0);
        double centre = (band.Min() + band.Max()) / 2;
        double spacing = band.Length > 1 ? (band.Max() - band.Min()) / (band.Length - 1) : Math.Abs(keys["foff"] ?? 0);
        double bandwidth = spacing * band.Length;
        double? measure = keys.IsTimeSeries || keys["refdm"] > 0 ? keys["refdm"] : null;
        bool isBarycentric = keys["barycentric"] == 1 || keys["pulsarcentric"] == 1;
        return new ObservationHeader
        {
            Format = keys.IsTimeSeries ? "SIGPROC time series" : "SIGPROC filterbank",
            Source = keys.Source,
            RightAscension = Sexagesimal.RightAscension(Sexagesimal.FromDigits(keys["src_raj"] ?? double.NaN)),
            Declination = Sexagesimal.Declination(Sexagesimal.FromDigits(keys["src_dej"] ?? double.NaN)),
            Telescope = Telescopes.OfSigprocId((int)(keys["telescope_id"] ?? 0)),
            PulseCount = 0,
            BinCount = 0,
            Frequencies = keys.IsTimeSeries ? [centre] : band,
            Bandwidth = Limits.IsFrequency(bandwidth) ? bandwidth : 0,

            // Dedispersion leaves the highest channel where it was.
            ReferenceFrequency = keys.IsTimeSeries ? band.Max() : centre,
            DispersionMeasure = Limits.CheckDispersionMeasure(file.Path, measure),
            IsDedispersed = keys.IsTimeSeries,
            Start = start,
            EpochProblem = EpochProblems.Of(start, isBarycentric),
        };
    }

    private static SpectrumPacking Packing(InputFile file, SigprocHeader keys, int channels, PolarizationType? given)
    {
        double claimed = keys["nifs"] is null or 0 ? 1 : keys.Required("nifs");
        int products = Limits.Count(file.Path, "polarizations (nifs)", claimed, Limits.Polarizations);
        int stored = keys.IsTimeSeries ? 1 : channels;
        return new SpectrumPacking(Encoding(file, keys), stored, Polarizations.Of(products, given));
    }

    private static SampleEncoding Encoding(InputFile file, SigprocHeader keys)
    {
        double bits = keys.Required("nbits");
        SampleKind integers = keys["signed"] < 0 ? SampleKind.Signed : SampleKind.Unsigned;
        return bits switch
        {
            32 => new SampleEncoding(SampleKind.Float, 32, keys.IsBigEndian),
            8 or 16 => new SampleEncoding(integers, (int)bits, keys.IsBigEndian),
            1 or 2 or 4 => new SampleEncoding(SampleKind.Unsigned, (int)bits, IsBigEndian: false),
            _ => throw file.Corrupt(
                $"claims samples of {bits} bits (nbits). SIGPROC samples have 1, 2, 4, 8, 16 or 32."),
        };
    }

    /// <summary>Channel centres in MHz; zeros if the header gives none.</summary>
    private static double[] Band(InputFile file, SigprocHeader keys)
    {
        // A time series may keep the channel count of the filterbank that it came from.
        double claimed = keys.IsTimeSeries ? Math.Max(1, keys["nchans"] ?? 1) : keys.Required("nchans");
        int channels = Limits.Count(file.Path, "channels", claimed, Limits.Channels);
        double[] band = [.. keys.Frequencies];
        if (band.Length == 0)
        {
            double first = keys["fch1"] ?? 0;
            double step = keys["foff"] ?? 0;
            bool lacksStep = step == 0 && channels > 1 && !keys.IsTimeSeries;
            if (first == 0 || lacksStep)
            {
                return new double[channels];
            }

            band = [.. Enumerable.Range(0, channels).Select(channel => first + channel * step)];
        }

        if (band.Length != channels)
        {
            throw file.Corrupt($"lists {band.Length} frequencies for {channels} channels.");
        }

        int bad = Array.FindIndex(band, frequency => !Limits.IsFrequency(frequency));
        return bad < 0 ? band : throw file.Corrupt($"puts channel {bad} of {channels} at {band[bad]} MHz.");
    }
}
