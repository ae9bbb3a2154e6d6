namespace PulseStates.Core.Reduction;

/// <summary>
/// An observation's rows as its noise and cleaning leave them: still as stored, with flags as zero weights.
/// </summary>
internal sealed class PreparedSource(PulseObservation observation, PulseWindows windows, RunContext context)
    : IPulseSource
{
    public ObservationHeader Header => observation.Header;

    public static IPulseSource Of(PulseObservation observation, RunContext context) => HasSteps(observation)
        ? new PreparedSource(observation, PulseSurvey.Locate(observation, context).Windows, context)
        : Input(observation, context);

    /// <summary>The rows before the observation's own steps: for a piece, after those of its whole.</summary>
    public static IPulseSource Input(PulseObservation observation, RunContext context)
    {
        if (observation.Piece is not { } piece)
        {
            return observation.Pulses;
        }

        IPulseSource whole = HasSteps(piece.Whole)
            ? new PreparedSource(piece.Whole, piece.Location.Windows, context)
            : Input(piece.Whole, context);
        return new SliceSource(whole, observation.Header, piece.FirstPulse, piece.FirstChannel);
    }

    public IPulseReader Open() => new Reader(this);

    private static bool HasSteps(PulseObservation observation) =>
        observation.Steps.Noise.Length + observation.Steps.Cleaning.Length > 0;

    private WindowLoader NewLoader(int stokesCount) =>
        new(observation, windows, Alignment.Of(observation, context), stokesCount, context);

    private RowRange WindowAt(int row) => WindowLoader.WindowAt(observation, row, WindowLoader.Length(observation));

    private sealed class Reader(PreparedSource source) : IPulseReader
    {
        private WindowLoader? _loader;
        private RowRange _loaded;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            if (_loader is null || _loader.Window.Block.StokesCount < block.StokesCount)
            {
                Dispose();
                _loader = source.NewLoader(block.StokesCount);
            }

            PulseBlock window = _loader.Window.Block;
            for (int pulse = firstPulse; pulse < firstPulse + count; pulse++)
            {
                if (!_loaded.Contains(pulse))
                {
                    // If loading fails, the block holds nothing.
                    _loaded = default;
                    _loader.Load(source.WindowAt(pulse));
                    _loaded = source.WindowAt(pulse);
                }

                window.CopyRow(pulse - window.FirstPulse, 0, block, firstRow + pulse - firstPulse);
            }
        }

        public void Dispose()
        {
            _loader?.Dispose();
            _loader = null;
            _loaded = default;
        }
    }
}
