using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>Measures a window's cells in one visit to each, with consecutive rows of a channel in the lanes.</summary>
internal sealed unsafe class LaneStatistics<T> : ProfileStatistics
    where T : unmanaged, ILanes<T>
{
    private readonly CleaningWindow _window;
    private readonly bool _forCleaners;
    private readonly int _length, _padded;
    private readonly LaneFft<T> _fft;

    public LaneStatistics(CleaningWindow window, bool forCleaners)
        : base(window.Block, forCleaners)
    {
        (_window, _forCleaners, _length) = (window, forCleaners, window.OffPulseLength);
        _padded = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, _length));
        _fft = new LaneFft<T>(_padded);
    }

    public override void Measure()
    {
        PulseBlock block = _window.Block;
        Array.Clear(UndispersedSum);
        fixed (float* samples = block.Samples)
        {
            for (int row = 0; row < block.PulseCount; row += T.Count)
            {
                int rows = Math.Min(T.Count, block.PulseCount - row);
                for (int channel = 0; channel < block.ChannelCount; channel++)
                {
                    int cell = block.Cell(row, channel);
                    for (int lane = 0; lane < rows; lane++)
                    {
                        Screen(cell + lane, block.Profile(row + lane, channel));
                    }

                    Gather(samples + (long)cell * block.BinCount, cell, rows);
                    MeasureOffPulse(cell, rows);
                    for (int lane = 0; _forCleaners && lane < rows; lane++)
                    {
                        AddUndispersed(row + lane, channel);
                    }
                }
            }
        }
    }

    private static void Keep(T values, float[] target, int cell, int rows)
    {
        float* lanes = stackalloc float[T.Count];
        T.Store(values, lanes);
        new Span<float>(lanes, rows).CopyTo(target.AsSpan(cell));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Screen(int cell, Span<float> profile)
    {
        var (sum, squares) = Rows.Moments(profile, profile[0]);
        float weight = _window.Block.Weights[cell];
        Mean[cell] = profile[0] + sum / profile.Length;
        if (!(weight > 0 && float.IsFinite(weight)))
        {
            _window.Flag(cell, CellFlag.ZeroWeight);
        }
        else if (!(squares > 0 && float.IsFinite(squares)))
        {
            _window.Flag(cell, CellFlag.Invalid);
        }

        // A weight of 0 does not cancel a NaN.
        if (!float.IsFinite(squares))
        {
            profile.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(float* profiles, int cell, int rows)
    {
        int bins = _window.Block.BinCount, start = _window.OffPulseStart(cell);
        _fft.Profiles.Gather(profiles, rows, bins, start, _length);
        float* lanes = _fft.Profiles.Floats;
        for (int lane = 1; lane < rows; lane++)
        {
            if (_window.Lags[cell + lane] != _window.Lags[cell] && _window.OffPulseStart(cell + lane) is var own && own != start)
            {
                for (int i = 0; i < _length; i++)
                {
                    lanes[i * T.Count + lane] = profiles[lane * bins + (own + i) % bins];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureOffPulse(int cell, int rows)
    {
        // Sums are taken about the first sample, since a baseline can be a million times the noise.
        T* values = _fft.Profiles.Vectors;
        int half = _length / 2;
        T first = values[0], early = default, late = default, lowest = first, highest = first;
        for (int i = 0; i < half; i++)
        {
            T a = values[i], b = values[half + i];
            (early, late) = (early + (a - first), late + (b - first));
            (lowest, highest) = (T.Min(lowest, T.Min(a, b)), T.Max(highest, T.Max(a, b)));
        }

        T last = values[_length - 1], rise = (early + late + (_length % 2 == 1 ? last - first : default)) / T.All(_length);
        T mean = first + rise, squares = default;
        for (int i = 0; i < _length; i++)
        {
            T gap = values[i] - mean;
            values[i] = gap;
            squares = T.MultiplyAdd(gap, gap, squares);
        }

        Keep(mean, OffPulseMean, cell, rows);
        Keep(squares / T.All(_length), OffPulseVariance, cell, rows);
        if (_forCleaners)
        {
            Keep(T.Max(highest, last) - T.Min(lowest, last), OffPulseRange, cell, rows);
            Keep(early / T.All(Math.Max(1, half)) - rise, OffPulseTilt, cell, rows);
            new Span<T>(values + _length, _padded - _length).Clear();
            Keep(Ripple(), OffPulseRipple, cell, rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Ripple()
    {
        _fft.Forward();
        T power = default;
        for (T* harmonic = _fft.Spectrum.Vectors, end = harmonic + 2 * _fft.HarmonicCount; harmonic < end; harmonic += 2)
        {
            power = T.Max(power, T.MultiplyAdd(harmonic[0], harmonic[0], harmonic[1] * harmonic[1]));
        }

        return T.Sqrt(power);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUndispersed(int row, int channel)
    {
        PulseBlock block = _window.Block;
        int cell = block.Cell(row, channel);
        InverseNoise[cell] = block.Flags[cell] is CellFlag.ZeroWeight or CellFlag.Invalid || !(OffPulseVariance[cell] > 0)
            ? 0
            : 1 / MathF.Sqrt(OffPulseVariance[cell]);
        Span<float> sum = UndispersedSum.AsSpan(row * block.BinCount, block.BinCount);
        Rows.AddTurned(sum, block.Profile(row, channel), _window.UndispersedLags[channel], InverseNoise[cell], OffPulseMean[cell]);
    }
}
