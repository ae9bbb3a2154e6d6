using System.Buffers.Binary;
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
    [InlineData(4, 1)]
    [InlineData(15, 3)]
    [InlineData(64, 8)]
    [InlineData(97, 9)]
    [InlineData(300, 2)]
    [InlineData(512, 19)]
    [InlineData(2048, 1)]
    public void A_gridded_sum_is_the_sum_of_profiles_turned_by_phase_ramps(int bins, int profilesInLane)
    {
        GriddedSum gridded = GriddedSum.Of(bins);
        foreach (int lanes in new[] { gridded.LaneCount, 3 })
        {
            // Lane 1 gets nothing, and the fractions reach both ends of their range.
            double[][] expected = [.. Enumerable.Range(0, lanes).Select(_ => new double[bins])];
            for (int i = 0; i < lanes * profilesInLane; i++)
            {
                int lane = i / profilesInLane;
                float fraction = (float)GriddedSum.LeastFraction + i % 17 / 16f, weight = 0.5f + i % 3;
                float[] profile = Values(bins, seed: i);
                if (lane != 1)
                {
                    float* staged = gridded.Stage(fraction, weight);
                    new Span<float>(staged + bins, StoredProfiles.Slack).Fill(float.NaN);
                    float[] wrapped = [profile[^1], .. profile, .. profile[..GriddedSum.BinsAfter]];
                    wrapped.CopyTo(new Span<float>(staged, wrapped.Length));
                    double[] turned = Fourier.Delay([.. profile.Select(value => (double)value)], -fraction);
                    expected[lane] = Vectors.Plus(expected[lane], Vectors.Centred(turned), weight);
                }

                int staging = i % profilesInLane + 1;
                if (staging == profilesInLane || staging % GriddedSum.BatchSize == 0)
                {
                    gridded.Add(lane, default);
                }
            }

            float[] sums = new float[lanes * bins];
            gridded.Take(sums, lanes, default);
            Assert.All(Enumerable.Range(0, sums.Length), i => Assert.Equal(expected[i / bins][i % bins], sums[i], 2e-5 * Math.Sqrt(profilesInLane)));
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(16)]
    [InlineData(33)]
    [InlineData(75)]
    public void Any_run_of_packed_samples_is_gathered_into_lanes_as_its_values(int bins)
    {
        CheckGather<PortableLanes>(bins);
        if (WideLanes.IsSupported)
        {
            CheckGather<WideLanes>(bins);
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
        float[] combined = new float[length];
        Rows.Combine(combined, [.. a, 7, .. b], stride: length + 1, [2, -3]);
        Assert.All(Enumerable.Range(0, length), i =>
        {
            Assert.Equal(a[i] + 2 * (b[i] - 0.5), sum[i], 1e-5);
            Assert.Equal(3 * (b[i] - 1.0), set[i], 1e-5);
            Assert.Equal(0.25 * a[i], total[i]);
            Assert.Equal(2.0 * a[i] - 3.0 * b[i], combined[i], 1e-5);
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
            float[] profiles = Values(rows * bins);
            double[] lags = [.. Enumerable.Range(0, rows).Select(row => 0.61 * bins + 0.13 * row)];
            var aligner = new LaneAligner<T>(bins);
            var spectrum = (float*)aligner.Harmonics(StoredProfiles.Of(profiles, rows, bins), lags);
            foreach (int row in new[] { 0, rows - 1 })
            {
                foreach (int k in new[] { 1, 2, bins / 3, (bins - 1) / 2 })
                {
                    Complex expected = Enumerable.Range(0, bins).Aggregate(Complex.Zero, (sum, bin) =>
                        sum + profiles[row * bins + bin] * Complex.FromPolarCoordinates(1, -2 * Math.PI * k * (bin - lags[row]) / bins));
                    var harmonic = new Complex(spectrum[2 * k * T.Count + row], spectrum[(2 * k + 1) * T.Count + row]);
                    Assert.InRange((harmonic - expected).Magnitude, 0, 2e-4 * Math.Sqrt(bins));
                }
            }

            GC.KeepAlive(aligner);
        }
    }

    private static void CheckGather<T>(int bins)
        where T : unmanaged, ILanes<T>
    {
        // The samples reach both ends of their range, and many pairs of them have the bits of a NaN.
        static short Sample(int row, int bin) => bin == 0 ? short.MinValue : bin == 1 ? short.MaxValue : (short)(row % 2 == 0 ? 9973 * (bin + row) : -1 - bin % 3);
        var packed = new PackedRows(T.Count, channelCount: 2, bins);
        for (int row = 0; row < T.Count; row++)
        {
            (packed.Steps[T.Count + row], packed.Zeros[T.Count + row]) = (0.25f * (row + 1), 3 - row);
            for (int bin = 0; bin < bins; bin++)
            {
                BinaryPrimitives.WriteInt16BigEndian(packed.Row(row)[(2 * (bins + bin))..], Sample(row, bin));
            }
        }

        var lanes = new LaneBuffer<T>(bins + 1);
        foreach (var (rows, first, count) in from rows in new[] { T.Count, 3 } from first in Enumerable.Range(0, bins) from count in new[] { 1, bins / 2, bins } select (rows, first, count))
        {
            lanes.Vectors[count] = default;
            LaneGather<T>.Run(packed.Profiles(0, rows, channel: 1), first, count, lanes.Vectors);
            for (int i = 0; i < count * rows; i++)
            {
                var (bin, row) = Math.DivRem(i, rows);
                Assert.Equal(Sample(row, (first + bin) % bins) * 0.25f * (row + 1) + 3 - row, lanes.Floats[bin * T.Count + row]);
            }

            Assert.Equal(0, lanes.Floats[count * T.Count]);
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
