using PulseStates.Core.Numerics;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>Reads one cleaning window at a time for one worker: decodes it, adds noise, measures it and flags it.</summary>
internal sealed class WindowLoader : IDisposable
{
    private const long MostBlockBytes = 128 << 20;

    private readonly PulseObservation _observation;
    private readonly Alignment _alignment;
    private readonly IPulseReader _reader;
    private readonly CleanerChain _cleaners;

    /// <param name="input">The observation's rows before its own steps.</param>
    public WindowLoader(PulseObservation observation, IPulseSource input, PulseWindows? windows, Alignment alignment, int stokesCount, RunContext context)
    {
        (_observation, _alignment) = (observation, alignment);
        var block = new PulseBlock(Length(observation), observation.ChannelCount, observation.BinCount, stokesCount);
        Window = new CleaningWindow(observation, block, windows, context);
        _cleaners = new CleanerChain(observation.Steps.Cleaning, Window, (byte)(FlagNames(observation).Length - observation.Steps.Cleaning.Length));
        _reader = input.Open();
    }

    public CleaningWindow Window { get; }

    /// <summary>Rows in a window: as asked, or fewer if so many would not fit in memory.</summary>
    public static int Length(PulseObservation observation)
    {
        long fitting = Math.Max(1, MostBlockBytes / RowBytes(observation));
        return (int)Math.Min(Math.Min(observation.Steps.CleaningWindow, observation.PulseCount), fitting >= 16 ? fitting / 16 * 16 : fitting);
    }

    public static long RowBytes(PulseObservation observation) => (long)observation.ChannelCount * observation.BinCount * sizeof(float);

    /// <summary>The name of each <see cref="CellFlag"/> value. A piece keeps the flags of its whole.</summary>
    public static string[] FlagNames(PulseObservation observation) =>
    [
        .. observation.Piece is { } piece ? FlagNames(piece.Whole) : ["", "ZeroWeight", "Invalid"],
        .. observation.Steps.Cleaning.Select(step => step.Name),
    ];

    /// <summary>Loads the window that starts at a pulse, and returns that pulse's row in the block.</summary>
    public int Load(int firstPulse)
    {
        // A short last window is judged together with the pulses before it.
        PulseBlock block = Window.Block;
        int left = _observation.PulseCount - firstPulse;
        int start = _observation.Steps.Cleaning.Length > 0 && left < block.Capacity / 2 ? _observation.PulseCount - block.Capacity : firstPulse;
        block.Load(_reader, start, Math.Min(block.Capacity, _observation.PulseCount - start));
        _alignment.SetLags(block, Window.Windows?.Turn ?? 0, Window.Lags);
        ScreenPolarization();
        Window.Statistics.Measure();
        for (int i = 0; i < _observation.Steps.Noise.Length; i++)
        {
            AddNoise(_observation.Steps.Noise[i], i);
            Window.Statistics.Measure();
        }

        _cleaners.Clean();
        return firstPulse - start;
    }

    public void Dispose()
    {
        _reader.Dispose();
        Window.Block.Recycle();
    }

    /// <summary>A weight of 0 does not cancel a NaN, so Q, U or V that is not finite is cleared, and its cell left out.</summary>
    private void ScreenPolarization()
    {
        PulseBlock block = Window.Block;
        for (int stokes = 1; stokes < block.StokesCount; stokes++)
        {
            for (int channel = 0; channel < block.ChannelCount; channel++)
            {
                for (int row = 0; row < block.PulseCount; row++)
                {
                    Span<float> profile = block.Profile(row, channel, stokes);
                    if (!float.IsFinite(Rows.Moments(profile, profile[0]).Squares))
                    {
                        int cell = block.Cell(row, channel);
                        Window.Flag(cell, block.Weights[cell] > 0 ? CellFlag.Invalid : CellFlag.ZeroWeight);
                        profile.Clear();
                    }
                }
            }
        }
    }

    private void AddNoise(NoiseStep step, int index)
    {
        // The seed is mixed, so that a simulation with the same seed, or a second step, gets other noise.
        PulseBlock block = Window.Block;
        long seed = (long)new SeededRandom(step.Seed, index, _observation.Piece is null ? -1 : -2).NextBits();
        var (firstPulse, firstChannel) = (_observation.Piece?.FirstPulse ?? 0, _observation.Piece?.FirstChannel ?? 0);
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int row = 0; row < block.PulseCount; row++)
            {
                int cell = block.Cell(row, channel);
                var random = new SeededRandom(seed, firstPulse + block.FirstPulse + row, firstChannel + channel);
                float rms = Window.IsLive(cell) ? (float)step.Factor * MathF.Sqrt(Window.Statistics.OffPulseVariance[cell]) : 0;
                for (int stokes = 0; stokes < block.StokesCount; stokes++)
                {
                    WhiteNoise.Add(block.Profile(row, channel, stokes), rms, ref random);
                }
            }
        }
    }
}
