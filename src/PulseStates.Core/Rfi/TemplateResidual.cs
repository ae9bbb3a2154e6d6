using System.Numerics;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>The original MeerGuard's fourth statistic: the largest Fourier amplitude of a whole profile less the scaled template.</summary>
internal sealed unsafe class TemplateResidual<T>(CleaningWindow window)
    where T : unmanaged, ILanes<T>
{
    private readonly LaneAligner<T> _aligner = new(window.Block.BinCount);
    private readonly Complex[] _template = Fourier.Forward(window.Windows?.Template ?? new double[window.Block.BinCount]);
    private readonly LaneBuffer<T> _spectrum = new(window.Block.BinCount + 2);
    private readonly float[] _peaks = new float[window.Lags.Length];

    /// <summary>[cell].</summary>
    public float[] Measure()
    {
        PulseBlock block = window.Block;
        double norm = Math.Sqrt(_template.Skip(1).Sum(harmonic => harmonic.Magnitude * harmonic.Magnitude));
        Complex[] unit = Array.ConvertAll(_template, harmonic => norm > 0 ? harmonic / norm : 0);
        float[] ones = [.. Enumerable.Repeat(1f, T.Count)];
        float* lanes = stackalloc float[T.Count];
        fixed (float* samples = block.Samples)
        {
            for (int channel = 0; channel < block.ChannelCount; channel++)
            {
                for (int row = 0; row < block.PulseCount; row += T.Count)
                {
                    int cell = block.Cell(row, channel), rows = Math.Min(T.Count, block.PulseCount - row);
                    _spectrum.Clear();
                    _aligner.Add(samples + (long)cell * block.BinCount, window.Lags.AsSpan(cell, rows), ones, _spectrum.Vectors);
                    T.Store(Peak(unit), lanes);
                    new Span<float>(lanes, rows).CopyTo(_peaks.AsSpan(cell));
                }
            }
        }

        return _peaks;
    }

    private T Peak(Complex[] unit)
    {
        T* spectrum = _spectrum.Vectors;
        T scale = default, power = default;
        for (int k = 1; k < unit.Length; k++)
        {
            scale += spectrum[2 * k] * T.All((float)unit[k].Real) + spectrum[2 * k + 1] * T.All((float)unit[k].Imaginary);
        }

        for (int k = 1; k < unit.Length; k++)
        {
            T re = spectrum[2 * k] - scale * T.All((float)unit[k].Real), im = spectrum[2 * k + 1] - scale * T.All((float)unit[k].Imaginary);
            power = T.Max(power, re * re + im * im);
        }

        return T.Sqrt(power);
    }
}
