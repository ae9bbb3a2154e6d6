using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace PulseStates.Core.StateModels.Description;

/// <summary>
/// Knows an observation again by its samples, whatever its files are called and however it is cut or cleaned.
/// </summary>
internal static class Fingerprint
{
    /// <summary>Digests of the first and the last row of the whole observation.</summary>
    public static string[] Of(PulseObservation observation)
    {
        while (observation.Piece is { } piece)
        {
            observation = piece.Whole;
        }

        var block = new PulseBlock(1, observation.ChannelCount, observation.BinCount);
        using IPulseReader reader = observation.Pulses.Open();
        var digests = new List<string>();
        foreach (int row in new[] { 0, observation.PulseCount - 1 }.Distinct())
        {
            // Blank rows are alike in all observations.
            block.Load(reader, row, 1);
            if (block.Samples.ContainsAnyExcept(block.Samples[0]))
            {
                digests.Add(Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(block.Samples)), 0, 6));
            }
        }

        return [.. digests];
    }
}
