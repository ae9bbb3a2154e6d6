using System.Runtime.InteropServices;
using PulseStates.Core.Rfi;

namespace PulseStates.Tests.Rfi;

public sealed class PeerTests
{
    [SkippableFact]
    public void Clfd_with_on_pulse_bins_gives_its_authors_mask()
    {
        RfiMask mask = Stages.Open(SharedData.Data("clfd-example.npy")).Cleaned(new RfiOptions { Method = [RfiMethod.Clfd], IncludeOnPulse = true }).Mask();
        Assert.Equal(
            File.ReadAllLines(SharedData.Expected("clfd-example-mask.txt")),
            Enumerable.Range(0, 4).Select(row => string.Concat(Enumerable.Range(0, 128).Select(channel => mask.IsFlagged(row, channel) ? '1' : '0'))));
    }

    [SkippableTheory]
    [MemberData(nameof(CleanerTests.Cleaners), MemberType = typeof(CleanerTests))]
    public void No_cleaner_harms_a_real_bright_dispersed_pulsar(RfiMethod method)
    {
        PulseToa plain = Stages.J2145().Timed(), cleaned = Stages.J2145().Cleaned(new RfiOptions { Method = [method] }).Timed();
        Assert.Equal(1, cleaned.FormalError / plain.FormalError, 0.03);
        Assert.Equal(plain.Offset, cleaned.Offset, plain.Error / 2);
    }

    [SkippableFact]
    public void On_a_cleaned_archive_the_default_recipe_flags_only_empty_channels_and_known_transmitters()
    {
        // GSM, aircraft, satellite navigation, satellite telephones and the edges of the band, in MHz.
        (double Low, double High)[] known = [(856, 905), (925, 960), (1025, 1150), (1164, 1300), (1525, 1627), (1656, 1712)];
        PulseObservation observation = Stages.Open(SharedData.Data("fold-meerkat-J0437-4715-1024ch.ar"));
        RfiMask mask = observation.Cleaned().Mask();
        double halfWidth = observation.Bandwidth / observation.ChannelCount / 2;
        double[] flagged = [.. observation.Header.Frequencies.Where((_, channel) => mask.FlaggedBy(0, channel) is not (null or "ZeroWeight"))];
        Assert.All(flagged, frequency => Assert.Contains(known, band => frequency + halfWidth >= band.Low && frequency - halfWidth <= band.High));
        Assert.All(Enumerable.Range(968, 56), channel => Assert.True(mask.IsFlagged(0, channel)));
    }

    [SkippableFact]
    public void The_default_recipe_finds_the_interference_and_spares_bright_pulses()
    {
        const int Pulses = 768, Channels = 128;
        using var folder = new ScratchFolder();
        RfiMask mask = Stages.Make(folder, "--pulses 768 --channels 128 --scintillation --rfi").Cleaned().Mask();
        byte[] hit = File.ReadAllBytes(folder["rfi.npy"])[^(Pulses * Channels)..];
        float[] energies = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(folder["energy.npy"]).AsSpan()[^(4 * Pulses)..]).ToArray();
        double Flagged(IEnumerable<int> pulses, int truth) => pulses.SelectMany(pulse => Enumerable.Range(pulse * Channels, Channels))
            .Where(cell => hit[cell] == truth).Average(cell => mask.IsFlagged(cell / Channels, cell % Channels) ? 1.0 : 0);
        Assert.InRange(Flagged(Enumerable.Range(0, Pulses), 1), 0.95, 1);
        Assert.InRange(Flagged(Enumerable.Range(0, Pulses), 0), 0, 0.02);
        Assert.InRange(Flagged(Enumerable.Range(0, Pulses).OrderByDescending(pulse => energies[pulse]).Take(Pulses / 100), 0), 0, 0.02);
    }
}
