using PulseStates.Core.Formats;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Formats;

/// <summary>Search-mode data as recorders write them, each with a pulse whose arrival time is known.</summary>
public class SearchFieldTests : ReadingTests
{
    private const double Period = 0.3, Arrival = 0.01;

    /// <summary>The last day of 2016, which had 86,401 s.</summary>
    private const int LeapDay = 57753;

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    [InlineData(0.37)]
    [InlineData(0.8)]
    public void The_offset_does_not_depend_on_where_rows_are_cut(double? phase)
    {
        PulseObservation observation = Read(Save(Pulsar(3000).Sigproc()), Options() with { StartPhase = phase });
        PulseToa toa = ConventionalTimer.Measure(observation, Context);
        Assert.Equal(1e6 * Arrival, toa.Offset, 100.0);
        Assert.Equal(0, Math.IEEERemainder(SecondsAfterNoon(toa.Mjd) - Arrival, Period), 1e-4);
        Assert.Equal(RowLayout.Aligned, observation.Header.RowLayout);
    }

    [Theory]
    [InlineData(86399.5, 1.0, LeapDay, 86400.5)]
    [InlineData(86399.5, 2.0, LeapDay + 1, 0.5)]
    [InlineData(86400.5, 0.25, LeapDay, 86400.75)]
    [InlineData(86400.5, -3600.0, LeapDay, 82800.5)]
    [InlineData(0.0, 2 * 86400.0, LeapDay + 2, 0.0)]
    public void Steps_within_a_day_count_a_leap_second(double from, double passed, int day, double seconds)
    {
        var start = new Epoch(LeapDay, from);
        Assert.Equal(new Epoch(day, seconds), start + passed);
        Assert.Equal(start, new Epoch(day, seconds) + -passed);
        Assert.Equal(passed, new Epoch(day, seconds) - start);
    }

    [Fact]
    public void Utc_has_fallen_27_seconds_behind_since_1972() => Assert.Equal(27, LeapSeconds.Between(41317, 61000));

    [Fact]
    public void An_arrival_in_a_leap_second_moves_to_the_turn_before() =>
        Assert.Equal(86399.9, new Epoch(LeapDay, 86400.5).OutsideLeapSecond(0.3).Seconds, 1e-9);

    /// <summary>The second file starts 5 s after the first: at 00:00:02 UTC, or 00:00:03 to a recorder that counts on.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Files_on_either_side_of_a_leap_second_are_one_stream(double stamp)
    {
        string first = Save(Pulsar(5000).Sigproc(("tstart", LeapDay + 86398 / 86400.0)), "a");
        string second = Save((Pulsar(4000) with { First = 5000 }).Sigproc(("tstart", LeapDay + 1 + stamp / 86400)), "b");
        PulseObservation observation = Assert.Single(Import(Options() with { StartPhase = 0 }, first, second).Observations);

        Assert.Equal(30, observation.PulseCount);
        double sinceMidnight = (double)((ConventionalTimer.Measure(observation, Context).Mjd.Value - LeapDay - 1) * 86400);
        Assert.Equal(0, Math.IEEERemainder(sinceMidnight + 3 - Arrival, Period), 1e-4);
        Assert.DoesNotContain(Context.Warnings, text => text.Contains("covered") || text.Contains("gap"));
    }

    [Theory]
    [InlineData(8, 1, 0, false)]
    [InlineData(8, 1, 128, false)]
    [InlineData(8, 1, 20, false)]
    [InlineData(8, -1, 128, true)]
    [InlineData(8, null, 0, true)]
    [InlineData(16, 1, 0, false)]
    [InlineData(16, 1, 32768, false)]
    public void The_samples_tell_whether_they_are_signed(int bits, int? key, int baseline, bool warns)
    {
        var random = new Random(3);
        int[] values = [.. Enumerable.Range(0, 4096).Select(_ => baseline + random.Next(-25, 26))];
        int Stored(int value) => bits == 8 ? (byte)value : (short)value;
        var data = new SearchData(1024, 4, (sample, _, channel) => Stored(values[4 * sample + channel])) { Bits = bits };
        PulseObservation observation = Read(Save(data.Sigproc(("signed", (sbyte?)key))), SampleForBin);

        AssertRows(observation, (16, 4, 64), (row, channel, bin) => values[4 * (64 * row + bin) + channel], 0.01);
        Assert.Equal(warns, Context.Warnings.Any(warning => warning.Contains("signed")));
    }

    [Fact]
    public void Saturation_is_no_sign_of_signed_samples()
    {
        static double Value(int sample) => sample % 7 == 0 ? 255 : sample % 5;
        var data = new SearchData(1024, 1, (sample, _, _) => Value(sample)) { Bits = 8 };
        AssertRows(Read(Save(data.Sigproc()), SampleForBin), (16, 1, 64), (row, _, bin) => Value(64 * row + bin), 0.01);
    }

    /// <summary>Linear feeds: I = AA + BB, Q = AA − BB, U = 2 CR and V = 2 CI. The cross products alone are signed.</summary>
    [Theory]
    [InlineData(PolarizationType.AABBCRCI, false)]
    [InlineData(PolarizationType.AABBCRCI, true)]
    [InlineData(PolarizationType.IQUV, false)]
    public void Four_products_give_the_Stokes_parameters(PolarizationType type, bool isPsrfits)
    {
        static int Product(int sample, int product, int channel) => (product < 2 ? 60 : 0) + (sample * (3 + 2 * product) + channel) % 17 - 8;
        var data = new SearchData(640, 3, (sample, product, channel) => (byte)Product(sample, product, channel)) { Bits = 8, Polarizations = 4 };
        PulseObservation observation = isPsrfits
            ? Read(Save(data.Psrfits(40, table => table.Keys["POL_TYPE"] = type.ToString())), SampleForBin)
            : Read(Save(data.Sigproc()), SampleForBin with { PolarizationType = type });
        var block = new PulseBlock(10, 3, 64, stokesCount: 4);
        using IPulseReader reader = observation.Pulses.Open();
        block.Load(reader, 0, 10);

        Assert.True(observation.Header.HasPolarization);
        Assert.Equal(Rows(observation).Samples.ToArray(), block.Samples.ToArray());
        for (int sample = 0; sample < 640; sample += 7)
        {
            int[] p = [.. Enumerable.Range(0, 4).Select(product => Product(sample, product, 2))];
            int[] expected = type == PolarizationType.IQUV ? p : [p[0] + p[1], p[0] - p[1], 2 * p[2], 2 * p[3]];
            Assert.Equal(expected, Enumerable.Range(0, 4).Select(stokes => (int)Math.Round(block.Profile(sample / 64, 2, stokes)[sample % 64])));
        }
    }

    /// <summary>A ramp's mean between two times is its value midway, to within the step of a sample.</summary>
    [Theory]
    [InlineData(300, 3.0)]
    [InlineData(2, 700.0)]
    public void Bins_are_right_across_strips_and_tiles_and_under_a_high_baseline(int channels, double samplesPerBin)
    {
        var data = new SearchData((int)(64 * samplesPerBin), channels, (sample, _, channel) => 1e5 + channel + sample / 8.0) { Step = -1 };
        var options = new ImportOptions { Period = 0.016 * samplesPerBin, DispersionMeasure = 0, BinCount = 16, StartPhase = 0 };
        AssertRows(
            Read(Save(data.Sigproc()), options),
            (4, channels, 16),
            (row, channel, bin) => 1e5 + channel + ((16 * row + bin + 0.5) * samplesPerBin - 0.5) / 8,
            0.02);
    }

    [Fact]
    public void A_pfd_is_named_whatever_it_is_called()
    {
        int[] sizes = [1, 1, 1, 8, 40, 256, 8, 1, 1, 1, 1, 1, 5];
        AssertRefused(Save([.. sizes.SelectMany(BitConverter.GetBytes), .. "a.fil"u8, .. new byte[2000]]), "UnsupportedFormat", "prepfold");
    }

    private static ImportOptions SampleForBin => new() { Period = 0.064, DispersionMeasure = 0, StartPhase = 0 };

    private static SearchData Pulsar(int samples)
    {
        var random = new Random(1);
        return new(samples, 2, (sample, _, _) => 0.1 * random.NextDouble() + 6 * Pulse(((sample + 0.5) * 1e-3 - Arrival) / Period, 0.01));
    }

    private ImportOptions Options() => new()
    {
        Period = Period,
        DispersionMeasure = 0,
        Template = Save(Stacks.Join(256, "\n", bin => Pulse((bin + 0.5) / 256, 0.01)), "template.txt"),
    };
}
