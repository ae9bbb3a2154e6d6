using System.Numerics;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>
/// The original MeerGuard's fourth statistic: the largest Fourier amplitude of a whole profile less the scaled
/// template.
/// </summary>
internal abstract unsafe class TemplateResidual
{
    public static TemplateResidual Of(CleaningWindow window) =>
        WideLanes.IsSupported ? new InLanes<WideLanes>(window) : new InLanes<PortableLanes>(window);

    /// <summary>[cell].</summary>
    public abstract float[] Measure();

    /// <summary>The template's harmonics, scaled so that those above DC have a norm of 1.</summary>
    private static Complex[] UnitHarmonics(CleaningWindow window)
    {
        Complex[] harmonics = Fourier.Forward(window.Windows?.Template ?? new double[window.Block.BinCount]);
        double norm = Math.Sqrt(harmonics.Skip(1).Sum(harmonic => harmonic.Magnitude * harmonic.Magnitude));
        return Array.ConvertAll(harmonics, harmonic => norm > 0 ? harmonic / norm : 0);
    }

    private sealed class InLanes<T>(CleaningWindow window) : TemplateResidual
        where T : unmanaged, ILanes<T>
    {
        private readonly LaneAligner<T> _aligner = new(window.Block.BinCount);
        private readonly Complex[] _template = UnitHarmonics(window);
        private readonly float[] _peaks = new float[window.Lags.Length];

        public override float[] Measure()
        {
            PulseBlock block = window.Block;
            for (int channel = 0; channel < block.ChannelCount; channel++)
            {
                for (int row = 0; row < block.PulseCount; row += T.Count)
                {
                    int cell = block.Cell(row, channel), rows = Math.Min(T.Count, block.PulseCount - row);
                    T* spectrum = _aligner.Harmonics(block.Stored(row, rows, channel), window.Lags.AsSpan(cell, rows));
                    LaneMath.Spill(LargestResidual(spectrum), _peaks.AsSpan(cell, rows));
                }
            }

            return _peaks;
        }

        private T LargestResidual(T* spectrum)
        {
            T scale = default, power = default;
            for (int k = 1; k < _template.Length; k++)
            {
                T re = T.All((float)_template[k].Real), im = T.All((float)_template[k].Imaginary);
                scale += spectrum[2 * k] * re + spectrum[2 * k + 1] * im;
            }

            for (int k = 1; k < _template.Length; k++)
            {
                T re = spectrum[2 * k] - scale * T.All((float)_template[k].Real);
                T im = spectrum[2 * k + 1] - scale * T.All((float)_template[k].Imaginary);
                power = T.Max(power, re * re + im * im);
            }

            return T.Sqrt(power);
        }
    }
}
