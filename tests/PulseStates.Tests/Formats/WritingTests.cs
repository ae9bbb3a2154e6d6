using System.Globalization;
using PulseStates.Core.Formats;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.Formats;

public class WritingTests : ReadingTests
{
    [SkippableFact]
    public void What_is_written_passes_fitsverify()
    {
        Skip.IfNot(File.Exists("/usr/bin/fitsverify"), "Needs fitsverify.");
        var named = new FoldArchive();
        named.Primary.Keys["SRC_NAME"] = "it''s " + new string('x', 60);
        IPulseSource[] sources =
        [
            new SimulationOptions { PulseCount = 8, ChannelCount = 4 }.Observe().Pulses, Read(Save(named.Bytes, "named")).Pulses, Read(Save(Stacks.Table(3, 15), "bare")).Pulses,
            Read(Save(Stacks.Npy([40_000], FoldArchive.Values(40_000, bin => bin)), "long")).Pulses, Read(SharedData.Data("timer-clfd-example.ar")).Pulses,
        ];
        Assert.All(sources, source =>
        {
            var (exitCode, output, errors) = SharedData.Run("/usr/bin/fitsverify", Write(source, "Import-PulseArchive 'Nançay'"));
            Assert.True(exitCode == 0, output + errors);
        });
    }

    [SkippableFact]
    public void Astropy_reads_the_samples_weights_frequencies_and_times_that_were_written()
    {
        var file = new FoldArchive(5, 3, 16, first: 2);
        file.Subint.Keys["DM"] = 12.5;
        file.Subint.Columns["DAT_WTS"] = ('E', row => FoldArchive.Values(3, channel => row * channel));
        string worst = SharedData.RunPython("-W", "error", "-c", """
            import sys, numpy as np
            from astropy.io import fits
            with fits.open(sys.argv[1]) as file:
                file.verify('exception')
                keys, table, rows = file[0].header, file['SUBINT'].header, file['SUBINT'].data
                assert (keys['OBS_MODE'], keys['SRC_NAME'], keys['STT_IMJD'], table['DM'], table['EPOCHS']) == ('PSR', 'J1234+5678', 58000, 12.5, 'VALID')
                row, channel, bin = np.indices((5, 3, 16))
                assert rows['DATA'].shape == (5, 1, 3, 16) and (rows['PERIOD'] == 0.125).all()
                assert (rows['DAT_WTS'] == (row * channel)[..., 0]).all() and (rows['DAT_FREQ'] == [1400, 1410, 1420]).all()
                assert np.allclose(keys['STT_SMJD'] - 43200 + keys['STT_OFFS'] + rows['OFFS_SUB'], 0.125 * np.arange(2, 7), 0, 1e-10)
                values = rows['DATA'][:, 0] * rows['DAT_SCL'][..., None].astype(float) + rows['DAT_OFFS'][..., None]
                print(np.abs(values - (1000 * (row + 2) + 100 * channel + bin)).max())
            """, Write(Read(Save(file.Bytes)).Pulses));

        // Half a step of 16 bits across a range of 15.
        Assert.InRange(double.Parse(worst, CultureInfo.InvariantCulture), 0, 0.51 * 15 / 65500);
    }

    [Fact]
    public void A_table_with_only_a_period_becomes_an_archive()
    {
        PulseObservation again = Read(Write(Read(Save(Stacks.Table(6, 20)), new() { Period = 0.7 }).Pulses));
        AssertRows(again, (6, 1, 20), (row, _, bin) => Stacks.Noise(row, 0, 0, bin), 2e-4);
        Assert.Equal((0.7, null, true), (again.Period, again.StartMjd, again.IsSinglePulse));
    }

    [Fact]
    public void Times_that_gave_no_arrival_time_give_none_after_a_save()
    {
        PulseObservation cut = Read(Save(new SearchData(400, 1, (sample, _, _) => sample).Sigproc()), new() { Ephemeris = Save(Stacks.Par(), "par") });
        Assert.NotNull(Read(Write(cut.Pulses)).Header.EpochProblem);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stop_or_a_full_disk_leaves_the_old_file_and_nothing_else(bool isStop)
    {
        string path = Save("old");
        Exception error = Record.Exception(() => AtomicFile.Write(path, overwrite: true, stream =>
        {
            stream.Write(new byte[100_000]);
            throw isStop ? new OperationCanceledException() : new IOException("No space left on device");
        }));

        Assert.True(isStop ? error is OperationCanceledException : error is PulseStatesException { ErrorId: "WriteFailed" });
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Root))));
    }

    private string Write(IPulseSource source, params string[] commands)
    {
        AtomicFile.Write(Folder["written"], overwrite: true, stream => PsrfitsWriter.Write(stream, source, Context, commands));
        return Folder["written"];
    }
}
