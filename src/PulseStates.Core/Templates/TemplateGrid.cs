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

    /// <summary>Of a frequency: how far apart two may be and still be one channel, where the files give no bandwidth.</summary>
    private const double FrequencyTolerance = 1e-3;

    public int BinCount => Usual.BinCount;

    public int StokesCount => HasPolarization ? 4 : 1;

    public static TemplateGrid Of(IReadOnlyList<PulseObservation> observations, RunContext context)
    {
        var setups = observations
            .GroupBy(observation => (observation.BinCount, observation.ChannelCount, observation.Frequency, observation.Bandwidth))
            .OrderByDescending(setup => setup.Count())
            .ThenByDescending(setup => (long)setup.Key.BinCount * setup.Key.ChannelCount);
        ObservationHeader[] headers = [.. setups.Select(setup => setup.First().Header)];
        bool hasPolarization = AllHavePolarization(observations, context);

        // A band that the commonest set-up lacks gets channels of its own, and the finest set-up gives them.
        var channels = new List<Subband>();
        foreach (ObservationHeader header in headers.OrderBy(header => header.ChannelCount == 1))
        {
            Subband[] parts = Subbands.Of(header, ResolutionOf(header, hasPolarization).SubbandCount).Parts;
            channels.AddRange([.. parts.Where(part => part.Frequency > 0 && !channels.Exists(known => Holds(known, part.Frequency)))]);
        }

        Subbands usual = Subbands.Of(headers[0], 1);
        Subband[] ordered = channels.Count > 0 ? [.. channels.OrderBy(channel => channel.Frequency)] : usual.Parts;
        double centre = usual.Centre > 0 ? usual.Centre : ordered.Average(channel => channel.Frequency);
        return new TemplateGrid(headers[0], usual with { Parts = ordered, Centre = centre }, hasPolarization);
    }

    /// <summary>Refuses observations whose rows are not the same turn of the same pulsar.</summary>
    public static void CheckOnePulsar(IReadOnlyList<PulseObservation> observations)
    {
        double? RowLength(PulseObservation observation) => observation.Period * observation.Header.TurnFraction;
        double usual = Robust.Median(observations.Select(RowLength).OfType<double>());
        if (observations.FirstOrDefault(observation => Math.Abs(RowLength(observation) / usual - 1 ?? 0) > PeriodTolerance) is { } odd)
        {
            throw new PulseStatesException(
                "MixedObservations",
                Invariant($"has rows of {RowLength(odd):G6} s, where the observations' median is {usual:G6} s. ")
                    + "A template is for one pulsar: pass only its observations.",
                odd.Label);
        }
    }

    public Resolution ResolutionOf(ObservationHeader header) => ResolutionOf(header, HasPolarization);

    /// <summary>The channels that a sub-band of an observation tells of: those within it, or else the nearest.</summary>
    public int[] ChannelsOf(Subband subband)
    {
        int[] all = [.. Enumerable.Range(0, Channels.Count)];
        int[] within = subband.Frequency == 0 ? all : Array.FindAll(all, channel => Spans(subband, Channels[channel].Frequency));
        return within.Length > 0 ? within : [all.MinBy(channel => Math.Abs(Channels[channel].Frequency - subband.Frequency))];
    }

    private static Resolution ResolutionOf(ObservationHeader header, bool hasPolarization) =>
        new FitOptions(Wideband: true, hasPolarization).ResolutionFor(header);

    private static bool Spans(Subband subband, double frequency) => frequency >= subband.Low && frequency <= subband.High;

    private static bool Holds(Subband channel, double frequency) =>
        Spans(channel, frequency) || (channel.Low == channel.High && Math.Abs(frequency / channel.Frequency - 1) < FrequencyTolerance);

    private static bool AllHavePolarization(IReadOnlyList<PulseObservation> observations, RunContext context)
    {
        PulseObservation? lacking = observations.FirstOrDefault(observation => !observation.Header.HasPolarization);
        if (lacking is not null && observations.Any(observation => observation.Header.HasPolarization))
        {
            context.Warn($"{lacking.Label}: has no polarization, so the template has none. Leave it out to keep that of the others.");
        }

        return lacking is null;
    }
}
