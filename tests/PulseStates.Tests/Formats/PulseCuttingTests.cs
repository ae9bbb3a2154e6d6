using CsCheck;
using PulseStates.Core.Formats;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Formats;

public class PulseCuttingTests : ReadingTests
{
    private static readonly SearchData Noise = new(600, 4, (sample, _, channel) => Stacks.Noise(sample, 0, channel, 1));

    private static readonly ImportOptions Swept = new() { Period = 0.0237, DispersionMeasure = 80, StartPhase = 0.3 };

    /// <summary>At DM 500 the sweep is 82 turns, and the physical dispersion constant would leave 1 ms across the band.</summary>
    [Theory]
    [InlineData(0.031, 500, false)]
    [InlineData(0.0, 20, false)]
    [InlineData(0.0774, 500, true)]
    [InlineData(0.0999, 0, true)]
    public void A_filterbank_gives_back_its_arrival_time(double arrival, double measure, bool withPolyco)
    {
        const double Period = 0.1000123, Width = 0.02;
        var random = new Random(1);
        var data = new SearchData(24_000, 16, (sample, _, channel) =>
            20 + 0.3 * random.NextDouble() + 100 * Pulse(((sample + 0.5) * 5e-4 - arrival - Delay(measure, 800 - 25 * channel)) / Period, Width))
        { SampleTime = 5e-4, Step = -25 };
        string template = Save(Stacks.Join(256, "\n", bin => Pulse((bin + 0.5) / 256, Width)), "template.txt");
        ImportOptions options = withPolyco
            ? new() { Polyco = Save(Stacks.Polyco(1 / Period, 0.4, 1400, measure), "polyco.dat"), Template = template }
            : new() { Period = Period, DispersionMeasure = measure, Template = template };

        PulseToa toa = ConventionalTimer.Measure(Read(Save(data.Sigproc()), options), Context);

        double turns = (SecondsAfterNoon(toa.Mjd) - arrival - Delay(measure, toa.Frequency)) / Period;
        Assert.InRange(1e6 * Period * (turns - Math.Round(turns)), -1, 1);
    }

    [Fact]
    public void Sub_bands_of_an_accelerating_pulsar_agree_throughout_under_a_sweep_of_several_turns()
    {
        // At 800 MHz the phase is 25 t + 0.004 t², with t in seconds.
        double Phase(double seconds, double frequency) => seconds - Delay(30, frequency) + Delay(30, 800) is var t ? 25 * t + 0.004 * t * t : 0;
        var data = new SearchData(16_000, 4, (sample, _, channel) => Pulse(Phase((sample + 0.5) * 1e-3, 800 - 100 * channel) - 0.5, 0.05)) { Step = -100 };
        PulseObservation observation = Read(Save(data.Sigproc()), new() { Polyco = Save(Stacks.Polyco(25, 0, 800, 30, "1", 0, 0, 0.004 * 3600), "polyco.dat") });

        Assert.Equal((int)Phase(16, 500), observation.PulseCount);
        PulseBlock rows = Rows(observation);
        for (int row = 0; row < rows.PulseCount; row++)
        {
            Assert.Equal(row, Phase(SecondsAfterNoon(rows.Timing[row].Epoch.Mjd), 650), 1e-6);
            for (int channel = 0; channel < 4; channel++)
            {
                float[] profile = rows.Profile(row, channel).ToArray();
                Assert.Equal(0.5, profile.Select((value, bin) => value * (bin + 0.5) / profile.Length).Sum() / profile.Sum(), 1e-3);
            }
        }
    }

    [Fact]
    public void A_marked_pulse_lands_whole_in_one_row_and_survives_a_save()
    {
        // The sweep is 3.8 turns.
        var data = new SearchData(1500, 8, (sample, _, channel) => Math.Abs((sample + 0.5) * 1e-3 - 0.475 - Delay(140, 800 - 10 * channel) + Delay(140, 800)) < 0.004 ? 1 : 0);
        PulseObservation cut = Read(Save(data.Sigproc()), new() { Period = 0.05, DispersionMeasure = 140 });
        AtomicFile.Write(Folder["saved"], false, stream => PsrfitsWriter.Write(stream, cut.Pulses, Context));

        foreach (PulseBlock rows in new[] { Rows(cut), Rows(Read(Folder["saved"])) })
        {
            for (int cell = 0; cell < 8 * rows.PulseCount; cell++)
            {
                Assert.Equal(cell / 8 == 9 ? 8 * 32 / 50.0 : 0, rows.Profile(cell / 8, cell % 8).ToArray().Sum(), 1e-3);
            }
        }
    }

    [Theory]
    [InlineData(0.99, 0.5)]
    [InlineData(0.03, 0.5)]
    [InlineData(0.3, 0.3)]
    public void Rows_are_not_cut_through_the_pulse(double phase, double expected)
    {
        var data = new SearchData(4000, 2, (sample, _, channel) => 0.1 * Noise.Value(sample, 0, channel) + 3 * Pulse((sample + 0.5) / 100 - phase, 0.02));
        float[] row = Rows(Read(Save(data.Sigproc()), new() { Period = 0.1, DispersionMeasure = 0 })).Profile(5, 0).ToArray();
        Assert.Equal(expected, Array.IndexOf(row, row.Max()) / 64.0, 0.05);
    }

    /// <summary>Each bin's variance must be that of a mean of so many samples, and neighbors must not be correlated.</summary>
    [Theory]
    [InlineData(1.03)]
    [InlineData(1.53)]
    [InlineData(1.95)]
    [InlineData(7.3)]
    public void White_noise_stays_white_when_bins_share_samples(double samplesPerBin)
    {
        var random = new Random(2);
        var data = new SearchData(150_000, 1, (_, _, _) => (random.NextDouble() - 0.5) * Math.Sqrt(12));
        float[] bins = Rows(Read(Save(data.Sigproc()), new() { Period = 0.256 * samplesPerBin + 1e-5, BinCount = 256, StartPhase = 0 })).Samples.ToArray();
        Assert.Equal(1, bins.Average(value => value * value) * samplesPerBin, 0.04);
        Assert.Equal(0, bins.Zip(bins.Skip(1), (a, b) => a * b).Average() * samplesPerBin, 0.08);
    }

    [Fact]
    public void Rows_do_not_depend_on_how_samples_are_divided_among_files_or_reads()
    {
        PulseBlock whole = Rows(Read(Save(Noise.Sigproc()), Swept));
        Gen.Select(Gen.Int[1, 599], Gen.Int[0, 100], Gen.Int[0, whole.PulseCount - 1]).Seeded(30, choice =>
        {
            (int split, int second, int row) = (choice.Item1, Math.Max(0, choice.Item1 - choice.Item2), choice.Item3);
            string[] files = [Save((Noise with { First = second, Samples = 600 - second }).Sigproc(), "a"), Save((Noise with { Samples = split }).Sigproc(), "b")];
            PulseObservation joined = Assert.Single(Import(Swept, files).Observations);
            Assert.Equal(whole.Samples.ToArray(), Rows(joined).Samples.ToArray());
            Assert.Equal(whole.Profile(row, 3), Rows(joined, row, 1).Profile(0, 3));
        });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Split_psrfits_is_placed_by_OFFS_SUB_or_else_by_NSUBOFFS(bool hasOffsets)
    {
        string Part(int first, string name) => Save(
            (Noise with { First = first, Samples = 200 }).Psrfits(50, table => _ = hasOffsets ? table.Keys.Remove("NSUBOFFS") : table.Columns.Remove("OFFS_SUB")), name);
        PulseObservation joined = Assert.Single(Import(Swept, Part(400, "a"), Part(0, "b"), Part(200, "c"), Part(200, "copy")).Observations);
        Assert.Equal(Rows(Read(Save(Noise.Sigproc()), Swept)).Samples.ToArray(), Rows(joined).Samples.ToArray());
        Assert.Equal(["b", "c", "a"], joined.Files.Select(Path.GetFileName));
        Assert.Contains("copy: covers the same time as c", Assert.Single(joined.SkippedFiles), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Pulses_after_a_gap_keep_their_phase(bool withinFile)
    {
        string[] files = withinFile
            ? [Save((Noise with { Samples = 500, Value = (sample, p, c) => Noise.Value(sample + (sample < 200 ? 0 : 100), p, c) })
                .Psrfits(50, table => table.Columns["OFFS_SUB"] = ('D', row => 0.05 * (row + (row < 4 ? 0.5 : 2.5)))), "a")]
            : [Save((Noise with { Samples = 200 }).Psrfits(50), "a"), Save((Noise with { First = 300, Samples = 300 }).Psrfits(50), "b")];
        PulseBlock whole = Rows(Read(Save(Noise.Sigproc()), Swept)), broken = Rows(Assert.Single(Import(Swept, files).Observations));

        AssertWarned("gap of 0.1 s");
        Assert.InRange(whole.PulseCount - broken.PulseCount, 6, 7);
        for (int row = 0; row < broken.PulseCount; row++)
        {
            int same = Array.FindIndex(whole.Timing, timing => Math.Abs(timing.Epoch - broken.Timing[row].Epoch) < 1e-9);
            Assert.Equal(whole.Profile(same, 3).ToArray(), broken.Profile(row, 3).ToArray(), (a, b) => Math.Abs(a - b) < 1e-4);
        }
    }

    [Fact]
    public void Nights_apart_are_observations_apart() =>
        Assert.Equal(2, Import(Swept, Save(Noise.Sigproc(), "a"), Save((Noise with { First = 86_400_000 }).Sigproc(), "b")).Observations.Length);

    [Fact]
    public void One_bad_sample_costs_one_cell()
    {
        var data = new SearchData(3200, 2, (sample, _, channel) => (sample, channel) == (100, 1) ? double.NaN : Noise.Value(sample, 0, channel) + 20 * Pulse(sample / 64.0 - 0.5, 0.03));
        RfiMask mask = Reducer.Mask(Read(Save(data.Sigproc()), new() { Period = 0.064, DispersionMeasure = 0 }), Context);
        Assert.True(mask.IsFlagged(1, 1));
        Assert.Equal(0.01, mask.Fraction, 1e-9);
    }
}
