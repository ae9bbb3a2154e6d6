using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Templates;

/// <summary>The bins, channels and Stokes parameters of a template, chosen from its observations' headers.</summary>
/// <param name="Usual">The header of an observation with the commonest set-up.</param>
internal sealed record TemplateGrid(ObservationHeader Usual, Subbands Channels, bool HasPolarization)
{
    /// <summary>Doppler shifts change a period by less than this part.</summary>
    private const double PeriodTolerance = 0.01;

    /// <summary>
    /// Of a frequency: how far apart two may be and still be one channel, where the files give no bandwidth.
    /// </summary>
    private const double FrequencyTolerance = 1e-3;

    public int BinCount => Usual.BinCount;

    public int StokesCount => HasPolarization ? 4 : 1;

    public static TemplateGrid Of(IReadOnlyList<PulseObservation> observations, RunContext context)
    {
        ObservationHeader[] setups = Setups(observations);
        bool hasPolarization = AllHavePolarization(observations, context);
        Subband[] channels = ChannelsOf(setups, hasPolarization);

        Subbands whole = Subbands.Of(setups[0], 1);
        Subband[] parts = channels.Length > 0 ? channels : whole.Parts;
        double centre = whole.Centre > 0 ? whole.Centre : parts.Average(channel => channel.Frequency);
        return new TemplateGrid(setups[0], whole with { Parts = parts, Centre = centre }, hasPolarization);
    }

    /// <summary>Refuses observations whose rows are not the same turn of the same pulsar.</summary>
    public static void CheckOnePulsar(IReadOnlyList<PulseObservation> observations)
    {
        double? RowLength(PulseObservation observation) => observation.Period * observation.Header.TurnFraction;
        double usual = Robust.Median(observations.Select(RowLength).OfType<double>());
        bool IsOdd(PulseObservation observation) => Math.Abs(RowLength(observation) / usual - 1 ?? 0) > PeriodTolerance;
        if (observations.FirstOrDefault(IsOdd) is { } odd)
        {
            throw new PulseStatesException(
                "MixedObservations",
                Invariant($"has rows of {RowLength(odd):G6} s, where the observations' median is {usual:G6} s. ")
                    + "A template is for one pulsar: pass only its observations.",
                odd.Label);
        }
    }

    public Resolution ResolutionOf(ObservationHeader header) => ResolutionOf(header, HasPolarization);

    /// <summary>
    /// The channels that a sub-band of an observation tells of: those within it, or else the nearest.
    /// </summary>
    public int[] ChannelsOf(Subband subband)
    {
        int[] all = [.. Enumerable.Range(0, Channels.Count)];
        int[] within = Array.FindAll(all, channel => subband.Frequency == 0 || Spans(subband, Channels[channel]));
        double Distance(int channel) => Math.Abs(Channels[channel].Frequency - subband.Frequency);
        return within.Length > 0 ? within : [all.MinBy(Distance)];
    }

    /// <summary>A header for each set-up, the commonest first.</summary>
    private static ObservationHeader[] Setups(IReadOnlyList<PulseObservation> observations)
    {
        var setups = observations.GroupBy(day => (day.BinCount, day.ChannelCount, day.Frequency, day.Bandwidth));
        var ranked = setups.OrderByDescending(setup => (setup.Count(), setup.Key.BinCount, setup.Key.ChannelCount));
        return [.. ranked.Select(setup => setup.First().Header)];
    }

    /// <summary>
    /// The sub-bands of the commonest set-up that has several, and those of others where it has none.
    /// </summary>
    private static Subband[] ChannelsOf(ObservationHeader[] setups, bool hasPolarization)
    {
        var channels = new List<Subband>();
        bool IsNew(Subband part) => part.Frequency > 0 && !channels.Exists(known => Holds(known, part));
        foreach (ObservationHeader header in setups.OrderBy(header => header.ChannelCount == 1))
        {
            Subband[] parts = Subbands.Of(header, ResolutionOf(header, hasPolarization).SubbandCount).Parts;
            channels.AddRange(Array.FindAll(parts, IsNew));
        }

        return [.. channels.OrderBy(channel => channel.Frequency)];
    }

    private static Resolution ResolutionOf(ObservationHeader header, bool hasPolarization) =>
        new FitOptions(Wideband: true, hasPolarization).ResolutionFor(header);

    private static bool Spans(Subband outer, Subband inner) =>
        inner.Frequency >= outer.Low && inner.Frequency <= outer.High;

    private static bool Holds(Subband channel, Subband part) => channel.Low < channel.High
        ? Spans(channel, part)
        : Math.Abs(part.Frequency / channel.Frequency - 1) < FrequencyTolerance;

    private static bool AllHavePolarization(IReadOnlyList<PulseObservation> observations, RunContext context)
    {
        PulseObservation? lacking = observations.FirstOrDefault(observation => !observation.Header.HasPolarization);
        if (lacking is not null && observations.Any(observation => observation.Header.HasPolarization))
        {
            context.Warn($"{lacking.Label}: has no polarization, so the template has none, though others do.");
        }

        return lacking is null;
    }
}
