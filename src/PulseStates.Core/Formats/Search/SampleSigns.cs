using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Search;

/// <summary>
/// Tells from the samples whether integers are signed, which headers cannot be trusted for: `signed` = 1 means unsigned
/// to SIGPROC and signed to PRESTO, and some back ends store only the cross products as signed.
/// Noise moves a channel in small steps. So signed samples about 0 step between the lowest codes and the highest,
/// and unsigned samples about mid-range step across the middle code.
/// </summary>
internal static class SampleSigns
{
    private const int Places = 4;
    private const int ValuesPerPlace = 1 << 14;
    private const int FewestSpectra = 4;

    /// <summary>
    /// Steps that it takes to decide: so many, so many times the contrary ones, and this part of all.
    /// </summary>
    private const int FewestSteps = 16;
    private const int Majority = 4;
    private const double LeastShare = 0.01;

    /// <summary>
    /// The file with each product read as its samples show, and a warning if that overrules the header.
    /// </summary>
    /// <param name="isHeaderClear">If not, a few steps are enough to decide, and no warning is due.</param>
    public static SampleFile Settle(InputFile file, SampleFile samples, bool isHeaderClear)
    {
        SpectrumPacking packing = samples.Packing;
        if (packing.BitsPerValue is not (8 or 16))
        {
            return samples;
        }

        Steps[] steps = CountSteps(file, samples);
        double leastShare = isHeaderClear ? LeastShare : 0;
        SampleEncoding AsSeen(SampleEncoding stated, Steps seen) =>
            stated with { Kind = seen.Kind(leastShare) ?? stated.Kind };

        SampleEncoding[] encodings = [.. packing.Encodings.Zip(steps, AsSeen)];
        SampleFile settled = samples with { Packing = packing with { Encodings = encodings } };
        if (!isHeaderClear || encodings[0].Kind == packing.Encodings[0].Kind)
        {
            return settled;
        }

        string kind = encodings[0].Kind == SampleKind.Signed ? "signed" : "unsigned";
        string warning = $"holds {kind} samples, to judge by their values, though its header does not say so. "
            + $"They are read as {kind}.";
        return settled with { Warnings = [.. samples.Warnings, warning] };
    }

    /// <summary>[product], from a few places spread through the file.</summary>
    private static Steps[] CountSteps(InputFile file, SampleFile samples)
    {
        SpectrumPacking packing = samples.Packing;
        Steps[] steps = [.. packing.Encodings.Select(_ => new Steps(packing.BitsPerValue))];
        SampleEncoding unsigned = packing.Encodings[0] with { Kind = SampleKind.Unsigned };
        var spectra = new PackedSpectra(packing.Channels);
        long total = samples.SampleCount;
        int wanted = Math.Max(FewestSpectra, ValuesPerPlace / packing.ValuesPerSpectrum);
        int places = (int)Math.Clamp(total / wanted, 1, Places);
        for (int place = 0; place < places; place++)
        {
            long first = total / places * place;
            samples.Layout.Read(file, packing, first, (int)Math.Min(wanted, total - first), spectra);
            var codes = new float[spectra.Count * packing.ValuesPerSpectrum];
            unsigned.Decode(spectra.Bytes.ToArray(), 0, codes);
            for (int i = packing.ValuesPerSpectrum; i < codes.Length; i++)
            {
                int product = i / packing.Channels % steps.Length;
                steps[product].Add(codes[i - packing.ValuesPerSpectrum], codes[i]);
            }
        }

        return steps;
    }

    /// <summary>Counts the steps of a channel from one sample to the next, with both read as unsigned codes.</summary>
    private sealed class Steps(int bits)
    {
        private readonly int _range = 1 << bits;
        private int _all;
        private int _acrossZero;
        private int _acrossMiddle;

        public void Add(float earlier, float later)
        {
            // The codes at which either reading clips are left out: saturation is no step of noise.
            float low = Math.Min(earlier, later);
            float high = Math.Max(earlier, later);
            int middle = _range / 2;
            int small = _range / 4;
            bool isAcrossZero = low > 0 && high < _range - 1 && low + _range - high < small;
            bool isAcrossMiddle = low < middle - 1 && high > middle && high - low < small;
            _all++;
            _acrossZero += isAcrossZero ? 1 : 0;
            _acrossMiddle += isAcrossMiddle ? 1 : 0;
        }

        /// <summary>Null if the steps do not tell. Samples that cross neither boundary read alike either way.</summary>
        public SampleKind? Kind(double leastShare)
        {
            double enough = Math.Max(FewestSteps, leastShare * _all);
            if (_acrossZero >= Math.Max(enough, Majority * _acrossMiddle))
            {
                return SampleKind.Signed;
            }

            return _acrossMiddle >= Math.Max(enough, Majority * _acrossZero) ? SampleKind.Unsigned : null;
        }
    }
}
