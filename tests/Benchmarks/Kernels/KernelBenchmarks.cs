using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using FftFlat;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;
using PulseStates.Core.Features;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.Profiles;

namespace PulseStates.Benchmarks;

/// <summary>Each hand-written kernel beside the library that it replaces, on 16 profiles of 512 bins.</summary>
[CategoriesColumn]
public unsafe class KernelBenchmarks
{
    private const int Profiles = 16, Bins = 512, Series = 128;

    private readonly float[] _pulses = new float[Profiles * Bins], _decoded = new float[Bins], _series = new float[Series];
    private readonly short[] _stored = new short[Profiles * Bins], _swapped = new short[Bins];
    private readonly double[] _scratch = new double[Bins + 2], _bins = [.. Enumerable.Range(224, 65).Select(bin => (double)bin)];
    private readonly double[] _gram = new double[Profiles * Profiles];
    private readonly RealFourierTransform _library = new(Bins);
    private readonly FeatureRow[] _features = new FeatureRow[Profiles];
    private readonly FeatureMeter _meter;
    private readonly Matrix<float> _matrix;
    private readonly Action _transform, _medians;

    public KernelBenchmarks()
    {
        double[] shape = [.. Enumerable.Range(0, Bins).Select(bin => 10 * Math.Exp(-Math.Pow(bin - 256, 2) / 32))];
        TensorPrimitives.ConvertTruncating<double, float>([.. Enumerable.Repeat(shape, Profiles).SelectMany(profile => profile)], _pulses);
        var random = new SeededRandom(1);
        WhiteNoise.Add(_pulses, 1, ref random);
        _meter = FeatureMeter.Of(WindowFinder.Find(shape));
        _matrix = Matrix<float>.Build.DenseOfRowMajor(Profiles, Bins, _pulses);
        (_transform, _medians) = WideLanes.IsSupported ? InLanes<WideLanes>() : InLanes<PortableLanes>();
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Decode")]
    public void TensorPrimitivesDecode()
    {
        for (int at = 0; at < _stored.Length; at += Bins)
        {
            BinaryPrimitives.ReverseEndianness(_stored.AsSpan(at, Bins), _swapped);
            TensorPrimitives.ConvertTruncating<short, float>(_swapped, _decoded);
            TensorPrimitives.Multiply(_decoded, 2, _decoded);
            TensorPrimitives.Add(_decoded, 3, _decoded);
        }
    }

    [Benchmark]
    [BenchmarkCategory("Decode")]
    public void OnePassDecode()
    {
        for (int at = 0; at < _stored.Length; at += Bins)
        {
            Int16Samples.Decode(MemoryMarshal.AsBytes(_stored.AsSpan(at, Bins)), 2, 3, _decoded, add: false);
        }
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("FFT")]
    public void FftFlatTransform()
    {
        for (int at = 0; at < _pulses.Length; at += Bins)
        {
            TensorPrimitives.ConvertTruncating<float, double>(_pulses.AsSpan(at, Bins), _scratch);
            _library.Forward(_scratch);
        }
    }

    [Benchmark]
    [BenchmarkCategory("FFT")]
    public void LaneTransform() => _transform();

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Median")]
    public void MathNetMedians()
    {
        for (int at = 0; at < _pulses.Length; at += Bins)
        {
            Array.Copy(_pulses, at, _series, 0, Series);
            ArrayStatistics.MedianInplace(_series);
        }
    }

    [Benchmark]
    [BenchmarkCategory("Median")]
    public void LaneMedians() => _medians();

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Gaussian fit")]
    public void MathNetFits()
    {
        for (int at = 0; at < _pulses.Length; at += Bins)
        {
            IObjectiveModel model = ObjectiveFunction.NonlinearModel(
                (p, bin) => p[0] * Math.Exp(-0.5 * Math.Pow((bin - p[1]) / p[2], 2)),
                Vector<double>.Build.Dense(_bins),
                Vector<double>.Build.Dense(_bins.Length, i => _pulses[at + 224 + i]));
            new LevenbergMarquardtMinimizer(maximumIterations: 14).FindMinimum(model, [8, 255, 3]);
        }
    }

    [Benchmark]
    [BenchmarkCategory("Gaussian fit")]
    public void LaneFits() => _meter.Measure(_pulses, _features);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Covariance")]
    public object MathNetProducts() => _matrix.TransposeAndMultiply(_matrix);

    [Benchmark]
    [BenchmarkCategory("Covariance")]
    public void LaneProducts() => LaneGram.Add(_pulses, Profiles, Bins, Bins, _gram);

    private (Action Transform, Action Medians) InLanes<T>()
        where T : unmanaged, ILanes<T>
    {
        var (fft, sorter) = (new LaneFft<T>(Bins), new LaneSorter<T>(Series));
        void Each(LaneBuffer<T> target, int count, Action kernel)
        {
            fixed (float* pulses = _pulses)
            {
                for (int first = 0; first < Profiles; first += T.Count)
                {
                    target.Gather(pulses + first * Bins, T.Count, Bins, 0, count);
                    kernel();
                }
            }
        }

        return (() => Each(fft.Profiles, Bins, () => fft.Forward(default)), () => Each(sorter.Values, Series, () => sorter.Median(T.All(Series))));
    }
}
