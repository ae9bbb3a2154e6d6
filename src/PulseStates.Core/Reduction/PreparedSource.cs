namespace PulseStates.Core.Reduction;

/// <summary>An observation's rows as its noise and cleaning leave them: still as stored, with flags as zero weights.</summary>
internal sealed class PreparedSource(PulseObservation observation, PulseWindows windows, RunContext context) : IPulseSource
{
    public ObservationHeader Header => observation.Header;

    public static IPulseSource Of(PulseObservation observation, RunContext context) => HasSteps(observation)
        ? new PreparedSource(observation, PulseSurvey.Locate(observation, context).Windows, context)
        : Input(observation, context);

    /// <summary>The rows before the observation's own steps: for a piece, after those of its whole.</summary>
    public static IPulseSource Input(PulseObservation observation, RunContext context) => observation.Piece is not { } piece
        ? observation.Pulses
        : new SliceSource(
            HasSteps(piece.Whole) ? new PreparedSource(piece.Whole, piece.Location.Windows, context) : Input(piece.Whole, context),
            observation.Header,
            piece.FirstPulse,
            piece.FirstChannel);

    public IPulseReader Open() => new Reader(this);

    private static bool HasSteps(PulseObservation observation) => observation.Steps.Noise.Length + observation.Steps.Cleaning.Length > 0;

    private WindowLoader NewLoader(int stokesCount) =>
        new(observation, Input(observation, context), windows, Alignment.Of(observation, context), stokesCount, context);

    private sealed class Reader(PreparedSource source) : IPulseReader
    {
        private WindowLoader? _loader;
        private int _loaded = -1;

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
                int start = pulse / window.Capacity * window.Capacity;
                if (start != _loaded)
                {
                    _loaded = -1;
                    _loader.Load(start);
                    _loaded = start;
                }

                SliceSource.CopyRow(window, pulse - window.FirstPulse, 0, block, firstRow + pulse - firstPulse);
            }
        }

        public void Dispose()
        {
            _loader?.Dispose();
            _loader = null;
            _loaded = -1;
        }
    }
}
