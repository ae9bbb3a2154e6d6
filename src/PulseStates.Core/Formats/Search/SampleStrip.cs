using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Formats.Search;

/// <summary>
/// Some neighboring channels of a tile, few enough for the processor's cache. It is filled with samples x, and then
/// holds each channel's integral S(t) = ∫₀ᵗ (x − level) dt, with t in samples. The mean of x between any two times
/// a and b is then level + (S(b) − S(a)) / (b − a), at a cost that does not depend on how far apart they are.
/// </summary>
internal sealed class SampleStrip
{
    public const int MostChannels = 256;

    /// <summary>The most times that one call of <see cref="Evaluate"/> takes.</summary>
    public const int MostTimes = 256;

    private const int Room = MostTimes + 16;

    /// <summary>[t, channel]: S at whole t from 0. Until then, sample t − 1 stands in the place of S(t).</summary>
    private readonly float[] _sums;

    /// <summary>[channel]: a typical sample, which is taken out so that a high baseline costs no precision.</summary>
    private readonly float[] _levels;

    /// <summary>
    /// [time asked for]: the place in the sums of the whole t before it, and S at the whole t on each side.
    /// </summary>
    private readonly int[] _places = new int[Room];
    private readonly float[] _before = new float[Room];
    private readonly float[] _after = new float[Room];

    /// <summary>[sample, channel]: which were not finite. It is empty until one is met.</summary>
    private bool[] _isMissing = [];
    private bool _hasMissing;
    private int _count;

    public SampleStrip(int channels, int capacity)
    {
        // A channel is read down the spectra, and a stride of a power of two would map them all to a few cache sets.
        int width = Math.Min(channels, MostChannels);
        Stride = width % 64 == 0 ? width + 16 : width;
        _sums = new float[(capacity + 1) * Stride];
        _levels = new float[width];
    }

    public int Stride { get; }

    public int FirstChannel { get; private set; }

    public int Width { get; private set; }

    public void Place(int firstChannel, int width, int count)
    {
        FirstChannel = firstChannel;
        Width = width;
        _count = count;
    }

    /// <summary>Where a spectrum's samples go.</summary>
    public Span<float> Spectrum(int index) => _sums.AsSpan((index + 1) * Stride, Width);

    /// <summary>Where several go, with the stride between them.</summary>
    public Span<float> Spectra(int first, int count) => _sums.AsSpan((first + 1) * Stride, count * Stride);

    public float Level(int channel) => _levels[channel - FirstChannel];

    /// <summary>S at the tile's end.</summary>
    public float Total(int channel) => _sums[_count * Stride + channel - FirstChannel];

    /// <summary>Replaces the samples by their integral.</summary>
    /// <param name="areIntegers">Then any sample can be the level, and the sums are exact.</param>
    public void Integrate(bool areIntegers)
    {
        Span<float> levels = _levels.AsSpan(0, Width);
        Spectrum(0).CopyTo(levels);
        _hasMissing = !areIntegers && !TryCentre(levels);
        if (_hasMissing)
        {
            PatchMissing();
            Spectrum(0).CopyTo(levels);
            TryCentre(levels);
        }

        Accumulate();
    }

    /// <summary>Whether a channel had a sample that was not finite between two times.</summary>
    public bool IsMissing(int channel, double from, double to)
    {
        int end = _hasMissing ? (int)Math.Min(Math.Ceiling(to), _count) : 0;
        for (int sample = (int)Math.Max(from, 0); sample < end; sample++)
        {
            if (_isMissing[sample * Stride + channel - FirstChannel])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// S at the times first + i × step. <paramref name="integrals"/> needs room for a last whole vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(int channel, double first, double step, int count, float[] integrals)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostTimes);
        ArgumentOutOfRangeException.ThrowIfLessThan(integrals.Length, count + Vector<float>.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)(channel - FirstChannel), (uint)Width);
        ref int places = ref MemoryMarshal.GetArrayDataReference(_places);
        ref float before = ref MemoryMarshal.GetArrayDataReference(_before);
        ref float after = ref MemoryMarshal.GetArrayDataReference(_after);
        ref float results = ref MemoryMarshal.GetArrayDataReference(integrals);
        nuint length = (nuint)count;
        nuint lanes = (nuint)Vector<float>.Count;

        // Each time is a whole sample, kept within the tile, and a fraction. The fractions wait in the results.
        var times = new SplitTimes(first, step);
        var lastSample = new Vector<int>(_count - 1);
        var stride = new Vector<int>(Stride);
        for (nuint i = 0; i < length; i += lanes)
        {
            Vector<int> whole = times.Whole;
            Vector<int> inside = Vector.Min(Vector.Max(whole, Vector<int>.Zero), lastSample);
            (inside * stride).StoreUnsafe(ref places, i);
            (times.Fraction + Vector.ConvertToSingle(whole - inside)).StoreUnsafe(ref results, i);
            times.Advance();
        }

        ref float sums = ref _sums[channel - FirstChannel];
        ref float nextSums = ref Unsafe.Add(ref sums, Stride);
        for (nuint i = 0; i < length; i++)
        {
            nuint place = (uint)Unsafe.Add(ref places, i);
            Unsafe.Add(ref before, i) = Unsafe.Add(ref sums, place);
            Unsafe.Add(ref after, i) = Unsafe.Add(ref nextSums, place);
        }

        // S is linear within a sample.
        for (nuint i = 0; i < length; i += lanes)
        {
            Vector<float> start = Vector.LoadUnsafe(ref before, i);
            Vector<float> rise = Vector.LoadUnsafe(ref after, i) - start;
            (start + Vector.LoadUnsafe(ref results, i) * rise).StoreUnsafe(ref results, i);
        }
    }

    /// <summary>Moves each level near its channel's mean, to keep S small. False if a sample is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryCentre(Span<float> levels)
    {
        int lanes = Vector<float>.Count;
        int column = 0;
        for (; column + lanes <= Width; column += lanes)
        {
            var level = new Vector<float>(levels[column..]);
            Vector<float> excess = Vector<float>.Zero;
            for (int t = 1; t <= _count; t++)
            {
                excess += new Vector<float>(_sums, t * Stride + column) - level;
            }

            (level + Coarse(excess / _count)).CopyTo(levels[column..]);
        }

        for (; column < Width; column++)
        {
            float excess = 0;
            for (int t = 1; t <= _count; t++)
            {
                excess += _sums[t * Stride + column] - levels[column];
            }

            levels[column] += Coarse(new Vector<float>(excess / _count))[0];
        }

        return TensorPrimitives.IsFiniteAll<float>(levels);
    }

    /// <summary>
    /// Keeps five bits of each value, so that the sums stay exact where the samples are whole numbers.
    /// </summary>
    private static Vector<float> Coarse(Vector<float> values) =>
        Vector.AsVectorSingle(Vector.AsVectorInt32(values) & new Vector<int>(-1 << 19));

    /// <summary>
    /// A sample that is not finite would spoil every later sum. It is noted, and a finite one stands in.
    /// </summary>
    private void PatchMissing()
    {
        if (_isMissing.Length == 0)
        {
            _isMissing = new bool[_sums.Length];
        }

        for (int column = 0; column < Width; column++)
        {
            float standIn = FirstFinite(column);
            for (int sample = 0; sample < _count; sample++)
            {
                ref float value = ref Spectrum(sample)[column];
                bool isMissing = !float.IsFinite(value);
                _isMissing[sample * Stride + column] = isMissing;
                value = isMissing ? standIn : value;
            }
        }
    }

    private float FirstFinite(int column)
    {
        for (int sample = 0; sample < _count; sample++)
        {
            if (float.IsFinite(Spectrum(sample)[column]))
            {
                return Spectrum(sample)[column];
            }
        }

        return 0;
    }

    /// <summary>S(t + 1) = S(t) + x(t) − level, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate()
    {
        ref float levels = ref MemoryMarshal.GetArrayDataReference(_levels);
        nuint width = (nuint)Width;
        nuint lanes = (nuint)Vector<float>.Count;
        for (int sample = 0; sample < _count; sample++)
        {
            ref float earlier = ref _sums[sample * Stride];
            ref float later = ref Unsafe.Add(ref earlier, Stride);
            nuint column = 0;
            for (; column + lanes <= width; column += lanes)
            {
                Vector<float> excess = Vector.LoadUnsafe(ref later, column) - Vector.LoadUnsafe(ref levels, column);
                (Vector.LoadUnsafe(ref earlier, column) + excess).StoreUnsafe(ref later, column);
            }

            for (; column < width; column++)
            {
                float excess = Unsafe.Add(ref later, column) - Unsafe.Add(ref levels, column);
                Unsafe.Add(ref later, column) = Unsafe.Add(ref earlier, column) + excess;
            }
        }
    }
}
