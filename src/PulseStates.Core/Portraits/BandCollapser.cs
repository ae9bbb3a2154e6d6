using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Portraits;

/// <summary>
/// Makes one profile for each Stokes parameter from a row's sub-bands, as a fit says: lined up at its pivot, with
/// their responses undone, and weighted by their S/N. The portrait's departure from the reference profile is taken
/// out in proportion to the row's flux, so the mean row is the reference, made later by the fit's Shift, whatever
/// the scintles. An instance serves one thread.
/// </summary>
internal sealed class BandCollapser
{
    private readonly Part[] _parts;
    private readonly PhaseWindow _offPulse;
    private readonly int _stokesCount, _collapsedStokesCount, _binCount;

    /// <summary>[bin]: its dot product with a total intensity is the flux, which is 1 for the reference.</summary>
    private readonly float[] _fluxFilter;

    /// <summary>[bin]: scratch.</summary>
    private readonly float[] _calibrated;

    /// <param name="sum">The sum that was fitted.</param>
    /// <param name="intensityOnly">Whether to leave Q, U and V out of the collapsed rows.</param>
    public BandCollapser(PortraitFit fit, PortraitSum sum, bool intensityOnly = false)
    {
        _collapsedStokesCount = intensityOnly ? 1 : fit.Data.StokesCount;
        _offPulse = fit.Templates.Windows.OffPulse;
        _stokesCount = fit.Data.StokesCount;
        _binCount = fit.Data.BinCount;
        _calibrated = new float[_binCount];
        Harmonics reference = fit.Templates.Reference[0];
        _fluxFilter = ToSingle(reference.Delayed(fit.Shift).Scale(1 / reference.Power).ToProfile());

        double total = fit.Lit.Sum(fit.CalibratedWeight);
        _parts = Array.ConvertAll(fit.Lit, subband =>
        {
            double usualWeight = sum.Parts[subband][0].Weight / sum.PulseCount;
            return new Part(
                subband,
                fit.CalibratedWeight(subband) / total / usualWeight,
                fit.Responses[subband].Inverse,
                new FractionalTurn(fit.DelayOf(subband) - fit.Shift, _binCount),
                Departure(fit, subband));
        });
    }

    /// <summary>The sum of the collapsed rows' total intensity, found from the fit alone.</summary>
    public static ProfileSum Total(PortraitFit fit, int pulseCount)
    {
        Harmonics mean = fit.Templates.Reference[0].Copy();
        double total = fit.Data.Live.Sum(fit.CalibratedWeight);
        double variance = 0;
        foreach (int subband in fit.Lit)
        {
            double share = fit.CalibratedWeight(subband) / total;
            mean.Add(fit.Residual(subband, 0), share);
            variance += share / total * fit.Data.Variances[subband] / fit.Variances[subband];
        }

        return new ProfileSum
        {
            Sum = fit.Templates.ToProfile(mean.Scale(pulseCount), fit.Shift),
            Weight = pulseCount,
            Variance = variance * pulseCount * pulseCount,
            PulseCount = pulseCount,
        };
    }

    /// <summary>
    /// Gives the row's weight in the mean, about 1, or 0 with no data; and its off-pulse variance in total
    /// intensity.
    /// </summary>
    /// <param name="profiles">[Stokes, bin], overwritten; in the units of the template.</param>
    public (float Weight, float Variance) Collapse(PulseBatch batch, int row, Span<float> profiles)
    {
        Span<float> weights = stackalloc float[batch.SubbandCount];
        for (int subband = 0; subband < weights.Length; subband++)
        {
            weights[subband] = batch.SubbandWeight(row, subband);
        }

        float weight = Collapse(batch.Profiles(row), weights, profiles);
        return (weight, Rows.Variance(profiles[.._binCount], _offPulse));
    }

    /// <summary>The same for the mean of any rows; the weight is then about their number.</summary>
    /// <param name="means">[subband, Stokes, bin].</param>
    /// <param name="weights">[subband].</param>
    public float Collapse(ReadOnlySpan<float> means, ReadOnlySpan<float> weights, Span<float> profiles)
    {
        int length = _stokesCount * _binCount;
        profiles.Clear();
        double total = 0;
        foreach (Part part in _parts)
        {
            total += part.Weight * weights[part.Subband];
        }

        if (!(total > 0))
        {
            return 0;
        }

        foreach (Part part in _parts)
        {
            double share = part.Weight * weights[part.Subband] / total;
            AddCalibrated(means.Slice(part.Subband * length, length), part, share, profiles);
        }

        float flux = Rows.Dot(_fluxFilter, profiles);
        foreach (Part part in _parts)
        {
            double share = part.Weight * weights[part.Subband] / total;
            Rows.Add(profiles, part.Departure, (float)(-flux * share));
        }

        return (float)total;
    }

    private static float[] ToSingle(double[] values)
    {
        float[] singles = new float[values.Length];
        TensorPrimitives.ConvertTruncating<double, float>(values, singles);
        return singles;
    }

    /// <summary>[Stokes, bin]: a sub-band's template less the reference, at the fit's shift.</summary>
    private float[] Departure(PortraitFit fit, int subband)
    {
        SubbandTemplates templates = fit.Templates;
        double[] Of(int stokes)
        {
            Harmonics departure = templates.Profiles[subband][stokes].Copy().Add(templates.Reference[stokes], -1);
            return templates.ToProfile(departure, fit.Shift);
        }

        return ToSingle([.. Enumerable.Range(0, _collapsedStokesCount).SelectMany(Of)]);
    }

    private void AddCalibrated(ReadOnlySpan<float> seen, Part part, double share, Span<float> profiles)
    {
        for (int stokes = 0; stokes < _collapsedStokesCount; stokes++)
        {
            TensorPrimitives.Multiply(seen[.._binCount], (float)part.Undo[stokes, 0], _calibrated);
            for (int other = 1; other < _stokesCount; other++)
            {
                Rows.Add(_calibrated, seen.Slice(other * _binCount, _binCount), (float)part.Undo[stokes, other]);
            }

            part.Turn.Add(profiles.Slice(stokes * _binCount, _binCount), _calibrated, share);
        }
    }

    /// <param name="Weight">Its part of a row's weight, for each unit of its SubbandWeight.</param>
    private sealed record Part(int Subband, double Weight, Mueller Undo, FractionalTurn Turn, float[] Departure);
}
