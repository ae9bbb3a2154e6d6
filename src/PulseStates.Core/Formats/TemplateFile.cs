using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>Makes templates and mean profiles into the one row of an archive, with the data's bin 0.</summary>
internal static class TemplateFile
{
    /// <summary>Writes PSRFITS, whole or not at all. Read back, it gives the same phases and DMs.</summary>
    public static void Write(
        string path, bool overwrite, PulseTemplate template, RunContext context, IReadOnlyList<string>? commands = null)
    {
        var writer = new PsrfitsWriter(RowOf(template), template.HasPolarization, context);
        AtomicFile.Write(path, overwrite, stream => writer.Write(stream, commands));
    }

    public static MemorySource RowOf(PulseTemplate template) =>
        Row(template.Header with { Frequencies = template.Frequencies }, template.Samples);

    public static MemorySource RowOf(PulseProfile profile)
    {
        var header = new ObservationHeader
        {
            Source = profile.Source,
            PulseCount = 1,
            BinCount = profile.BinCount,
            Frequencies = [0],
            DispersionMeasure = 0,
            Period = profile.Period,
            RowDuration = profile.Period * profile.PulseCount ?? 0,
        };
        return Row(header, [Unturned(profile)]);
    }

    /// <summary>[Stokes][bin]: a mean profile with the turn that centred it undone.</summary>
    public static double[][] Unturned(PulseProfile profile)
    {
        double[][] stokes = profile is { StokesQ: { } q, StokesU: { } u, StokesV: { } v }
            ? [profile.Intensity, q, u, v]
            : [profile.Intensity];
        return Array.ConvertAll(stokes, values => Circular.Turn(values, -profile.Turn));
    }

    /// <param name="profiles">[channel][Stokes][bin].</param>
    private static MemorySource Row(ObservationHeader header, double[][][] profiles)
    {
        int stokesCount = profiles[0].Length;
        var samples = new List<float>();
        for (int stokes = 0; stokes < stokesCount; stokes++)
        {
            foreach (double[][] channel in profiles)
            {
                samples.AddRange(Array.ConvertAll(channel[stokes], value => (float)value));
            }
        }

        header = header with
        {
            PulseCount = 1,
            BinCount = profiles[0][0].Length,
            IsDedispersed = true,
            RowLayout = RowLayout.Aligned,
            HasPolarization = stokesCount == 4,
            IsFaradayCorrected = stokesCount == 4,
        };
        return new MemorySource(header, samples.ToArray());
    }
}
