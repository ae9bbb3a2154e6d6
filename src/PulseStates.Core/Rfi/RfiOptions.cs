namespace PulseStates.Core.Rfi;

/// <summary>The settings of Remove-Rfi, with their defaults. Each is named after the cmdlet's parameter.</summary>
internal sealed record RfiOptions
{
    private const int MostCleaners = 100;

    private static readonly RfiMethod[] DefaultMethods =
        [RfiMethod.MeerGuard, RfiMethod.PazMedian, RfiMethod.Broadband];

    /// <summary>Those of clfd itself. The paper leaves out Ptp.</summary>
    private static readonly ClfdFeature[] DefaultFeatures =
        [PulseStates.ClfdFeature.Std, PulseStates.ClfdFeature.Ptp, PulseStates.ClfdFeature.LfAmp];

    public RfiMethod[]? Method { get; init; }

    public int[]? Channel { get; init; }

    /// <summary>Pairs of edges in MHz.</summary>
    public double[]? FrequencyRange { get; init; }

    public Func<RfiCell, bool>? Script { get; init; }

    public bool IncludeOnPulse { get; init; }

    public int? WindowLength { get; init; }

    public double? MeerGuardChannelThreshold { get; init; }

    public double? MeerGuardPulseThreshold { get; init; }

    public double? BandwagonFraction { get; init; }

    public double? ClfdThreshold { get; init; }

    public ClfdFeature[]? ClfdFeature { get; init; }

    public double? ZapMinMaxThreshold { get; init; }

    public double? PazMedianThreshold { get; init; }

    public int? MedianWindow { get; init; }

    public double? PazMowThreshold { get; init; }

    public double? RfiCleanFourierThreshold { get; init; }

    public double? RfiCleanTimeThreshold { get; init; }

    public double? RfiCleanChannelThreshold { get; init; }

    public double? RfiCleanSpectrumThreshold { get; init; }

    public double? BroadbandThreshold { get; init; }

    public int? Seed { get; init; }

    /// <summary>The observation's steps, with these cleaners after its own.</summary>
    public ObservationSteps AddTo(PulseObservation observation)
    {
        // The user's flags come first, to keep their cells out of the statistics.
        List<RfiStep> cleaning = [.. observation.Steps.Cleaning];
        if (Channel is not null)
        {
            cleaning.Add(NamedChannels(Channel, observation));
        }

        if (FrequencyRange is not null)
        {
            cleaning.Add(ChannelsInRanges(FrequencyRange, observation));
        }

        if (Script is not null)
        {
            cleaning.Add(new ScriptStep(Script));
        }

        foreach (RfiMethod method in Method ?? DefaultMethods)
        {
            if (Step(method) is { } step)
            {
                cleaning.Add(step with { IsDefault = Method is null });
            }
        }

        if (cleaning.Count > MostCleaners)
        {
            throw Refusal(Invariant($"would have more than {MostCleaners} cleaners."), observation);
        }

        int windowLength = WindowLength ?? observation.Steps.CleaningWindow;
        return observation.Steps with { Cleaning = cleaning.ToArray(), CleaningWindow = windowLength };
    }

    private static PulseStatesException Refusal(string trouble, PulseObservation observation) =>
        new("InvalidSetting", trouble, observation.Label);

    private static ChannelStep NamedChannels(int[] channels, PulseObservation observation)
    {
        int last = observation.ChannelCount - 1;
        foreach (int channel in channels)
        {
            if (channel < 0 || channel > last)
            {
                throw Refusal(Invariant($"has no channel {channel}: its channels are 0 to {last}."), observation);
            }
        }

        return new ChannelStep("Channel", [.. channels]);
    }

    private static ChannelStep ChannelsInRanges(double[] edges, PulseObservation observation)
    {
        double[] frequencies = observation.Header.Frequencies;
        if (edges.Length % 2 != 0 || !edges.All(double.IsFinite))
        {
            const string Trouble = "-FrequencyRange takes pairs of edges in MHz, such as 790, 800, 850, 855.";
            throw new PulseStatesException("InvalidSetting", Trouble);
        }

        if (frequencies.Contains(0))
        {
            throw Refusal("has no frequencies, so -FrequencyRange cannot apply. Use -Channel.", observation);
        }

        // A range narrower than a channel still spoils that channel.
        double halfWidth = observation.Bandwidth / frequencies.Length / 2;
        bool Touches(double frequency, double[] range) => halfWidth > 0
            ? frequency + halfWidth > range.Min() && frequency - halfWidth < range.Max()
            : frequency >= range.Min() && frequency <= range.Max();
        bool IsTouched(int channel) => edges.Chunk(2).Any(range => Touches(frequencies[channel], range));
        return new ChannelStep("FrequencyRange", [.. Enumerable.Range(0, frequencies.Length).Where(IsTouched)]);
    }

    private RfiStep? Step(RfiMethod method) => method switch
    {
        RfiMethod.MeerGuard => new MeerGuardStep(
            MeerGuardChannelThreshold ?? 5, MeerGuardPulseThreshold ?? 5, BandwagonFraction ?? 0.95, IncludeOnPulse),
        RfiMethod.Clfd => new ClfdStep(ClfdFeature ?? DefaultFeatures, ClfdThreshold ?? 2, IncludeOnPulse),
        RfiMethod.ZapMinMax => new MedianStep(true, MedianWindow ?? 21, ZapMinMaxThreshold ?? 4, IncludeOnPulse),
        RfiMethod.PazMedian => new MedianStep(false, MedianWindow ?? 21, PazMedianThreshold ?? 4, IncludeOnPulse),
        RfiMethod.PazMow => new PazMowStep(PazMowThreshold ?? 4, Seed ?? 0, IncludeOnPulse),
        RfiMethod.RfiClean => new RfiCleanStep(
            RfiCleanFourierThreshold ?? 6,
            RfiCleanTimeThreshold ?? 10,
            RfiCleanChannelThreshold ?? 4,
            RfiCleanSpectrumThreshold ?? 5,
            IncludeOnPulse),
        RfiMethod.Broadband => new BroadbandStep(BroadbandThreshold ?? 7),
        _ => null,
    };
}
