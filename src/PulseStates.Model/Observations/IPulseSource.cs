namespace PulseStates;

/// <summary>Rows that can be read in any order. A source is immutable and holds no file open.</summary>
internal interface IPulseSource
{
    ObservationHeader Header { get; }

    /// <summary>Opens a reader for one thread. Several may be open at once.</summary>
    IPulseReader Open();
}

/// <summary>One thread's file handles and scratch space.</summary>
internal interface IPulseReader : IDisposable
{
    /// <summary>
    /// Writes samples, weights, frequencies and timing of the source's rows from <paramref name="firstPulse"/> into
    /// the block's rows from <paramref name="firstRow"/>. A row's values never depend on which rows were read before.
    /// A block may have four Stokes parameters only if the header has polarization.
    /// </summary>
    void Read(int firstPulse, int count, PulseBlock block, int firstRow);
}
