using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Features;

/// <summary>Measures features with a pulse in each lane.</summary>
internal sealed unsafe class LaneFeatureMeter<T> : FeatureMeter
    where T : unmanaged, ILanes<T>
{
    /// <summary>A Gaussian's full width at half maximum: √(8 ln 2).</summary>
    private const float WidthPerSigma = 2.35482f;

    private readonly PhaseWindow _main;

    /// <summary>[bin of the main window].</summary>
    private readonly LaneBuffer<T> _window;

    private readonly GaussianPeakFitter<T> _fitter;

    /// <summary>[bin]: 1 inside a component window.</summary>
    private readonly float[] _energyMask;

    /// <summary>Its width and position stand in for those of a pulse that has no peak.</summary>
    private readonly FeatureRow _template;

    public LaneFeatureMeter(PulseWindows windows)
    {
        _main = windows.Main;
        _window = new LaneBuffer<T>(_main.Length);
        _fitter = new GaussianPeakFitter<T>(_main.Length);
        _energyMask = new float[windows.BinCount];
        foreach (int bin in windows.Components.SelectMany(component => component.Bins()))
        {
            _energyMask[bin] = 1;
        }

        var template = new FeatureRow[1];
        Measure(Array.ConvertAll(windows.Template, value => (float)value), template);
        _template = template[0];
    }

    public override void Measure(ReadOnlySpan<float> pulses, Span<FeatureRow> features)
    {
        int bins = _energyMask.Length;
        for (int first = 0; first < features.Length; first += T.Count)
        {
            int count = Math.Min(T.Count, features.Length - first);
            MeasureGroup(pulses.Slice(first * bins, count * bins), features.Slice(first, count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Lane(in T lanes, int lane) =>
        Unsafe.Add(ref Unsafe.As<T, float>(ref Unsafe.AsRef(in lanes)), lane);

    /// <summary>At most as many pulses as there are lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureGroup(ReadOnlySpan<float> pulses, Span<FeatureRow> features)
    {
        int bins = _energyMask.Length;
        fixed (float* samples = pulses)
        {
            _window.Gather(samples, features.Length, bins, _main.Start, _main.Length);
        }

        T amplitudes = ScaleWindowToOne();
        LaneGaussian<T> fit = _fitter.Fit(_window.Vectors, out T found);
        for (int lane = 0; lane < features.Length; lane++)
        {
            bool isFitted = Lane(found, lane) > 0;
            features[lane] = new FeatureRow(
                Amplitude: Lane(amplitudes, lane),
                Width: isFitted ? WidthPerSigma * Lane(fit.Sigma, lane) : _template.Width,
                Position: isFitted ? _main.Start + Lane(fit.Centre, lane) : _template.Position,
                Energy: Rows.Dot(_energyMask, pulses[(lane * bins)..]),
                isFitted);
        }
    }

    /// <summary>Divides each lane by its largest magnitude, and returns its highest sample before that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T ScaleWindowToOne()
    {
        T* window = _window.Vectors;
        int length = _main.Length;
        T highest = window[0];
        T largest = T.All(1e-30f);
        for (int bin = 0; bin < length; bin++)
        {
            highest = T.Max(highest, window[bin]);
            largest = T.Max(largest, T.Abs(window[bin]));
        }

        T scale = T.All(1) / largest;
        for (int bin = 0; bin < length; bin++)
        {
            window[bin] *= scale;
        }

        return highest;
    }
}
