using PulseStates.Core.Formats;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Formats;

public class FoldModeTests : ReadingTests
{
    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData("AABBCRCI", 4, 2, true)]
    [InlineData("XXYY", 2, 2, false)]
    [InlineData("IQUV", 4, 1, true)]
    [InlineData("AA+BB", 1, 1, true)]
    [InlineData("UNKNOWN", 4, 1, false)]
    [InlineData("UNKNOWN", 2, 2, true)]
    public void Sixteen_bit_samples_are_scaled_and_summed_to_total_intensity(string type, int polarizations, int summed, bool scalesForEach)
    {
        var file = new FoldArchive(bins: 75, polarizations: polarizations, value: (r, p, c, b) => FoldArchive.Label(r, p, c, b) - 2000);
        int count = scalesForEach ? 3 * polarizations : 3;
        file.Subint.Keys["POL_TYPE"] = type;
        file.Subint.Columns["DATA"] = ('I', file.Subint.Columns["DATA"].Cell);
        file.Subint.Columns["DAT_SCL"] = ('E', row => FoldArchive.Values(count, i => 0.5 + i + row));
        file.Subint.Columns["DAT_OFFS"] = ('E', _ => FoldArchive.Values(count, i => -i));
        AssertRows(Read(Save(file.Bytes)), (4, 3, 75), (row, channel, bin) => Enumerable.Range(0, summed).Sum(p =>
            (FoldArchive.Label(row, p, channel, bin) - 2000) * (0.5 + (3 * p + channel) % count + row) - (3 * p + channel) % count));
    }

    [Theory]
    [InlineData('*')]
    [InlineData("*")]
    [InlineData(null)]
    public void Float_samples_need_no_scales_and_unset_keys_count_as_absent(object unset)
    {
        var file = new FoldArchive();
        Array.ForEach(["BE_DELAY", "STT_OFFS", "OBSFREQ", "OBSBW", "CHAN_DM", "SCANLEN"], key => file.Primary.Keys[key] = unset);
        Array.ForEach(["ZERO_OFF", "NBIN_PRD", "REFFREQ", "DM", "CHAN_BW", "NSUBOFFS"], key => file.Subint.Keys[key] = unset);
        PulseObservation observation = Read(Save(file.Bytes));
        AssertRows(observation, (4, 3, 16), (row, channel, bin) => FoldArchive.Label(row, 0, channel, bin));
        Assert.Equal((58000.5m, null, 30), (observation.StartMjd, observation.DispersionMeasure, observation.Bandwidth));
    }

    [Fact]
    public void An_absurd_number_of_bins_in_a_turn_is_refused()
    {
        var file = new FoldArchive();
        file.Tables.Add(new Hdu("HISTORY") { Rows = 1, Columns = { ["NBIN_PRD"] = ('D', _ => 1e20) } });
        AssertRefused(Save(file.Bytes), "CorruptFile", "NBIN_PRD");
    }

    [Theory]
    [InlineData(10)]
    [InlineData(-10)]
    public void DAT_FREQ_outranks_the_keywords(double step)
    {
        var file = new FoldArchive();
        (file.Primary.Keys["OBSNCHAN"], file.Primary.Keys["OBSBW"], file.Subint.Keys["CHAN_BW"]) = (4096, -80 * step, -0.1 * step);
        file.Subint.Columns["DAT_FREQ"] = ('E', _ => FoldArchive.Values(3, channel => 1400 + step * channel));
        PulseObservation observation = Read(Save(file.Bytes));
        Assert.Equal([1400, 1400 + step, 1400 + 2 * step], observation.Header.Frequencies);
        Assert.Equal(30, observation.Bandwidth);
    }

    [Fact]
    public void The_period_is_the_polycos_and_the_mean_is_weighted()
    {
        // Two rows with the same noise: a pulse of 100 with weight 3, and one of 20 with weight 1.
        var file = new FoldArchive(2, 1, 128, value: (row, _, _, bin) => 0.01 * Stacks.Noise(0, 0, 0, bin) + (100 - 80 * row) * Pulse(bin / 128.0 - 0.5, 0.02)).WithPolyco(8);
        file.Tables.Add(Hdu.Lines("PSRPARAM", "PARAM", "PSRJ J1234+5678\nF0 8.0008\nBINARY ELL1"));
        file.Subint.Columns["PERIOD"] = ('D', _ => 0);
        file.Subint.Columns["DAT_WTS"] = ('E', row => 3 - 2 * row);
        PulseObservation observation = Read(Save(file.Bytes));
        Assert.Equal(0.125, observation.Period);
        Assert.Equal(80, Reducer.Profile(observation, Context).Intensity.Max(), 0.5);
    }

    /// <summary>The row's stamp is 10.03 s after a start that lies at phase 0.1, so it lies at phase 0.34.</summary>
    [Theory]
    [InlineData("VALID", 10.03)]
    [InlineData("MIDTIME", 10.03 - 0.34 * 0.125)]
    [InlineData("STT_MJD", 10.0)]
    [InlineData(null, 10.0)]
    public void Epochs_follow_their_convention(string convention, double seconds)
    {
        FoldArchive file = new FoldArchive(rows: 1).WithPolyco(8, 0.1);
        (file.Subint.Keys["EPOCHS"], file.Subint.Columns["OFFS_SUB"]) = (convention, ('D', _ => 10.03));
        Assert.Equal(seconds, SecondsAfterNoon(Read(Save(file.Bytes)).StartMjd), 1e-9);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_template_and_its_data_may_differ_in_dedispersion_bins_channels_and_polarizations(bool templateIsAligned, bool dataAreAligned)
    {
        string Archive(string name, bool isAligned, int rows, int channels, int bins, int polarizations, double phase)
        {
            var file = new FoldArchive(rows, channels, bins, polarizations, 0, (row, p, channel, bin) => 1e-4 * Stacks.Noise(row, p, channel, bin)
                + Pulse((bin + 0.5) / bins - phase - 0.2 * p - (isAligned ? 0 : (Delay(900, 1400 + 10 * channel) - Delay(900, 1410)) / 0.125), 0.03));
            (file.Subint.Keys["DM"], file.Subint.Keys["REFFREQ"]) = (900.0, 1410.0);
            return Save((isAligned ? file.Dedispersed() : file).Bytes, name);
        }

        var options = new ImportOptions { Template = Archive("template", templateIsAligned, 1, 5, 256, 4, 0.3) };
        PulseToa toa = ConventionalTimer.Measure(Read(Archive("data", dataAreAligned, 4, 3, 128, 1, 0.4), options), Context);
        Assert.Equal(0.1 * 125_000, toa.Offset, 3.0);
    }

    [Fact]
    public void The_bins_of_gated_rows_span_their_part_of_the_turn()
    {
        var file = new FoldArchive(4, 1, 64, value: (row, _, _, bin) => 1e-4 * Stacks.Noise(row, 0, 0, bin) + Pulse((bin - 28) / 64.0, 0.04));
        file.Tables.Add(new Hdu("HISTORY") { Rows = 1, Columns = { ["NBIN_PRD"] = ('I', _ => 256) } });
        string template = Save(Stacks.Join(64, " ", bin => Pulse((bin - 20) / 64.0, 0.04)), "template");
        Assert.Equal(125_000 * 8 / 256.0, ConventionalTimer.Measure(Read(Save(file.Bytes), new() { Template = template }), Context).Offset, 1.0);
    }

    [Fact]
    public void A_given_DM_moves_channels_that_were_aligned_with_another()
    {
        var file = new FoldArchive(bins: 64, value: (_, _, channel, bin) => Pulse(bin / 64.0 - 0.5 - (Delay(300, 1400 + 10 * channel) - Delay(300, 1410)) / 0.125, 0.05));
        (file.Subint.Keys["DM"], file.Subint.Keys["REFFREQ"]) = (100.0, 1410.0);
        AssertRows(Read(Save(file.Dedispersed().Bytes), new() { DispersionMeasure = 400 }), (4, 3, 64), (_, _, bin) => Pulse(bin / 64.0 - 0.5, 0.05));
    }

    [Fact]
    public void A_given_predictor_takes_out_the_drift_of_rows_folded_with_the_wrong_period()
    {
        // Folded at 8 Hz, a pulsar of 8.008 Hz comes a thousandth of a turn earlier in each row.
        var file = new FoldArchive(200, 1, 64, value: (row, _, _, bin) => 1e-4 * Stacks.Noise(row, 0, 0, bin) + Pulse(1.001 * (row + (bin + 0.5) / 64) - 0.3, 0.03));
        var options = new ImportOptions { Polyco = Save(Stacks.Polyco(8.008), "polyco"), Template = Save(Stacks.Join(64, " ", bin => Pulse((bin + 0.5) / 64, 0.03)), "template") };
        PulseToa toa = ConventionalTimer.Measure(Read(Save(file.Bytes), options), Context);

        // The bins are still a thousandth too wide, which is worth up to 0.0003 turn.
        Assert.Equal(0, Math.IEEERemainder(8.008 * SecondsAfterNoon(toa.Mjd) - 0.3, 1), 4e-4);
    }

    [Theory]
    [InlineData("NCHAN", 1_000_000_000, "LimitExceeded", "1000000000 channels")]
    [InlineData("NBIN", 17, "CorruptFile", "DATA")]
    [InlineData("NBIN", 0, "CorruptFile", "0 phase bins")]
    [InlineData("NPOL", 9, "LimitExceeded", "9 polarizations")]
    [InlineData("NAXIS2", 2_000_000_000, "FileTruncated", "2000000000 rows")]
    [InlineData("NAXIS2", -1, "CorruptFile", "NAXIS2")]
    [InlineData("NAXIS1", 7, "CorruptFile", "NAXIS1")]
    [InlineData("TFORM6", "Z", "CorruptFile", "TFORM6")]
    [InlineData("DM", "many", "CorruptFile", "DM")]
    public void A_header_that_lies_is_refused_before_anything_is_allocated(string key, object value, string id, string cause)
    {
        var file = new FoldArchive();
        file.Subint.Keys[key] = value;
        AssertRefused(Save(file.Bytes), id, cause);
    }

    [Fact]
    public void A_file_is_complete_only_once_its_last_row_is_there()
    {
        byte[] bytes = new FoldArchive().Bytes;
        Assert.All(new[] { 0, 4, 9, 100, 2880, 2885, 5760, 6000 }, length => Assert.False(ArchiveImporter.IsComplete(Save(bytes[..length]))));
        AssertRefused(Folder["data"], "FileTruncated", "4 rows");
        Assert.True(ArchiveImporter.IsComplete(Save(bytes)));
    }

    [Fact]
    public void A_file_that_changes_after_its_import_is_not_read()
    {
        PulseObservation observation = Read(Save(new FoldArchive().Bytes));
        Save(new FoldArchive(rows: 40).Bytes);
        Assert.Equal("FileChanged", Assert.Throws<PulseStatesException>(() => Rows(observation)).ErrorId);
    }

    [Fact]
    public void NaNs_dead_channels_flagged_pulses_and_nulls_are_counted_and_do_not_move_the_arrival_time()
    {
        static double Value(int row, int polarization, int channel, int bin) =>
            channel == 0 ? 7 : (row, channel, bin) == (3, 1, 5) ? double.NaN : (row, channel, bin) == (4, 2, 9) ? double.PositiveInfinity
            : 0.001 * Stacks.Noise(row, 0, channel, bin) + (row is >= 20 and < 30 ? 0 : 1) * Pulse(bin / 64.0 - (row == 10 ? 0.7 : 0.25), 0.03);
        var file = new FoldArchive(40, 3, 64, value: Value);
        file.Subint.Columns["DAT_WTS"] = ('E', row => FoldArchive.Values(3, _ => row == 10 ? 0 : 1));
        PulseObservation observation = Read(Save(file.Bytes), new() { Template = Save(Stacks.Join(64, " ", bin => Pulse(bin / 64.0, 0.03)), "template") });

        PulseToa toa = ConventionalTimer.Measure(observation, Context);
        Assert.Equal(0.25 * 125_000, toa.Offset, 10.0);
        Assert.Equal(39, toa.PulseCount);
        AssertWarned("left out 41 profiles");
    }
}
