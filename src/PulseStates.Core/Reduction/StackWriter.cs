namespace PulseStates.Core.Reduction;

/// <summary>Keeps the band-averaged pulses of a pass, plain and normalized.</summary>
internal sealed class StackWriter
{
    /// <summary>A stack that would take the managed heap past this goes to a temporary file.</summary>
    private const long MemoryBudget = 700 << 20;

    /// <summary>
    /// With so many channels a stack is small beside what was read, so its file costs next to nothing.
    /// </summary>
    private const int ManyChannels = 4;

    /// <summary>So large a stack stays in memory even then.</summary>
    private const long SmallStack = 32 << 20;

    private readonly int _binCount;
    private readonly bool _isNormalized;
    private readonly RowStore _plain;

    /// <summary>Null with one sub-band, where a normalized pulse is a multiple of the plain one.</summary>
    private readonly RowStore? _normalized;

    /// <summary>[pulse], as in <see cref="PulseBatch"/>.</summary>
    private readonly float[] _weights, _plainVariances, _normalizedVariances, _scales;

    public StackWriter(PulsePass pass, RunContext context)
    {
        int count = pass.Observation.PulseCount;
        _binCount = pass.Observation.BinCount;
        _isNormalized = pass.Cells is not null;
        string what = Invariant($"the weights of {count} pulses");
        MemoryLimit.Require(4.0 * count * sizeof(float), what, pass.Observation.Label, Requirements.CutItUp);
        _weights = new float[count];
        _plainVariances = new float[count];
        _normalizedVariances = new float[count];
        _scales = new float[count];
        _plain = NewStore(pass.Observation, context);
        _normalized = pass.Cells?.SubbandCount > 1 ? NewStore(pass.Observation, context) : null;
    }

    public void Add(PulseBatch batch)
    {
        int first = batch.FirstPulse, count = batch.PulseCount;
        _plain.Write(first, batch.Plain.AsSpan(0, count * _binCount));
        _normalized?.Write(first, batch.Normalized.AsSpan(0, count * _binCount));
        Array.Copy(batch.Weights, 0, _weights, first, count);
        Array.Copy(batch.Scales, 0, _scales, first, count);
        Array.Copy(batch.PlainVariances, 0, _plainVariances, first, count);
        Array.Copy(batch.NormalizedVariances, 0, _normalizedVariances, first, count);
    }

    /// <summary>They are one and the same if there is no normalization.</summary>
    public (PulseStack Plain, PulseStack Normalized) Stacks()
    {
        var plain = new PulseStack(_plain, _binCount, _weights, _plainVariances);
        if (!_isNormalized)
        {
            return (plain, plain);
        }

        float[]? scales = _normalized is null ? _scales : null;
        return (plain, new PulseStack(_normalized ?? _plain, _binCount, _weights, _normalizedVariances, scales));
    }

    /// <summary>Frees the stacks of a pass that failed.</summary>
    public void Discard()
    {
        _plain.Dispose();
        _normalized?.Dispose();
    }

    private static RowStore NewStore(PulseObservation observation, RunContext context)
    {
        long bytes = (long)observation.PulseCount * observation.BinCount * sizeof(float);
        bool prefersMemory = bytes <= SmallStack || observation.ChannelCount < ManyChannels;
        if (!prefersMemory || !FitsInMemory(bytes))
        {
            string folder = Path.GetTempPath();
            context.Verbose(Invariant($"Keeping {bytes >> 20} MB of pulses in a temporary file in {folder}."));
            try
            {
                return new RowStore(observation.PulseCount, observation.BinCount, inMemory: false);
            }
            catch (PulseStatesException) when (FitsInMemory(bytes))
            {
                context.Verbose("That folder takes no file, so they stay in memory.");
            }
        }

        return new RowStore(observation.PulseCount, observation.BinCount, inMemory: true);
    }

    private static bool FitsInMemory(long bytes)
    {
        if (bytes < MemoryBudget / 64 || GC.GetTotalMemory(forceFullCollection: false) + bytes < MemoryBudget)
        {
            return true;
        }

        // An earlier observation's stacks may be garbage that has not been collected yet.
        return bytes < MemoryBudget && GC.GetTotalMemory(forceFullCollection: true) + bytes < MemoryBudget;
    }
}
