using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Core.Formats.Sigproc;

/// <summary>SIGPROC filterbanks and time series, in either byte order.</summary>
internal sealed class SigprocFormat : IArchiveFormat
{
    public bool Recognizes(InputFile file) => file.Length >= 16 && file.Head[4..].StartsWith("HEADER_START"u8);

    public ArchiveFile Open(InputFile file, RunContext context)
    {
        var keys = new SigprocHeader(file);
        if (keys["data_type"] is not (null or 0 or 1 or 2 or 6) and var type)
        {
            throw file.Error("UnsupportedFormat", $"is a SIGPROC file of data_type {type}: folded profiles or a spectrum, not a filterbank or a time series.");
        }

        // A time series may keep the channel count of the filterbank that it came from.
        bool isSeries = keys["data_type"] == 2;
        double[] band = Band(file, keys, Limits.Count(file.Path, "channels", isSeries ? Math.Max(1, keys["nchans"] ?? 1) : keys.Required("nchans"), Limits.Channels));
        int polarizations = Limits.Count(file.Path, "polarizations (nifs)", keys["nifs"] is null or 0 ? 1 : keys.Required("nifs"), Limits.Polarizations);
        var packing = new SpectrumPacking(Encoding(file, keys), isSeries ? 1 : band.Length, polarizations, Polarizations.Summed(polarizations, ""));
        double sampleTime = SampleFile.CheckSampleTime(file, keys.Required("tsamp"));
        (long count, long spare) = Math.DivRem((file.Length - keys.Length) * 8, packing.Bits);
        if (count == 0)
        {
            throw file.Error("FileTruncated", $"is a SIGPROC file that ends before its first spectrum of {packing.Channels} channels does.");
        }

        bool endsEarly = spare >= 8;
        string[] shortfall = endsEarly ? [Invariant($"ends in the middle of a spectrum, so it may have been cut short. Its {count} whole ones are used.")]
            : keys["nsamples"] > count ? [Invariant($"claims {keys["nsamples"]} samples (nsamples) and holds {count}, so it may have been cut short. Those are used.")]
            : [];
        ObservationHeader header = Describe(file, keys, band, isSeries);
        return new SampleFile(file.Stamp, header, sampleTime, [new Stretch(0, count, header.Start ?? default)], new PlainSpectra(keys.Length, packing))
        {
            Warnings = [.. shortfall, .. Polarizations.Doubts(polarizations)],
            EndsEarly = endsEarly,
        };
    }

    private static ObservationHeader Describe(InputFile file, SigprocHeader keys, double[] band, bool isSeries)
    {
        Epoch? start = Limits.Date(file.Path, keys["tstart"] ?? 0, 0);
        double centre = (band.Min() + band.Max()) / 2, step = band.Length > 1 ? (band.Max() - band.Min()) / (band.Length - 1) : Math.Abs(keys["foff"] ?? 0);
        return new ObservationHeader
        {
            Format = isSeries ? "SIGPROC time series" : "SIGPROC filterbank",
            Source = keys.Source,
            RightAscension = Sexagesimal.RightAscension(Sexagesimal.FromDigits(keys["src_raj"] ?? double.NaN)),
            Declination = Sexagesimal.Declination(Sexagesimal.FromDigits(keys["src_dej"] ?? double.NaN)),
            Telescope = Telescopes.OfSigprocId((int)(keys["telescope_id"] ?? 0)),
            PulseCount = 0,
            BinCount = 0,
            Frequencies = isSeries ? [centre] : band,
            Bandwidth = Limits.IsFrequency(step * band.Length) ? step * band.Length : 0,

            // Dedispersion leaves the highest channel where it was.
            ReferenceFrequency = isSeries ? band.Max() : centre,
            DispersionMeasure = Limits.CheckDispersionMeasure(file.Path, isSeries || keys["refdm"] > 0 ? keys["refdm"] : null),
            IsDedispersed = isSeries,
            Start = start,
            EpochProblem = start is null ? RowFile.NoDate : keys["barycentric"] == 1 || keys["pulsarcentric"] == 1 ? RowFile.Barycentric : null,
        };
    }

    private static SampleEncoding Encoding(InputFile file, SigprocHeader keys) => keys.Required("nbits") switch
    {
        32 => new SampleEncoding(SampleKind.Float, 32, keys.IsBigEndian),
        (8 or 16) and var bits => new SampleEncoding(keys["signed"] < 0 ? SampleKind.Signed : SampleKind.Unsigned, (int)bits, keys.IsBigEndian),
        (1 or 2 or 4) and var bits => new SampleEncoding(SampleKind.Unsigned, (int)bits, IsBigEndian: false),
        var bits => throw file.Corrupt($"claims samples of {bits} bits (nbits). SIGPROC samples have 1, 2, 4, 8, 16 or 32."),
    };

    /// <summary>Channel centres in MHz; zeros if the header gives none.</summary>
    private static double[] Band(InputFile file, SigprocHeader keys, int channels)
    {
        double first = keys["fch1"] ?? 0, step = keys["foff"] ?? 0;
        if (keys.Frequencies.Count == 0 && (first == 0 || (step == 0 && channels > 1 && keys["data_type"] != 2)))
        {
            return new double[channels];
        }

        double[] band = keys.Frequencies.Count > 0 ? [.. keys.Frequencies] : [.. Enumerable.Range(0, channels).Select(channel => first + channel * step)];
        int bad = Array.FindIndex(band, frequency => !Limits.IsFrequency(frequency));
        return band.Length != channels ? throw file.Corrupt($"lists {band.Length} frequencies for {channels} channels.")
            : bad >= 0 ? throw file.Corrupt($"puts channel {bad} of {channels} at {band[bad]} MHz.")
            : band;
    }
}
