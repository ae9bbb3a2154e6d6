using System.Numerics;
using MathNet.Numerics.Distributions;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Tests.Numerics;

/// <summary>Each vector kernel beside plain scalar code. The build runs these again with hardware vectors switched off.</summary>
[Trait("Category", "Kernel")]
public sealed unsafe class LaneKernelTests
{
    [Theory]
    [InlineData(8)]
    [InlineData(15)]
    [InlineData(64)]
    [InlineData(97)]
    [InlineData(300)]
    [InlineData(512)]
    [InlineData(1024)]
    [InlineData(202)]
    public void Turning_profiles_in_lanes_matches_a_direct_Fourier_sum(int bins)
    {
        CheckAligner<PortableLanes>(bins);
        if (WideLanes.IsSupported)
        {
            CheckAligner<WideLanes>(bins);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(21)]
    [InlineData(100)]
    [InlineData(128)]
    public void Lane_medians_match_a_sort(int length)
    {
        CheckMedian<PortableLanes>(length);
        if (WideLanes.IsSupported)
        {
            CheckMedian<WideLanes>(length);
        }
    }

    [Fact]
    public void Lane_functions_match_the_library()
    {
        for (float x = -6; x <= 6; x += 0.013f)
        {
            Assert.Equal(Normal.CDF(0, 1, x), PortableLanes.Sum(LaneMath.NormalDistribution(PortableLanes.All(x))) / PortableLanes.Count, 6e-5);
            Assert.Equal(1, PortableLanes.Sum(LaneMath.Exp(PortableLanes.All(-x * x / 2))) / PortableLanes.Count / Math.Exp(-x * x / 2), 1e-5);
        }
    }

    [Fact]
    public void Gram_matrix_matches_plain_sums()
    {
        const int Size = 11, Stride = 64, Columns = 37;
        float[] rows = Values(12 * Stride);
        for (int row = 0; row < 12; row++)
        {
            Array.Clear(rows, row * Stride + Columns, Stride - Columns);
        }

        double[] gram = new double[Size * Size];
        LaneGram.Add(rows, Size, Stride, Columns, gram);
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Assert.Equal(Enumerable.Range(0, Columns).Sum(k => (double)rows[i * Stride + k] * rows[j * Stride + k]), gram[i * Size + j], 1e-4);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(33)]
    [InlineData(512)]
    public void Row_arithmetic_matches_plain_loops(int length)
    {
        float[] a = Values(length), b = Values(length, 2), sum = [.. a], set = new float[length];
        double[] total = new double[length];
        Rows.Add(sum, b, 2, 0.5f);
        Rows.Set(set, b, 3, 1);
        Rows.Accumulate(total, a, 0.25);
        Assert.All(Enumerable.Range(0, length), i =>
        {
            Assert.Equal(a[i] + 2 * (b[i] - 0.5), sum[i], 1e-5);
            Assert.Equal(3 * (b[i] - 1.0), set[i], 1e-5);
            Assert.Equal(0.25 * a[i], total[i]);
        });
        Assert.Equal(a.Zip(b, (x, y) => (double)x * y).Sum(), Rows.Dot(a, b), 1e-3);
        Assert.Equal(a.Sum(x => x - 1.0), Rows.Moments(a, 1).Sum, 1e-3);
        Assert.Equal(a.Sum(x => Math.Pow(x - 1.0, 2)), Rows.Moments(a, 1).Squares, 1e-2);
        Assert.Equal(a.Max(), Rows.Max(a));
    }

    private static float[] Values(int count, int seed = 1)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (float)random.NextGaussian())];
    }

    private static void CheckAligner<T>(int bins)
        where T : unmanaged, ILanes<T>
    {
        foreach (int rows in new[] { T.Count, 3 })
        {
            float[] profiles = Values(rows * bins), turned = new float[rows * bins], weights = [.. Enumerable.Range(1, rows).Select(row => row / 4f)];
            double[] lags = [.. Enumerable.Range(0, rows).Select(row => 0.61 * bins + 0.13 * row)];
            var aligner = new LaneAligner<T>(bins);
            var spectrum = new LaneBuffer<T>(aligner.SpectrumLength);
            fixed (float* target = turned)
            {
                aligner.Add(StoredProfiles.Of(profiles, rows, bins), default, lags, weights, spectrum.Vectors, default);
                aligner.Fft.Inverse(spectrum.Vectors);
                aligner.Fft.Profiles.Scatter(target, rows, bins, bins);
            }

            foreach (int row in new[] { 0, rows - 1 })
            {
                Complex Harmonic(float[] values, int k) =>
                    Enumerable.Range(0, bins).Aggregate(Complex.Zero, (sum, bin) => sum + Complex.FromPolarCoordinates(values[row * bins + bin], -2 * Math.PI * k * bin / bins));
                Assert.All(new[] { 1, 2, bins / 3, (bins - 1) / 2 }, k => Assert.InRange(
                    (Harmonic(turned, k) - Harmonic(profiles, k) * Complex.FromPolarCoordinates(weights[row], 2 * Math.PI * k * lags[row] / bins)).Magnitude, 0, 2e-4 * Math.Sqrt(bins) * weights[row]));
            }

            GC.KeepAlive(spectrum);
        }
    }

    private static void CheckMedian<T>(int length)
        where T : unmanaged, ILanes<T>
    {
        var sorter = new LaneSorter<T>(length);
        float[] values = Values(length * T.Count), medians = new float[T.Count];
        float[] counts = [.. Enumerable.Range(0, T.Count).Select(lane => (float)Math.Max(1, length - 2 * lane))];
        for (int i = 0; i < values.Length; i++)
        {
            sorter.Values.Floats[i] = i / T.Count < counts[i % T.Count] ? values[i] : float.PositiveInfinity;
        }

        fixed (float* count = counts, median = medians)
        {
            T.Store(sorter.Median(T.Load(count)), median);
        }

        Assert.All(Enumerable.Range(0, T.Count), lane =>
            Assert.Equal(Robust.Median(Enumerable.Range(0, (int)counts[lane]).Select(i => (double)values[i * T.Count + lane])), medians[lane], 1e-6));
    }
}
