using PulseStates.Core.Formats;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Tests.Formats;

/// <summary>Archives and predictors as DSPSR, PSRCHIVE, PSRSALSA, TEMPO and tempo2 write them.</summary>
public class ArchiveFieldCaseTests : ReadingTests
{
    private const double Period = FoldArchive.Period;

    [Theory]
    [InlineData(new int[0], RowLayout.Auto)]
    [InlineData(new[] { 0 }, RowLayout.Streamed)]
    [InlineData(new[] { 0, 1 }, RowLayout.Streamed)]
    [InlineData(new[] { 0, 1, 0 }, RowLayout.Streamed)]
    [InlineData(new[] { 1 }, RowLayout.Aligned)]
    [InlineData(new[] { 1, 0 }, RowLayout.Aligned)]
    public void The_first_step_of_the_history_gives_the_layout_and_an_export_keeps_it(int[] dedispersed, RowLayout layout)
    {
        var file = new FoldArchive();
        file.Tables.Add(dedispersed.Length == 0 ? null : new Hdu("HISTORY")
        {
            Rows = dedispersed.Length,
            Columns = { ["DEDISP"] = ('I', row => dedispersed[row]) },
        });
        PulseObservation observation = Read(Save(file.Bytes));
        AtomicFile.Write(Folder["saved"], false, stream => PsrfitsWriter.Write(stream, observation.Pulses, Context));
        Assert.Equal((layout, layout), (observation.Header.RowLayout, Read(Folder["saved"]).Header.RowLayout));
    }

    [Fact]
    public void An_export_that_states_no_layout_is_aligned()
    {
        var file = new FoldArchive();
        file.Primary.Keys["CREATOR"] = "PulseStates";
        file.Tables.Add(new Hdu("HISTORY") { Rows = 1, Columns = { ["DEDISP"] = ('I', _ => 0) } });
        Assert.Equal(RowLayout.Aligned, Read(Save(file.Bytes)).Header.RowLayout);
    }

    [Theory]
    [InlineData("-1", 60, true)]
    [InlineData("@", 60, true)]
    [InlineData("barycenter", 60, true)]
    [InlineData("1", 60, false)]
    [InlineData("meerkat", 60, false)]
    [InlineData("effelsberg", 60, false)]
    [InlineData("de601", 60, false)]
    [InlineData("de601", 14400, false)]
    [InlineData("gbt", 14400, false)]
    [InlineData("-1", 14400, true)]
    public void A_polycos_site_may_be_a_number_or_touch_its_neighbors(string site, int span, bool isBarycentre)
    {
        foreach (string binary in new[] { "", " 0.2500   1.2345" })
        {
            PhasePredictor predictor = PredictorText.Parse("polyco.dat", Polyco(site, span, binary));
            Assert.Equal(isBarycentre, predictor.IsBarycentric);
            Assert.Equal(new Spin(0.25, Period), predictor.At(new Epoch(58000, 43201)));
            Assert.Equal(1400, predictor.FrequencyAt(new Epoch(58000, 43200 + 29 * span)));
            Assert.False(predictor.Covers(new Epoch(58000, 43200) + 34 * span));
        }
    }

    [Fact]
    public void A_barycentric_polyco_does_not_turn_rows_that_were_folded_at_a_telescope() => AssertRefused(
        Save(new FoldArchive().WithPolyco(8).Bytes),
        "InvalidPredictor",
        "barycentre",
        new() { Polyco = Save(Polyco("-1", 60, ""), "polyco") });

    [Fact]
    public void Results_of_Psrsalsa_are_not_pulses()
    {
        string Of(int kind)
        {
            var file = new FoldArchive();
            file.Primary.Keys["PS_GTYPE"] = kind;
            return Save(file.Bytes);
        }

        Assert.All(new[] { 0, 1, 2, 3 }, kind => Assert.Equal(4, Read(Of(kind)).PulseCount));
        Assert.All(new[] { 4, 5, 6, 20, 21, 25, 31, 101, 77 }, kind => AssertRefused(Of(kind), "UnsupportedFormat", "PSRSALSA"));
        AssertRefused(Of(200), "CalibratorFile", "receiver model");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(12)]
    public void Rows_folded_from_half_a_turn_follow_each_other(int rowsInFile)
    {
        int[] isAtEnd = [1, 1, 1, 0, 1, 0, 0, 0, 1, 1, 0, 1];
        for (int first = 0; first < 12; first += rowsInFile)
        {
            int start = first;
            FoldArchive file = new FoldArchive(rows: rowsInFile, first: first).WithPolyco(1 / Period);
            file.Primary.Keys["STT_OFFS"] = first * Period;
            file.Subint.Columns["OFFS_SUB"] = ('D', row => (row + 0.5 + isAtEnd[start + row]) * Period);
            Save(file.Bytes, $"pulse_{first}.ar");
        }

        PulseObservation observation = Read(Folder.Root);
        AssertRows(observation, (12, 3, 16), (row, channel, bin) => FoldArchive.Label(row, 0, channel, bin));
        Assert.All(Rows(observation).Timing, (timing, row) =>
            Assert.Equal((row + 0.5) * Period, SecondsAfterNoon(timing.Epoch.Mjd), 1e-9));
        Assert.Empty(Context.Warnings);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public void Each_rows_auxiliary_dm_is_taken_out_once(int isMarked, int isPresent)
    {
        static double Extra(int row) => 2 + row;
        double Value(int row, int product, int channel, int bin) =>
            Pulse(bin / 64.0 - 0.3 - isPresent * Delay(Extra(row), 1400 + 10 * channel) / Period, 0.05);

        var file = new FoldArchive(bins: 64, value: Value);
        file.Subint.Columns["AUX_DM"] = ('D', row => Extra(row));
        file.Tables.Add(new Hdu("HISTORY") { Rows = 1, Columns = { ["AUX_DM_C"] = ('I', _ => isMarked) } });
        AssertRows(Read(Save(file.Bytes)), (4, 3, 64), (_, _, bin) => Pulse(bin / 64.0 - 0.3, 0.05));
        Assert.Equal(isPresent, Context.Warnings.Count(warning => warning.Contains("AUX_DM", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(0.25, 0, 2)]
    [InlineData(0, 0.25, 2)]
    public void Days_are_never_lined_up_by_a_predictor_outside_its_span(double foldedLater, double pulseLater, int observations)
    {
        // A day is not a whole number of turns, so the first day's spin would put the second 0.3 turn out.
        const double Frequency = 8 + 0.3 / 86400;
        string Day(int day, double phase, double late)
        {
            double Value(int row, int product, int channel, int bin) => Pulse(bin / 64.0 - 0.5 - late, 0.03);

            FoldArchive file = new FoldArchive(bins: 64, value: Value).WithPolyco(Frequency, phase);
            file.Primary.Keys["STT_IMJD"] = 58000 + day;
            file.Tables[0].Columns["REF_MJD"] = ('D', _ => 58000.5 + day);
            return Save(file.Bytes, $"day{day}");
        }

        ImportResult result = Import(new() { MaximumGap = 1e6 }, Day(0, 0, 0), Day(1, foldedLater, pulseLater));
        Assert.Equal(observations, result.Observations.Length);
        Assert.All(result.Observations.SelectMany(day => Rows(day).Timing), timing => Assert.Equal(0, timing.Phase, 1e-5));
        AssertWarned("no predictor spans");
    }

    [Fact]
    public void Files_before_within_and_after_a_leap_second_follow_each_other()
    {
        foreach ((int first, int day, int second) in new[] { (0, 57753, 86399), (8, 57753, 86400), (16, 57754, 0) })
        {
            var file = new FoldArchive(rows: 8, first: first);
            file.Primary.Keys["STT_IMJD"] = day;
            file.Primary.Keys["STT_SMJD"] = second;
            file.Subint.Columns["OFFS_SUB"] = ('D', row => row * Period);
            Save(file.Bytes, $"part{first}");
        }

        PulseObservation observation = Read(Folder.Root);
        AssertRows(observation, (24, 3, 16), (row, channel, bin) => FoldArchive.Label(row, 0, channel, bin));
        Assert.Equal(new Epoch(57754, 7 * Period), Rows(observation).Timing[^1].Epoch);
        Assert.Contains("leap second", Assert.Single(Context.Warnings), StringComparison.Ordinal);
    }

    /// <summary>In tempo2's columns, with no blank before the site or the span.</summary>
    private static string Polyco(string site, int span, string binary) =>
        "1234+5678   4-Sep-17  120000.00   58000.50000000000            30.000000  0.000 -6.000\n"
        + FormattableString.Invariant($"{1000.25,20:F6}{8,18:F12}{site,5}{span,5}{1,5}{1400,10:F3}{binary}\n  0.0e+00\n");
}
