using PulseStates.Core.Numerics;

namespace PulseStates.Core.Portraits;

/// <summary>
/// Neighbouring sub-bands that share one response. Each is a group of its own unless the pulse is faint.
/// </summary>
/// <param name="variances">[subband]: each counts by one over this.</param>
internal sealed class ResponseGroup(int[] members, MeanPortrait data, SubbandTemplates templates, double[] variances)
{
    /// <summary>[member], at the latest delay.</summary>
    private readonly Correlation[] _correlations = new Correlation[members.Length];

    private ResponseFit _fit;

    public int[] Members => members;

    public Mueller Response { get; private set; }

    /// <summary>By how much the response lowers χ² from that of no pulse.</summary>
    public double Explained => _fit.Explained(Response);

    public int ParameterCount => _fit.ParameterCount;

    public void FitResponse(Delay delay, Harmonics[] scratch)
    {
        Mueller cross = default, gram = default;
        for (int i = 0; i < members.Length; i++)
        {
            int subband = members[i];
            double lag = delay.At(Sweep(i));
            _correlations[i] = Correlation.At(lag, data.Profiles[subband], templates.Profiles[subband], scratch);
            cross += Weight(i) * _correlations[i].Value;
            gram += Weight(i) * templates.Autocorrelations[subband].Value;
        }

        _fit = new ResponseFit(cross, gram, data.StokesCount);
        Response = _fit.Solve(Response);
    }

    /// <summary>−½ the derivatives of χ² by φ and by the DM: Σ M·C′/σ², and the same times each sweep.</summary>
    public (double Phase, double Dispersion) Scores()
    {
        double phase = 0, dispersion = 0;
        for (int i = 0; i < members.Length; i++)
        {
            double score = Weight(i) * Response.Dot(_correlations[i].Slope);
            phase += score;
            dispersion += score * Sweep(i);
        }

        return (phase, dispersion);
    }

    /// <summary>The curvature of χ² in these data, which says how they move the fit.</summary>
    public Information Observed() => Marginalize(_correlations).Information;

    /// <summary>The curvature that the fitted model itself would give, from which formal errors come.</summary>
    public Marginal Expected() =>
        Marginalize(Array.ConvertAll(members, subband => templates.Autocorrelations[subband].Through(Response)));

    /// <summary>
    /// Takes from the information on the delay what a change of the response could mimic (a Schur complement).
    /// </summary>
    private Marginal Marginalize(Correlation[] correlations)
    {
        Information direct = default;
        Mueller phaseSlope = default, dispersionSlope = default;
        for (int i = 0; i < members.Length; i++)
        {
            direct += Information.Of(-Weight(i) * Response.Dot(correlations[i].Curvature), Sweep(i));
            phaseSlope -= Weight(i) * correlations[i].Slope;
            dispersionSlope -= Weight(i) * Sweep(i) * correlations[i].Slope;
        }

        // [generator]: the mixed derivatives of χ², and the change of the response that is most like each parameter.
        double[] phaseCoupling = _fit.Along(Response, phaseSlope);
        double[] dispersionCoupling = _fit.Along(Response, dispersionSlope);
        double[] likePhase = _fit.SolveNormal(Response, phaseCoupling);
        double[] likeDispersion = _fit.SolveNormal(Response, dispersionCoupling);
        var mimicked = new Information(
            DoubleRows.Dot(phaseCoupling, likePhase),
            DoubleRows.Dot(phaseCoupling, likeDispersion),
            DoubleRows.Dot(dispersionCoupling, likeDispersion));
        return new Marginal(direct - mimicked, Mueller.Combine(likePhase), Mueller.Combine(likeDispersion));
    }

    private double Weight(int member) => 1 / variances[members[member]];

    private double Sweep(int member) => templates.Subbands.Sweep(members[member]);

    /// <param name="LikePhase">The relative change of the response that is most like a shift of one bin.</param>
    /// <param name="LikeDispersion">The same for 1 pc/cm³.</param>
    internal readonly record struct Marginal(Information Information, Mueller LikePhase, Mueller LikeDispersion);
}
