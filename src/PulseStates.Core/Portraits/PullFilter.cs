using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Portraits;

/// <summary>
/// What some rows add to a fit, in first order. The pulls of all its rows sum to 0, and their shares to 1.
/// </summary>
/// <param name="Shift">In bins, at the fit's pivot.</param>
/// <param name="Dispersion">In pc/cm³; 0 if the DM was held.</param>
/// <param name="Share">Their part of the signal that fixes the shift.</param>
internal readonly record struct Pull(double Shift, double Dispersion, double Share)
{
    public static Pull operator +(Pull a, Pull b) =>
        new(a.Shift + b.Shift, a.Dispersion + b.Dispersion, a.Share + b.Share);
}

/// <summary>
/// The fit made linear in the data: a pull is the dot product of rows with a filter. That is the slope of the fitted
/// model, less what a change of the response could mimic, so that neither scintles nor the receiver pull on the delay.
/// </summary>
internal sealed class PullFilter
{
    /// <summary>[subband, Stokes, bin], for Σ weight·samples.</summary>
    private readonly float[] _shift, _dispersion, _share;

    private readonly PortraitFit _fit;
    private readonly Information _curvature;

    /// <param name="sum">The sum that was fitted.</param>
    public PullFilter(PortraitFit fit, PortraitSum sum)
    {
        _fit = fit;
        _curvature = PortraitFit.CurvatureOf(fit.Groups, fit.FitsDispersion);
        int length = sum.Resolution.ProfileCount * sum.BinCount;
        _shift = new float[length];
        _dispersion = new float[length];
        _share = new float[length];

        double signal = fit.Data.Live.Sum(subband => Signal(subband) / fit.Variances[subband]);
        foreach (ResponseGroup group in fit.Groups.Where(group => group.Response.Gain > 0))
        {
            ResponseGroup.Marginal marginal = group.Expected();
            foreach (int subband in group.Members)
            {
                Fill(subband, marginal, 1 / (fit.Variances[subband] * sum.Parts[subband][0].Weight), signal);
            }
        }
    }

    /// <param name="block">
    /// [subband, Stokes, bin]: Σ weight·samples over some rows, by their sub-bands' weights.
    /// </param>
    public Pull Of(ReadOnlySpan<float> block) => Part(block, 0, 1);

    public Pull Of(PulseBatch batch, int row)
    {
        Pull pull = default;
        int length = batch.StokesCount * batch.BinCount;
        for (int subband = 0; subband < batch.SubbandCount; subband++)
        {
            int start = subband * length;
            pull += Part(batch.Profiles(row).Slice(start, length), start, batch.SubbandWeight(row, subband));
        }

        return pull;
    }

    private Pull Part(ReadOnlySpan<float> samples, int start, double weight) => new(
        weight * Rows.Dot(samples, _shift.AsSpan(start)),
        _fit.FitsDispersion ? weight * Rows.Dot(samples, _dispersion.AsSpan(start)) : 0,
        weight * Rows.Dot(samples, _share.AsSpan(start)));

    /// <summary>[Stokes]: the fitted model of a sub-band.</summary>
    private Harmonics[] Model(int subband) =>
        [.. Enumerable.Range(0, _fit.Data.StokesCount).Select(stokes => _fit.Model(subband, stokes))];

    /// <summary>The dot product of the data's slope and the model's.</summary>
    private double Signal(int subband)
    {
        Harmonics[] curvatures = Array.ConvertAll(Model(subband), model => model.Differentiate().Differentiate());
        return -curvatures.Zip(_fit.Data.Profiles[subband], (curvature, data) => curvature.Dot(data)).Sum();
    }

    private void Fill(int subband, ResponseGroup.Marginal marginal, double weight, double signal)
    {
        // How each parameter answers a unit of each score.
        Delay perPhaseScore = _curvature.Solve(1, 0, _fit.FitsDispersion);
        Delay perDispersionScore = _curvature.Solve(0, 1, _fit.FitsDispersion);

        Harmonics[] model = Model(subband);
        Harmonics[] likePhase = marginal.LikePhase.Apply(model);
        Harmonics[] likeDispersion = marginal.LikeDispersion.Apply(model);
        for (int stokes = 0; stokes < model.Length; stokes++)
        {
            // A score is the data's dot product with −(M T′ + like·M T)/σ², times the sweep for the DM's slope.
            Harmonics slope = model[stokes].Differentiate();
            Harmonics phaseScore = likePhase[stokes].Add(slope, 1).Scale(-weight);
            Harmonics dispersionScore = likeDispersion[stokes].Add(slope, _fit.Subbands.Sweep(subband)).Scale(-weight);
            Harmonics Mix(double ofPhase, double ofDispersion) =>
                phaseScore.Copy().Scale(ofPhase).Add(dispersionScore, ofDispersion);

            int start = (subband * model.Length + stokes) * slope.BinCount;
            Store(Mix(perPhaseScore.At(_fit.PivotSweep), perDispersionScore.At(_fit.PivotSweep)), _shift, start);
            Store(slope.Differentiate().Scale(-weight / signal), _share, start);
            if (_fit.FitsDispersion)
            {
                Store(Mix(perPhaseScore.Dispersion, perDispersionScore.Dispersion), _dispersion, start);
            }
        }
    }

    private static void Store(Harmonics filter, float[] target, int start) =>
        Vectors.ToSingle(filter.ToProfile()).CopyTo(target, start);
}
