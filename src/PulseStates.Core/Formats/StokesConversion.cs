namespace PulseStates.Core.Formats;

/// <summary>
/// Turns a file's four products into I, Q, U and V, and undoes what its header says of the feed and the back end.
/// By default the feed is linear and right-handed, with A along position angle 0.
/// </summary>
/// <param name="IsCoherence">Whether the products are AA, BB, CR and CI, and not Stokes parameters.</param>
internal sealed record StokesConversion(bool IsCoherence)
{
    public bool IsCircular { get; init; }

    /// <summary>Whether A is Y and B is X, or A is R and B is L.</summary>
    public bool IsLeftHanded { get; init; }

    /// <summary>Whether CI has the opposite sign.</summary>
    public bool IsConjugated { get; init; }

    /// <summary>Radians that must be added to a position angle as the feed sees it.</summary>
    public double FeedAngle { get; init; }

    /// <summary>Converts in place. The spans hold the products in the file's order, and are of equal length.</summary>
    public void Apply(Span<float> i, Span<float> q, Span<float> u, Span<float> v)
    {
        if (IsCoherence)
        {
            FormStokes(i, q, u, v);
        }

        // Exchanging A and B negates both AA − BB and CI.
        if (IsLeftHanded)
        {
            StokesMath.Negate(IsCircular ? v : q);
        }

        if (IsLeftHanded != IsConjugated)
        {
            StokesMath.Negate(IsCircular ? u : v);
        }

        StokesMath.TurnPositionAngle(q, u, FeedAngle);
    }

    /// <summary>Converts one cell of a block whose four planes hold the products.</summary>
    public void Apply(PulseBlock block, int row, int channel) => Apply(
        block.Profile(row, channel, 0),
        block.Profile(row, channel, 1),
        block.Profile(row, channel, 2),
        block.Profile(row, channel, 3));

    /// <summary>
    /// I = AA + BB. (AA − BB, 2 CR, 2 CI) is (Q, U, V) for linear feeds, and (V, Q, U) for circular ones.
    /// </summary>
    private void FormStokes(Span<float> aa, Span<float> bb, Span<float> cr, Span<float> ci)
    {
        StokesMath.Mix(aa, bb, 1, 1, 1, -1);
        StokesMath.Mix(cr, ci, 2, 0, 0, 2);
        if (IsCircular)
        {
            StokesMath.Exchange(bb, cr);
            StokesMath.Exchange(cr, ci);
        }
    }
}
