namespace PulseStates.Core.Portraits;

/// <summary>C(τ)[p, q] = Σ over bins of data_p(b)·template_q(b − τ), with its first two derivatives by τ.</summary>
internal readonly record struct Correlation(Mueller Value, Mueller Slope, Mueller Curvature)
{
    /// <param name="data">[Stokes].</param>
    /// <param name="scratch">Of the data's shape; it is overwritten.</param>
    public static Correlation At(double delay, Harmonics[] data, Harmonics[] template, Harmonics[] scratch)
    {
        for (int stokes = 0; stokes < data.Length; stokes++)
        {
            scratch[stokes].Set(data[stokes]).Delay(-delay);
        }

        Mueller value = Mueller.Products(scratch, template);
        Array.ForEach(scratch, profile => profile.Differentiate());
        Mueller slope = Mueller.Products(scratch, template);
        Array.ForEach(scratch, profile => profile.Differentiate());
        return new Correlation(value, slope, Mueller.Products(scratch, template));
    }

    /// <summary>What it would be if the data had been mixed by a response.</summary>
    public Correlation Through(Mueller response) => new(response * Value, response * Slope, response * Curvature);
}
