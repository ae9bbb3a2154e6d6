using PulseStates.Core.Numerics;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Reads one cleaning window at a time for one worker: decodes it, measures it, adds noise and flags it.
/// </summary>
internal sealed class WindowLoader : IDisposable
{
    private const long MostBlockBytes = 128 << 20;

    /// <summary>A shortened window is a multiple of this many rows, which fill the widest vector.</summary>
    private const int RowStep = 16;

    private readonly PulseObservation _observation;
    private readonly Alignment _alignment;
    private readonly IPulseReader _reader;
    private readonly CleanerChain _cleaners;

    /// <param name="windows">Null before the pulse has been found.</param>
    public WindowLoader(
        PulseObservation observation, PulseWindows? windows, Alignment alignment, int stokesCount, RunContext context)
    {
        _observation = observation;
        _alignment = alignment;
        var block = new PulseBlock(Length(observation), observation.ChannelCount, observation.BinCount, stokesCount)
        {
            TakesPackedRows = !observation.Steps.ChangesSamples,
        };
        Window = new CleaningWindow(observation, block, windows, context);
        int firstFlag = FlagNames(observation).Length - observation.Steps.Cleaning.Length;
        _cleaners = new CleanerChain(observation.Steps.Cleaning, Window, (byte)firstFlag);
        _reader = PreparedSource.Input(observation, context).Open();
    }

    public CleaningWindow Window { get; }

    /// <summary>Rows in a window: as asked, or fewer if so many would not fit in memory.</summary>
    public static int Length(PulseObservation observation)
    {
        long fitting = Math.Max(1, MostBlockBytes / RowBytes(observation));
        if (fitting >= RowStep)
        {
            fitting -= fitting % RowStep;
        }

        int asked = Math.Min(observation.Steps.CleaningWindow, observation.PulseCount);
        return (int)Math.Min(asked, fitting);
    }

    /// <summary>Of total intensity.</summary>
    public static long RowBytes(PulseObservation observation) =>
        (long)observation.ChannelCount * observation.BinCount * sizeof(float);

    /// <summary>
    /// The window that holds a row. Windows count from row 0, and anew from the end of a piece's own rows.
    /// </summary>
    public static RowRange WindowAt(PulseObservation observation, int row, int length)
    {
        int count = observation.PulseCount;
        int origin = row < count ? 0 : count;
        int first = row - Circular.Index(row - origin, length);
        long end = Math.Min((long)first + length, row < count ? count : int.MaxValue);
        return new RowRange(first, (int)end).Within(RowRange.Around(observation));
    }

    /// <summary>The name of each <see cref="CellFlag"/> value. A piece keeps the flags of its whole.</summary>
    public static string[] FlagNames(PulseObservation observation)
    {
        string[] earlier = observation.Piece is { } piece ? FlagNames(piece.Whole) : ["", "ZeroWeight", "Invalid"];
        return [.. earlier, .. observation.Steps.Cleaning.Select(step => step.Name)];
    }

    /// <summary>Fills the block with these rows, and perhaps with others about them.</summary>
    public void Load(RowRange rows)
    {
        PulseBlock block = Window.Block;
        RowRange judged = RowsToJudge(rows);
        block.Load(_reader, judged.First, judged.Count);
        _alignment.SetLags(block, Window.Windows?.Turn ?? 0, Window.Lags);
        ScreenPolarization();
        Window.Statistics.Measure();
        for (int i = 0; i < _observation.Steps.Noise.Length; i++)
        {
            AddNoise(_observation.Steps.Noise[i], i);
            Window.Statistics.Measure();
        }

        _cleaners.Clean();
    }

    public void Dispose()
    {
        _reader.Dispose();
        Window.Block.Recycle();
    }

    /// <summary>Cleaners judge a short window together with the rows before it.</summary>
    private RowRange RowsToJudge(RowRange rows)
    {
        int length = Window.Block.Capacity;
        if (_observation.Steps.Cleaning.Length == 0 || rows.Count >= length / 2)
        {
            return rows;
        }

        int first = Math.Max(rows.End - length, RowRange.Around(_observation).First);
        return new RowRange(first, first + length);
    }

    /// <summary>
    /// A weight of 0 does not cancel a NaN, so Q, U or V that is not finite is cleared, and its cell left out.
    /// </summary>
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

    /// <summary>Each Stokes parameter gets noise of its own, of the same rms.</summary>
    private void AddNoise(NoiseStep step, int index)
    {
        // The seed is mixed, so that a simulation with the same seed, or a second step, gets other noise.
        PulseBlock block = Window.Block;
        ObservationPiece? piece = _observation.Piece;
        long seed = (long)new SeededRandom(step.Seed, index, piece is null ? -1 : -2).NextBits();
        int firstPulse = (piece?.FirstPulse ?? 0) + block.FirstPulse;
        int firstChannel = piece?.FirstChannel ?? 0;
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int row = 0; row < block.PulseCount; row++)
            {
                int cell = block.Cell(row, channel);
                var random = new SeededRandom(seed, firstPulse + row, firstChannel + channel);
                float ownRms = MathF.Sqrt(Window.Statistics.OffPulseVariance[cell]);
                float rms = Window.IsLive(cell) ? (float)step.Factor * ownRms : 0;
                for (int stokes = 0; stokes < block.StokesCount; stokes++)
                {
                    WhiteNoise.Add(block.Profile(row, channel, stokes), rms, ref random);
                }
            }
        }
    }
}
