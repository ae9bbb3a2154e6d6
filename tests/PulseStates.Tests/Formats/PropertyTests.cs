using CsCheck;
using PulseStates.Core.Formats;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Formats;

public class PropertyTests : ReadingTests
{
    private static readonly Gen<(int Rows, int Channels, int Bins, double Scale, double Level)> Cubes =
        Gen.Select(Gen.Int[1, 6], Gen.Int[1, 5], Gen.Int[8, 70], Gen.Double[-20, 20].Select(power => Math.Pow(10, power)), Gen.Double[-100, 100]);

    [Fact]
    public void Any_cube_comes_back_from_psrfits_to_sixteen_bits() => Cubes.Seeded(40, cube =>
    {
        double Value(int row, int channel, int bin) => cube.Scale * (cube.Level + Stacks.Noise(row, 0, channel, bin));
        var source = new ArraySource(
            ArraySource.Describe(cube.Rows, cube.Channels, cube.Bins, 3), (row, channel) => [.. Enumerable.Range(0, cube.Bins).Select(bin => (float)Value(row, channel, bin))]);
        AtomicFile.Write(Folder["data"], true, stream => PsrfitsWriter.Write(stream, source, Context));
        PulseObservation again = Read(Folder["data"]);
        AssertRows(again, (cube.Rows, cube.Channels, cube.Bins), Value, 2e-4 * cube.Scale);
        Assert.Equal(source.Header.Frequencies, again.Header.Frequencies);
        Assert.Equal((0.01, 3, 58000.5m), (again.Period, again.DispersionMeasure, again.StartMjd));
    });

    [Fact]
    public void Any_cube_comes_back_from_text_and_numpy() => Cubes.Seeded(30, cube =>
    {
        double Value(int row, int polarization, int channel, int bin) => cube.Scale * (cube.Level + Stacks.Noise(row, 0, channel, bin));
        (int rows, int channels, int bins) = (cube.Rows, cube.Channels, cube.Bins);
        void Check(string path, int count) => AssertRows(Read(path), (rows, count, bins), (row, channel, bin) => Value(row, 0, channel, bin), 2e-5 * cube.Scale);
        Check(Save(Stacks.Pdv(rows, channels, bins, value: Value)), channels);
        Check(Save(Stacks.SigprocAscii(rows, bins, channels, Value)), channels);
        Check(Save(Stacks.Table(rows, bins, ",", Value)), 1);
        Check(Save(Stacks.Npy([rows, channels, bins], FoldArchive.Values(rows * channels * bins, i => Value(i / (channels * bins), 0, i / bins % channels, i % bins)))), channels);
    });

    [Fact]
    public void Turning_the_data_moves_the_offset_by_as_much_and_their_scale_and_level_change_nothing()
    {
        var options = new ImportOptions { Period = 0.064, Template = Save(Stacks.Join(64, " ", bin => Pulse(bin / 64.0, 0.03)), "template") };
        PulseToa Time(int turn, double scale, double level) => ConventionalTimer.Measure(
            Read(Save(Stacks.Npy([32, 64], FoldArchive.Values(32 * 64, i => (i + 64 - turn) % 64 is var bin
                ? scale * (level + 0.02 * Stacks.Noise(i / 64, 0, 0, bin) + Pulse(bin / 64.0 - 0.1, 0.03)) : 0))), options),
            Context);
        PulseToa plain = Time(0, 1, 0);
        Gen.Select(Gen.Int[0, 63], Gen.Double[-12, 12], Gen.Double[-1000, 1000]).Seeded(25, change =>
        {
            PulseToa toa = Time(change.Item1, Math.Pow(10, change.Item2), change.Item3);
            Assert.Equal(0, Math.IEEERemainder(toa.Offset - plain.Offset - 1000 * change.Item1, 64_000), 0.01 * plain.FormalError);
            Assert.Equal(1, toa.FormalError / plain.FormalError, 0.01);
        });
    }

    [Fact]
    public void The_arrival_time_does_not_depend_on_where_rows_are_cut()
    {
        string data = Save(new SearchData(4000, 3, (sample, _, channel) =>
            1e-4 * Stacks.Noise(sample, 0, channel, 1) + Pulse(((sample + 0.5) * 1e-3 - 0.02 - Delay(60, 800 - 10 * channel)) / 0.0917, 0.03)).Sigproc());
        string template = Save(Stacks.Join(64, " ", bin => Pulse((bin + 0.5) / 64, 0.03)), "template");
        Gen.Double[0, 1].Seeded(15, phase =>
        {
            PulseToa toa = ConventionalTimer.Measure(Read(data, new() { Period = 0.0917, DispersionMeasure = 60, StartPhase = phase, Template = template }), Context);
            Assert.Equal(0, Math.IEEERemainder(SecondsAfterNoon(toa.Mjd) - 0.02 - Delay(60, toa.Frequency), 0.0917), 2e-6);
        });
    }
}
