using PulseStates.Core.Automation.Live;
using PulseStates.Core.Formats;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.Automation;

/// <summary>The clock is the test's, so nothing here waits.</summary>
public sealed class FolderWatchTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly RunContext _context = new();
    private readonly FolderWatch _watch;

    public FolderWatchTests() => _watch =
        new FolderWatch([_folder.Root], [_folder["template.std"]], new FollowOptions { SettleTime = 1 }, _context);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_is_given_once_when_it_is_whole_and_has_settled()
    {
        byte[] bytes = Archive(60000);
        File.WriteAllBytes(_folder["a.ar"], bytes[..(bytes.Length / 2)]);
        Assert.Empty(_watch.Scan(0));
        Assert.Empty(_watch.Scan(40));
        Assert.Contains("a.ar", Assert.Single(_context.Warnings));

        File.WriteAllBytes(_folder["a.ar"], bytes);
        Assert.Empty(_watch.Scan(50));
        Assert.Empty(_watch.Scan(50.9));
        Assert.True(_watch.IsSettling);
        Assert.Equal([_folder["a.ar"]], _watch.Scan(51));
        Assert.Empty(_watch.Scan(99));
        Assert.Equal(50, _watch.LastChange);
    }

    [Fact]
    public void Files_come_in_the_order_of_their_data_without_templates_and_temporary_files()
    {
        (string, int)[] files =
        [
            ("part10.ar", 60010), ("part9.ar", 60009), ("template.std", 60001), (".hidden", 60002),
            ("next.ar.part", 60003),
        ];
        foreach ((string name, int day) in files)
        {
            File.WriteAllBytes(_folder[name], Archive(day));
        }

        _watch.Scan(0);
        Assert.Equal([_folder["part9.ar"], _folder["part10.ar"]], _watch.Scan(1));
    }

    [Fact]
    public void A_file_that_grows_after_it_seemed_complete_is_given_again_with_a_warning()
    {
        File.WriteAllBytes(_folder["a.ar"], Archive(60000));
        _watch.Scan(0);
        Assert.Single(_watch.Scan(1));
        File.WriteAllBytes(_folder["a.ar"], Archive(60000, pulses: 128));
        _watch.Scan(2);
        Assert.Single(_watch.Scan(3));
        Assert.Contains("-SettleTime", Assert.Single(_context.Warnings));
    }

    [Fact]
    public void A_log_that_never_rests_does_not_count_as_data()
    {
        for (double now = 0; now < 20; now += 0.5)
        {
            File.AppendAllText(_folder["backend.log"], "All is well.\n");
            Assert.Empty(_watch.Scan(now));
        }

        Assert.InRange(_watch.LastChange, 0, 2);
        Assert.False(_watch.IsSettling);
    }

    private static byte[] Archive(int day, int pulses = 64)
    {
        using var stream = new MemoryStream();
        var simulation = new SimulationOptions { PulseCount = pulses, ChannelCount = 1, StartMjd = day };
        PsrfitsWriter.Write(stream, simulation.Observe().Pulses, new RunContext());
        return stream.ToArray();
    }
}
