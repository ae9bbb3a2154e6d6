using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>
/// The power that the pulsar emits, rotation after rotation, as a delayed channel sees it. One thread's.
/// </summary>
/// <remarks>
/// A rotation is drawn at a few fractions of a bin and channels are interpolated between those copies, so that it is
/// drawn 8 times and not once for each of 512 channels.
/// </remarks>
internal sealed class PulseTrain
{
    private const int StepsPerBin = 8;
    private const int MostKeptRotations = 64;

    private readonly SimulationOptions _options;
    private readonly SimulatedPulsar _pulsar;
    private readonly bool _isPolarizedPower;

    /// <summary>The rotations last used, each at its index modulo their count.</summary>
    private readonly Rotation[] _kept;

    /// <param name="sweep">Turns between the band's edges.</param>
    /// <param name="isPolarizedPower">Whether it is the signed polarized power, and not the total.</param>
    public PulseTrain(SimulationOptions options, SimulatedPulsar pulsar, double sweep, bool isPolarizedPower)
    {
        _options = options;
        _pulsar = pulsar;
        _isPolarizedPower = isPolarizedPower;
        int keptCount = (int)Math.Min(sweep + 3, MostKeptRotations);
        _kept = [.. Enumerable.Range(0, keptCount).Select(_ => new Rotation(options.BinCount))];
    }

    /// <summary>Adds what a row holds in a channel that is late by <paramref name="delay"/> turns.</summary>
    public void Add(Span<float> profile, int row, double delay, float gain)
    {
        double steps = StepsPerBin * profile.Length * delay;
        long step = (long)Math.Floor(steps);
        float beyond = (float)(steps - step);
        AddAtStep(profile, row, step, (1 - beyond) * gain);
        AddAtStep(profile, row, step + 1, beyond * gain);
    }

    private static int Modulo(long value, int count) => (int)((value % count + count) % count);

    private void AddAtStep(Span<float> profile, int row, long step, float scale)
    {
        if (scale == 0)
        {
            return;
        }

        int fraction = Modulo(step, StepsPerBin);
        long binDelay = (step - fraction) / StepsPerBin;

        // Bin 0 of the row holds bin `start` of one rotation. After that rotation's end, a streamed row goes on into
        // the next, and an aligned row wraps round to the start of the same.
        int start = Modulo(-binDelay, profile.Length);
        bool isStreamed = _options.RowLayout == RowLayout.Streamed;
        long first = isStreamed ? row + (-binDelay - start) / profile.Length : row;
        long second = isStreamed ? first + 1 : row;
        Rows.Add(profile, Copy(first, fraction)[start..], scale);
        Rows.Add(profile[(profile.Length - start)..], Copy(second, fraction)[..start], scale);
    }

    /// <summary>[bin]: a rotation, late by the shift and by <paramref name="fraction"/> steps.</summary>
    private Span<float> Copy(long index, int fraction)
    {
        Rotation rotation = Emitted(index);
        int binCount = _options.BinCount;
        Span<float> copy = rotation.Copies.AsSpan(fraction * binCount, binCount);
        if (!rotation.IsDrawn[fraction])
        {
            double late = Gaussian.TurnBins * (_options.ShiftInTurns + (double)fraction / StepsPerBin / binCount);
            copy.Clear();
            foreach (Gaussian gaussian in rotation.Subpulses)
            {
                new Gaussian(gaussian.Height / _pulsar.Peak, gaussian.Centre + late, gaussian.Width).AddTo(copy);
            }

            rotation.IsDrawn[fraction] = true;
        }

        return copy;
    }

    private Rotation Emitted(long index)
    {
        Rotation rotation = _kept[Modulo(index, _kept.Length)];
        if (rotation.Index != index)
        {
            rotation.Index = index;
            Array.Clear(rotation.IsDrawn);
            _pulsar.Emission.Emit(_options.Seed, index, rotation.Subpulses);
            if (_isPolarizedPower)
            {
                Polarize(rotation.Subpulses, index);
            }
        }

        return rotation;
    }

    private void Polarize(List<Gaussian> subpulses, long index)
    {
        var random = new SeededRandom(_options.Seed, index, RandomStreams.PolarizationModes);
        for (int i = 0; i < subpulses.Count; i++)
        {
            subpulses[i] = subpulses[i] with { Height = subpulses[i].Height * Beam.DrawDegree(ref random) };
        }
    }

    private sealed class Rotation(int binCount)
    {
        public long Index { get; set; } = long.MinValue;

        public List<Gaussian> Subpulses { get; } = [];

        /// <summary>[fraction, bin].</summary>
        public float[] Copies { get; } = new float[StepsPerBin * binCount];

        /// <summary>[fraction].</summary>
        public bool[] IsDrawn { get; } = new bool[StepsPerBin];
    }
}
