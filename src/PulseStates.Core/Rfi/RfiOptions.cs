namespace PulseStates.Core.Rfi;

/// <summary>The settings of Remove-Rfi, with their defaults. Each has the name and meaning of the cmdlet's parameter.</summary>
internal sealed record RfiOptions
{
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

    /// <summary>The observation's steps with these cleaners after its own. The user's flags come first, to keep them out of the statistics.</summary>
    public ObservationSteps AddTo(PulseObservation observation)
    {
        RfiMethod[] methods = Method ?? [RfiMethod.MeerGuard, RfiMethod.PazMedian, RfiMethod.Broadband];
        RfiStep?[] steps = [NamedChannels(observation), ChannelsInRanges(observation), Script is null ? null : new ScriptStep(Script), .. methods.Select(Step)];
        RfiStep[] cleaning = [.. observation.Steps.Cleaning, .. steps.OfType<RfiStep>()];
        return cleaning.Length > 100
            ? throw new PulseStatesException("InvalidSetting", "would have more than 100 cleaners.", observation.Label)
            : observation.Steps with { Cleaning = cleaning, CleaningWindow = WindowLength ?? observation.Steps.CleaningWindow };
    }

    private RfiStep? Step(RfiMethod method) => method switch
    {
        RfiMethod.MeerGuard => new MeerGuardStep(MeerGuardChannelThreshold ?? 5, MeerGuardPulseThreshold ?? 5, BandwagonFraction ?? 0.95, IncludeOnPulse),
        RfiMethod.Clfd => new ClfdStep(
            ClfdFeature ?? [PulseStates.ClfdFeature.Std, PulseStates.ClfdFeature.Ptp, PulseStates.ClfdFeature.LfAmp], ClfdThreshold ?? 2, IncludeOnPulse),
        RfiMethod.ZapMinMax => new MedianStep(ByRange: true, MedianWindow ?? 21, ZapMinMaxThreshold ?? 4, IncludeOnPulse),
        RfiMethod.PazMedian => new MedianStep(ByRange: false, MedianWindow ?? 21, PazMedianThreshold ?? 4, IncludeOnPulse),
        RfiMethod.PazMow => new PazMowStep(PazMowThreshold ?? 4, Seed ?? 0, IncludeOnPulse),
        RfiMethod.RfiClean => new RfiCleanStep(
            RfiCleanFourierThreshold ?? 6, RfiCleanTimeThreshold ?? 10, RfiCleanChannelThreshold ?? 4, RfiCleanSpectrumThreshold ?? 5, IncludeOnPulse),
        RfiMethod.Broadband => new BroadbandStep(BroadbandThreshold ?? 7),
        _ => null,
    };

    private ChannelStep? NamedChannels(PulseObservation observation)
    {
        foreach (int channel in (Channel ?? []).Where(channel => channel < 0 || channel >= observation.ChannelCount))
        {
            throw new PulseStatesException(
                "InvalidSetting", Invariant($"has no channel {channel}: its channels are 0 to {observation.ChannelCount - 1}."), observation.Label);
        }

        return Channel is null ? null : new ChannelStep("Channel", [.. Channel]);
    }

    private ChannelStep? ChannelsInRanges(PulseObservation observation)
    {
        if (FrequencyRange is null)
        {
            return null;
        }

        double[] frequencies = observation.Header.Frequencies;
        if (FrequencyRange.Length % 2 != 0 || !FrequencyRange.All(double.IsFinite))
        {
            throw new PulseStatesException("InvalidSetting", "-FrequencyRange takes pairs of edges in MHz, such as 790, 800, 850, 855.");
        }

        if (frequencies.Contains(0))
        {
            throw new PulseStatesException("InvalidSetting", "has no frequencies, so -FrequencyRange cannot apply. Use -Channel.", observation.Label);
        }

        // A range narrower than a channel still spoils that channel.
        double half = observation.Bandwidth / frequencies.Length / 2;
        bool Overlaps(int channel) => FrequencyRange.Chunk(2).Any(edges => half > 0
            ? frequencies[channel] + half > edges.Min() && frequencies[channel] - half < edges.Max()
            : frequencies[channel] >= edges.Min() && frequencies[channel] <= edges.Max());
        return new ChannelStep("FrequencyRange", [.. Enumerable.Range(0, frequencies.Length).Where(Overlaps)]);
    }
}
