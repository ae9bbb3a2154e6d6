using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>Sums a sub-band in the Fourier domain, with rows in the lanes: one transform for each cell, and one back for the sum.</summary>
internal sealed unsafe class LaneStripSummer<T>(CleaningWindow window) : StripSummer(window)
    where T : unmanaged, ILanes<T>
{
    private LaneAligner<T>? _aligner;
    private LaneBuffer<T>? _spectrum;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void SumByPhaseRamps(int firstRow, Range channels, StripSums target, int subband, int stokes)
    {
        PulseBlock block = Window.Block;
        _aligner ??= new LaneAligner<T>(block.BinCount);
        _spectrum ??= new LaneBuffer<T>(_aligner.SpectrumLength);
        fixed (float* samples = block.StokesSamples(stokes))
        {
            for (int row = firstRow; row < block.PulseCount; row += T.Count)
            {
                int rows = Math.Min(T.Count, block.PulseCount - row);
                _spectrum.Clear();
                for (int channel = channels.Start.Value; channel < channels.End.Value; channel++)
                {
                    int cell = block.Cell(row, channel);
                    ReadOnlySpan<float> weights = Weights.AsSpan(cell, rows);
                    if (weights.ContainsAnyExcept(0))
                    {
                        float* profiles = samples + (long)cell * block.BinCount;
                        _aligner.Add(profiles, Window.Lags.AsSpan(cell, rows), weights, _spectrum.Vectors, profiles + (long)block.Capacity * block.BinCount);
                    }
                }

                _aligner.Fft.Inverse(_spectrum.Vectors);
                fixed (float* sums = target.Sum(target.PulseCount + row - firstRow, subband, stokes))
                {
                    _aligner.Fft.Profiles.Scatter(sums, rows, target.RowLength, block.BinCount);
                }
            }
        }
    }
}
