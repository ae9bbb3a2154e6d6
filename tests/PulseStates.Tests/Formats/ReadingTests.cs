using PulseStates.Core.Formats;

namespace PulseStates.Tests.Formats;

/// <summary>The base of tests that save files and import them.</summary>
public abstract class ReadingTests : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    private protected RunContext Context { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static PulseBlock Rows(PulseObservation observation, int first = 0, int? count = null)
    {
        var block = new PulseBlock(count ?? observation.PulseCount, observation.ChannelCount, observation.BinCount);
        using IPulseReader reader = observation.Pulses.Open();
        block.Load(reader, first, block.Capacity);
        return block;
    }

    /// <summary>Checks the shape, and every sample against its value by pulse, channel and bin.</summary>
    private protected static void AssertRows(PulseObservation observation, (int Pulses, int Channels, int Bins) shape, Func<int, int, int, double> expected, double tolerance = 1e-4)
    {
        Assert.Equal(shape, (observation.PulseCount, observation.ChannelCount, observation.BinCount));
        float[] samples = Rows(observation).Samples.ToArray();
        for (int i = 0; i < samples.Length; i++)
        {
            (int pulse, int channel, int bin) = (i / shape.Bins % shape.Pulses, i / (shape.Bins * shape.Pulses), i % shape.Bins);
            double value = expected(pulse, channel, bin);
            if (!(Math.Abs(samples[i] - value) <= tolerance || (double.IsNaN(value) && float.IsNaN(samples[i]))))
            {
                Assert.Fail($"Pulse {pulse}, channel {channel}, bin {bin} is {samples[i]} and should be {value}.");
            }
        }
    }

    /// <summary>A Gaussian of unit height, repeated each turn.</summary>
    private protected static double Pulse(double turns, double width) => Math.Exp(-0.5 * Math.Pow((turns - Math.Round(turns)) / width, 2));

    /// <summary>The cold-plasma delay in seconds after infinite frequency.</summary>
    private protected static double Delay(double measure, double frequency) => measure / 2.41e-4 / (frequency * frequency);

    private protected static double SecondsAfterNoon(decimal? mjd) => (double)((mjd.Value - 58000.5m) * 86400);

    private protected string Save(byte[] bytes, string name = "data")
    {
        File.WriteAllBytes(Folder[name], bytes);
        return Folder[name];
    }

    private protected string Save(string text, string name = "data") => Save(System.Text.Encoding.UTF8.GetBytes(text), name);

    private protected ImportResult Import(ImportOptions options, params string[] paths) => ArchiveImporter.Import(paths, options ?? new(), Context);

    private protected PulseObservation Read(string path, ImportOptions options = null)
    {
        ImportResult result = Import(options, path);
        return result.Errors.Length > 0 ? throw result.Errors[0] : Assert.Single(result.Observations);
    }

    private protected void AssertRefused(string path, string id, string cause, ImportOptions options = null)
    {
        var error = Assert.Throws<PulseStatesException>(() => Rows(Read(path, options)));
        Assert.True(error.ErrorId == id && error.Message.Contains(cause, StringComparison.Ordinal), $"{error.ErrorId}: {error.Message}");
        Assert.StartsWith(error.Path, error.Message, StringComparison.Ordinal);
    }

    private protected void AssertWarned(string text) => Assert.Contains(Context.Warnings, warning => warning.Contains(text, StringComparison.Ordinal));
}
