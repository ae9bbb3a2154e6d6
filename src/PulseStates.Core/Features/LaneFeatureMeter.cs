using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Features;

/// <summary>Measures features with a pulse in each lane.</summary>
internal sealed unsafe class LaneFeatureMeter<T> : FeatureMeter
    where T : unmanaged, ILanes<T>
{
    private const float WidthPerSigma = 2.35482f;

    private readonly PhaseWindow _main;
    private readonly LaneBuffer<T> _window;
    private readonly GaussianPeakFitter<T> _fitter;

    /// <summary>[bin]: 1 inside a component window.</summary>
    private readonly float[] _energyMask;

    /// <summary>Its width and position stand in for those of a pulse that has no peak.</summary>
    private readonly FeatureRow _template;

    public LaneFeatureMeter(PulseWindows windows)
    {
        _main = windows.Main;
        (_window, _fitter) = (new LaneBuffer<T>(_main.Length), new GaussianPeakFitter<T>(_main.Length));
        _energyMask = [.. Enumerable.Range(0, windows.BinCount).Select(bin => windows.Components.Any(window => window.Contains(bin)) ? 1f : 0)];
        Span<FeatureRow> template = new FeatureRow[1];
        Measure(Array.ConvertAll(windows.Template, value => (float)value), template);
        _template = template[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Measure(ReadOnlySpan<float> pulses, Span<FeatureRow> features)
    {
        int bins = _energyMask.Length;
        T* window = _window.Vectors, results = stackalloc T[4];
        float* lanes = (float*)results;
        fixed (float* samples = pulses[..(features.Length * bins)])
        {
            for (int first = 0; first < features.Length; first += T.Count)
            {
                int rows = Math.Min(T.Count, features.Length - first);
                _window.Gather(samples + (long)first * bins, rows, bins, _main.Start, _main.Length);
                T highest = window[0], largest = T.All(1e-30f);
                for (int bin = 0; bin < _main.Length; bin++)
                {
                    (highest, largest) = (T.Max(highest, window[bin]), T.Max(largest, T.Abs(window[bin])));
                }

                T scale = T.All(1) / largest;
                for (int bin = 0; bin < _main.Length; bin++)
                {
                    window[bin] *= scale;
                }

                (results[0], results[1], results[2]) = _fitter.Fit(window);
                results[3] = highest;
                for (int lane = 0; lane < rows; lane++)
                {
                    float amplitude = lanes[3 * T.Count + lane], energy = Rows.Dot(_energyMask, pulses[((first + lane) * bins)..]);
                    features[first + lane] = lanes[2 * T.Count + lane] > 0
                        ? new FeatureRow(amplitude, WidthPerSigma * lanes[T.Count + lane], _main.Start + lanes[lane], energy, IsFitted: true)
                        : _template with { Amplitude = amplitude, Energy = energy, IsFitted = false };
                }
            }
        }
    }
}
