namespace PulseStates.Core.Portraits;

/// <summary>
/// What <see cref="PortraitFitter"/> found. Shifts are in bins, and DMs in pc/cm³ beyond that which was taken out.
/// </summary>
internal sealed class PortraitFit
{
    /// <summary>The information that the fitted model would give.</summary>
    private readonly Information _expected;

    /// <param name="groups">With their responses fitted at this delay.</param>
    public PortraitFit(
        MeanPortrait data,
        SubbandTemplates templates,
        double[] variances,
        ResponseGroup[] groups,
        Delay delay,
        bool fitsDispersion)
    {
        Data = data;
        Templates = templates;
        Variances = variances;
        Groups = groups;
        FitsDispersion = fitsDispersion;
        _expected = Total(groups, group => group.Expected().Information);

        double wholeTurns = data.BinCount * Math.Round(delay.At(PivotSweep) / data.BinCount);
        Delay = delay with { Shift = delay.Shift - wholeTurns };
        Responses = new Mueller[variances.Length];
        foreach (ResponseGroup group in groups)
        {
            Array.ForEach(group.Members, subband => Responses[subband] = group.Response);
        }

        Lit = Array.FindAll(data.Live, subband => CalibratedWeight(subband) > 0);
    }

    public MeanPortrait Data { get; }

    public SubbandTemplates Templates { get; }

    public Subbands Subbands => Templates.Subbands;

    /// <summary>[subband]: each counted by one over this.</summary>
    public double[] Variances { get; }

    public ResponseGroup[] Groups { get; }

    /// <summary>
    /// [subband]: from its template to its data. Its Gain is the amplitude; 0 where there is no pulse.
    /// </summary>
    public Mueller[] Responses { get; }

    /// <summary>The sub-bands that show the pulse.</summary>
    public int[] Lit { get; }

    public Delay Delay { get; }

    /// <summary>False if the DM was held.</summary>
    public bool FitsDispersion { get; }

    /// <summary>
    /// The sweep of the pivot: the frequency at which radiometer noise moves the shift and the DM independently.
    /// </summary>
    public double PivotSweep => _expected.PivotSweep;

    /// <summary>In MHz.</summary>
    public double PivotFrequency => Subbands.FrequencyAt(PivotSweep);

    /// <summary>At the pivot, within half a turn.</summary>
    public double Shift => Delay.At(PivotSweep);

    /// <summary>From radiometer noise, with what the fit of the responses costs.</summary>
    public double FormalShiftError => 1 / Math.Sqrt(_expected.Phase);

    /// <summary>0 if the DM was held.</summary>
    public double FormalDispersionError => FitsDispersion ? 1 / Math.Sqrt(_expected.AboutDispersion) : 0;

    /// <summary>
    /// The root of the χ² that the pulse explains, less what so many free responses would explain of noise.
    /// </summary>
    public double SignalToNoise => Math.Sqrt(Math.Max(0, Explained - (ResponseParameterCount - 1)));

    /// <summary>The reduced χ².</summary>
    public double GoodnessOfFit
    {
        get
        {
            double PowerOf(int subband) => Data.Profiles[subband].Sum(profile => profile.Power) / Variances[subband];
            double values = 2.0 * Data.Live.Length * Data.StokesCount * Templates.Reference[0].Count;
            double parameters = ResponseParameterCount + (FitsDispersion ? 2 : 1);
            return Math.Max(0, Data.Live.Sum(PowerOf) - Explained) / Math.Max(1, values - parameters);
        }
    }

    /// <summary>By how much the fit lowers χ² from that of no pulse.</summary>
    private double Explained => Groups.Sum(group => group.Explained);

    private int ResponseParameterCount => Groups.Sum(group => group.ParameterCount);

    /// <summary>The data's own curvature of χ², or the model's where the data's has no minimum.</summary>
    public static Information CurvatureOf(ResponseGroup[] groups, bool fitsDispersion)
    {
        Information observed = Total(groups, group => group.Observed());
        return observed.IsPositive(fitsDispersion) ? observed : Total(groups, group => group.Expected().Information);
    }

    /// <summary>The formal error of the shift at any sweep.</summary>
    public double FormalErrorAt(double sweep) =>
        double.Hypot(FormalShiftError, (sweep - PivotSweep) * FormalDispersionError);

    /// <summary>A sub-band's delay.</summary>
    public double DelayOf(int subband) => Delay.At(Subbands.Sweep(subband));

    /// <summary>
    /// A sub-band's data with its delay and response undone, less its template. It must show the pulse.
    /// </summary>
    public Harmonics Residual(int subband, int stokes)
    {
        Harmonics calibrated = Responses[subband].Inverse.Apply(Data.Profiles[subband], stokes);
        return calibrated.Delay(-DelayOf(subband)).Add(Templates.Profiles[subband][stokes], -1);
    }

    /// <summary>What the fit says that a sub-band's data should be.</summary>
    public Harmonics Model(int subband, int stokes) =>
        Responses[subband].Apply(Templates.Profiles[subband], stokes).Delay(DelayOf(subband));

    /// <summary>One over the noise variance of its residual total intensity; 0 where there is no pulse.</summary>
    public double CalibratedWeight(int subband)
    {
        Mueller response = Responses[subband];
        double noiseGain = (response[0, 0] * response[0, 0] + response.LeakagePower) / Math.Pow(response.Gain, 4);
        return response.Gain > 0 ? 1 / (Variances[subband] * noiseGain) : 0;
    }

    private static Information Total(ResponseGroup[] groups, Func<ResponseGroup, Information> part) =>
        groups.Aggregate(default(Information), (sum, group) => sum + part(group));
}
