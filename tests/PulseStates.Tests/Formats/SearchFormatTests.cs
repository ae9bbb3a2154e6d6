using PulseStates.Core.Formats;

namespace PulseStates.Tests.Formats;

/// <summary>With no dispersion and a period of 16 samples, the rows are the samples themselves.</summary>
[Trait("Category", "Kernel")]
public class SearchFormatTests : ReadingTests
{
    private static readonly ImportOptions Plain = new() { Period = 0.016, DispersionMeasure = 0, StartPhase = 0 };

    private static readonly SearchData Ramp = new(64, 8, (sample, polarization, channel) => sample + 3 * channel + 50 * polarization);

    [Theory]
    [InlineData(1, 8)]
    [InlineData(1, 3)]
    [InlineData(2, 5)]
    [InlineData(4, 128)]
    [InlineData(8, 8)]
    [InlineData(16, 40)]
    [InlineData(32, 1)]
    public void Every_bit_depth_unpacks_in_each_formats_own_order(int bits, int channels)
    {
        var data = new SearchData(64, channels, (sample, _, channel) => (sample * 397 + channel * channel * 13 + sample / 3) % (1 << Math.Min(bits, 15))) { Bits = bits, Step = -1 };
        foreach (byte[] file in new[] { data.Sigproc(), data.Sigproc(bigEndian: true), data.Psrfits(32) })
        {
            AssertRows(Read(Save(file), Plain), (4, channels, 16), (pulse, channel, bin) => data.Value(16 * pulse + bin, 0, channel), 0.01);
        }
    }

    [Fact]
    public void Three_bits_are_refused()
    {
        AssertRefused(Save(Ramp.Sigproc(("nbits", 3))), "CorruptFile", "3 bits", Plain);
        AssertRefused(Save((Ramp with { Bits = 8 }).Psrfits(32, table => table.Keys["NBITS"] = 3)), "CorruptFile", "3 bits", Plain);
    }

    [Theory]
    [InlineData("(8,1,32)")]
    [InlineData("(8,1,16)")]
    [InlineData(null)]
    public void TDIM_is_not_trusted(string dimensions)
    {
        var data = Ramp with { Bits = 4, Value = (sample, _, channel) => (sample + channel) % 16 };
        AssertRows(Read(Save(data.Psrfits(32, table => table.Keys["TDIM3"] = dimensions)), Plain), (4, 8, 16), (_, channel, bin) => (bin + channel) % 16);
    }

    [Theory]
    [InlineData("AABBCRCI", 4, 2, true)]
    [InlineData("AABB", 2, 2, false)]
    [InlineData("IQUV", 4, 1, false)]
    public void Psrfits_rows_are_scaled_and_summed_to_total_intensity(string type, int polarizations, int summed, bool scalesForEach)
    {
        int count = scalesForEach ? 8 * polarizations : 8;
        byte[] file = (Ramp with { Bits = 8, Polarizations = polarizations }).Psrfits(32, table =>
        {
            (table.Keys["POL_TYPE"], table.Keys["ZERO_OFF"]) = (type, -7.5);
            table.Columns["DAT_SCL"] = ('E', row => FoldArchive.Values(count, i => 1 + row + i));
            table.Columns["DAT_OFFS"] = ('E', row => FoldArchive.Values(count, i => 10 * row - i));
        });
        AssertRows(Read(Save(file), Plain), (4, 8, 16), (pulse, channel, bin) => Enumerable.Range(0, summed).Sum(p =>
            (Ramp.Value(16 * pulse + bin, p, channel) - 7.5) * (1 + pulse / 2 + (8 * p + channel) % count) + 10 * (pulse / 2) - (8 * p + channel) % count), 1e-3);
    }

    [Theory]
    [InlineData('*')]
    [InlineData("*")]
    [InlineData(null)]
    public void Unset_keys_count_as_absent(object unset)
    {
        byte[] file = Ramp.Psrfits(32, table => Array.ForEach(["ZERO_OFF", "NSUBOFFS", "NSTOT", "SIGNINT", "DM", "REFFREQ", "CHAN_BW"], key => table.Keys[key] = unset));
        AssertRows(Read(Save(file), Plain), (4, 8, 16), (pulse, channel, bin) => 16 * pulse + bin + 3 * channel);
    }

    [Fact]
    public void A_zero_weight_flags_only_the_pulses_that_touch_its_row()
    {
        byte[] file = Ramp.Psrfits(32, table => table.Columns["DAT_WTS"] = ('E', row => FoldArchive.Values(8, channel => (row, channel) == (1, 2) ? 0 : 1)));
        PulseBlock rows = Rows(Read(Save(file), Plain));
        Assert.Equal([rows.Cell(2, 2), rows.Cell(3, 2)], rows.Weights.Index().Where(cell => cell.Item == 0).Select(cell => cell.Index));
    }

    [Fact]
    public void NSTOT_ends_a_part_filled_row() => Assert.Equal(3, Read(Save(Ramp.Psrfits(32, table => table.Keys["NSTOT"] = 50)), Plain).PulseCount);

    [Theory]
    [InlineData(1, 255)]
    [InlineData(-1, -1)]
    public void The_signed_key_has_one_byte_and_is_negative_for_signed_samples(sbyte key, double expected)
    {
        var data = new SearchData(1024, 2, (sample, _, _) => sample == 0 ? 255 : 1) { Bits = 8 };
        AssertRows(Read(Save(data.Sigproc(("signed", key))), Plain), (64, 2, 16), (pulse, _, bin) => pulse + bin == 0 ? expected : 1);
        AssertRows(Read(Save(data.Psrfits(512, table => table.Keys["SIGNINT"] = key < 0 ? 1 : 0)), Plain), (64, 2, 16), (pulse, _, bin) => pulse + bin == 0 ? expected : 1);
    }

    [Theory]
    [InlineData("nsamples", 64)]
    [InlineData("nsamples", 0)]
    [InlineData("nsamples", 1_000_000)]
    [InlineData("data_type", 0)]
    [InlineData("data_type", null)]
    [InlineData("nifs", null)]
    [InlineData("npuls", 5)]
    [InlineData("npuls", 5L)]
    [InlineData("rawdatafile", "")]
    public void Legal_sigproc_keys_leave_the_samples_alone(string key, object value)
    {
        AssertRows(Read(Save(Ramp.Sigproc((key, value))), Plain), (4, 8, 16), (pulse, channel, bin) => 16 * pulse + bin + 3 * channel);
        Assert.Equal(value is 1_000_000 ? 1 : 0, Context.Warnings.Length);
    }

    [Theory]
    [InlineData("colour", 1, "CorruptFile", "'colour'")]
    [InlineData("nchans", 1_000_000_000, "LimitExceeded", "1000000000 channels")]
    [InlineData("nchans", -4, "CorruptFile", "-4 channels")]
    [InlineData("tsamp", 0.0, "CorruptFile", "sample time")]
    [InlineData("tsamp", null, "CorruptFile", "lacks tsamp")]
    [InlineData("foff", -200.0, "CorruptFile", "MHz")]
    [InlineData("data_type", 3, "UnsupportedFormat", "folded")]
    public void A_sigproc_header_that_lies_is_refused(string key, object value, string id, string cause) => AssertRefused(Save(Ramp.Sigproc((key, value))), id, cause, Plain);

    [Theory]
    [InlineData(8, -10, 765)]
    [InlineData(7, -10, 770)]
    [InlineData(8, 10, 835)]
    [InlineData(7, 10, 830)]
    public void The_centre_frequency_lies_midway_between_the_outer_channels(int channels, double step, double centre)
    {
        PulseObservation observation = Read(Save((Ramp with { Channels = channels, Step = step }).Sigproc()), Plain);
        Assert.Equal((centre, 10.0 * channels), (observation.Frequency, observation.Bandwidth));
    }

    [Fact]
    public void A_frequency_table_and_the_position_are_read()
    {
        double[] table = [.. FoldArchive.Values(400, channel => 1500 - Math.Sqrt(channel))];
        byte[] file = (Ramp with { Channels = 400 }).Sigproc(("fch1", null), ("foff", null), ("FREQUENCY_START", table), ("src_raj", 180737.9999), ("src_dej", -4743.25));
        ObservationHeader header = Read(Save(file), Plain).Header;
        Assert.Equal(table, header.Frequencies);
        Assert.Equal(("18:07:38.000", "-00:47:43.250", "GBT"), (header.RightAscension, header.Declination, header.Telescope));
    }

    [Fact]
    public void A_filterbank_that_ends_within_a_spectrum_is_read_with_a_warning_and_is_not_complete()
    {
        Assert.True(ArchiveImporter.IsComplete(Save(Ramp.Sigproc())));
        Assert.Equal(3, Read(Save(Ramp.Sigproc()[..^5]), Plain).PulseCount);
        AssertWarned("cut short");
        Assert.False(ArchiveImporter.IsComplete(Folder["data"]));
    }

    [Fact]
    public void A_time_series_has_one_channel_whatever_its_header_keeps_and_its_DM_stands()
    {
        PulseObservation observation = Read(Save((Ramp with { Channels = 1 }).Sigproc(("data_type", 2), ("nchans", 11), ("refdm", 12.5))), Plain);
        AssertRows(observation, (4, 1, 16), (pulse, _, bin) => 16 * pulse + bin);
        Assert.Equal((12.5, 750, 800), (observation.DispersionMeasure, observation.Frequency, observation.Header.ReferenceFrequency));
        AssertWarned("DM 12.5, which stands");
    }

    [Fact]
    public void A_presto_pair_opens_by_either_file_and_counts_once()
    {
        SearchData data = Ramp with { Channels = 1 };
        string[] pair = [Save(data.Dat(), "series.dat"), Save(data.Inf(), "series.inf")];
        foreach (string path in pair.Append(Folder.Root))
        {
            PulseObservation observation = Read(path, new() { Period = 0.016, StartPhase = 0 });
            AssertRows(observation, (4, 1, 16), (pulse, _, bin) => 16 * pulse + bin);
            Assert.Equal((58000.5m, 12.5, 799.5), (observation.StartMjd, observation.DispersionMeasure, observation.Header.ReferenceFrequency));
        }

        Assert.Empty(Context.Warnings);
    }

    [Fact]
    public void Presto_padding_is_left_out_and_barycentric_times_give_no_arrival_time()
    {
        SearchData data = Ramp with { Channels = 1 };
        Save(data.Inf(1, "\n On/Off bin pair #  1 =  0          , 39\n On/Off bin pair #  2 =  63         , 63"), "series.inf");
        PulseObservation observation = Read(Save(data.Dat(), "series.dat"), Plain);
        Assert.Equal((2, RowFile.Barycentric), (observation.PulseCount, observation.Header.EpochProblem));
        AssertRefused(Folder["series.dat"], "InvalidPredictor", "barycentre", new() { Polyco = Save(Stacks.Polyco(62.5), "polyco.dat") });
    }

    [Fact]
    public void Half_a_presto_pair_names_the_other_half()
    {
        SearchData data = Ramp with { Channels = 1 };
        AssertRefused(Save(data.Dat(), "a.dat"), "FileNotFound", "a.inf", Plain);
        AssertRefused(Save(data.Inf(), "b.inf"), "FileNotFound", "b.dat", Plain);
        AssertRefused(Save(data.Dat()[..^4], "b.dat"), "FileTruncated", "64 samples", Plain);
    }

    [Fact]
    public void What_is_missing_is_named()
    {
        string path = Save(Ramp.Sigproc());
        AssertRefused(path, "PeriodRequired", "-Polyco or -Period");
        AssertRefused(path, "DispersionMeasureRequired", "-DispersionMeasure", new() { Period = 0.016 });
        AssertRefused(path, "TooShort", "0.064 s", Plain with { Period = 16 });
        AssertRefused(path, "TooShort", "dispersion sweep", Plain with { DispersionMeasure = 100 });
        AssertRefused(path, "InvalidSetting", "too long for a period", Plain with { Period = 0.0015 });
        AssertRefused(Save((Ramp with { First = 86_400_000 }).Sigproc()), "PredictorOutOfRange", "polyco.dat", new() { Polyco = Save(Stacks.Polyco(62.5), "polyco.dat") });
    }

    [Fact]
    public void A_par_file_gives_name_DM_and_period_with_a_warning_and_no_arrival_time()
    {
        PulseObservation observation = Read(Save((Ramp with { Samples = 400 }).Sigproc(("source_name", "beam7"))), new() { Ephemeris = Save(Stacks.Par(), "a.par") });
        Assert.Equal(("J1234+5678", 12.5, 0.125), (observation.Source, observation.DispersionMeasure, observation.Period));
        Assert.Equal(GivenValues.BarycentricPeriod, observation.Header.EpochProblem);
        AssertWarned("barycentric");
    }
}
