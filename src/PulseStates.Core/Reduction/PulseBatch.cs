namespace PulseStates.Core.Reduction;

/// <summary>
/// A reusable buffer of consecutive pulses: dedispersed, turned and with their baselines removed. Each comes as its
/// band average, and as a profile for each sub-band and Stokes parameter.
/// </summary>
internal sealed class PulseBatch : IDisposable
{
    /// <summary>[row, subband, Stokes, bin]. For the band average alone these are the plain rows themselves.</summary>
    private readonly float[] _profiles;

    /// <summary>[row, subband].</summary>
    private readonly float[] _subbandWeights, _subbandVariances;

    /// <param name="resolution">Null for the band average alone.</param>
    public PulseBatch(int capacity, int binCount, bool normalized, Resolution? resolution = null)
    {
        Capacity = capacity;
        BinCount = binCount;
        Resolution = resolution ?? Resolution.BandAverage;
        Weights = new float[capacity];
        Scales = new float[capacity];
        Array.Fill(Scales, 1);

        Plain = SampleArray.Of(capacity * binCount);
        PlainVariances = new float[capacity];
        Normalized = normalized ? SampleArray.Of(Plain.Length) : Plain;
        NormalizedVariances = normalized ? new float[capacity] : PlainVariances;

        _profiles = IsResolved ? SampleArray.Of(checked(Plain.Length * Resolution.ProfileCount)) : Plain;
        _subbandWeights = new float[capacity * SubbandCount];
        _subbandVariances = IsResolved ? new float[capacity * SubbandCount] : PlainVariances;
    }

    public int Capacity { get; }

    public int BinCount { get; }

    public Resolution Resolution { get; }

    public int SubbandCount => Resolution.SubbandCount;

    public int StokesCount => Resolution.StokesCount;

    /// <summary>Whether a pulse is more than its band average.</summary>
    public bool IsResolved => Resolution.ProfileCount > 1;

    public int FirstPulse { get; set; }

    public int PulseCount { get; set; }

    /// <summary>[row, bin], as observed.</summary>
    public float[] Plain { get; }

    /// <summary>The same divided by the dynamic spectrum; the plain rows if there is no normalization.</summary>
    public float[] Normalized { get; }

    /// <summary>[row]: its weight in a mean profile; 0 if it has no data, and then its samples are zeros.</summary>
    public float[] Weights { get; }

    /// <summary>[row]: its off-pulse variance.</summary>
    public float[] PlainVariances { get; }

    public float[] NormalizedVariances { get; }

    /// <summary>
    /// [row]: the factor from the plain row's signal to the normalized one's; with one sub-band, from row to row.
    /// 1 with no normalization.
    /// </summary>
    public float[] Scales { get; }

    public Span<float> PlainRow(int row) => Plain.AsSpan(row * BinCount, BinCount);

    public Span<float> NormalizedRow(int row) => Normalized.AsSpan(row * BinCount, BinCount);

    /// <summary>[subband, Stokes, bin]: all the profiles of a row, end to end.</summary>
    public Span<float> Profiles(int row)
    {
        int length = Resolution.ProfileCount * BinCount;
        return _profiles.AsSpan(row * length, length);
    }

    /// <summary>
    /// The weighted mean of a sub-band's live channels, not normalized; zeros if it has none.
    /// Q and U are turned to the position angle of the reference frequency.
    /// </summary>
    /// <param name="stokes">0 to 3 for I, Q, U and V.</param>
    public Span<float> Profile(int row, int subband, int stokes = 0) =>
        Profiles(row).Slice((subband * StokesCount + stokes) * BinCount, BinCount);

    /// <summary>The sum of its live channels' weights. The plain row is the mean of the sub-bands by these.</summary>
    public ref float SubbandWeight(int row, int subband) => ref _subbandWeights[row * SubbandCount + subband];

    /// <summary>The off-pulse variance of its total intensity.</summary>
    public ref float SubbandVariance(int row, int subband) => ref _subbandVariances[row * SubbandCount + subband];

    /// <summary>Copies a row of another batch to the end of this one, which has the same resolution or none.</summary>
    public void Append(PulseBatch source, int row)
    {
        int at = PulseCount++;
        source.PlainRow(row).CopyTo(PlainRow(at));
        source.NormalizedRow(row).CopyTo(NormalizedRow(at));
        Weights[at] = source.Weights[row];
        Scales[at] = source.Scales[row];
        PlainVariances[at] = source.PlainVariances[row];
        NormalizedVariances[at] = source.NormalizedVariances[row];

        _subbandWeights.AsSpan(at * SubbandCount, SubbandCount).Clear();
        for (int subband = 0; subband < source.SubbandCount; subband++)
        {
            SubbandWeight(at, IsResolved ? subband : 0) += source.SubbandWeight(row, subband);
        }

        if (IsResolved)
        {
            source.Profiles(row).CopyTo(Profiles(at));
            ReadOnlySpan<float> variances = source._subbandVariances.AsSpan(row * SubbandCount, SubbandCount);
            variances.CopyTo(_subbandVariances.AsSpan(at * SubbandCount));
        }
    }

    public void Dispose()
    {
        SampleArray.Return(Plain);
        if (Normalized != Plain)
        {
            SampleArray.Return(Normalized);
        }

        if (IsResolved)
        {
            SampleArray.Return(_profiles);
        }
    }
}
