using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>Makes the template that timing uses from a file's rows, or from a mean profile.</summary>
internal static class TemplateLoader
{
    private const int FewestBins = 4;
    private const int BlockSamples = 1 << 22;

    /// <summary>
    /// Sums rows and channels into one profile, as pat does with its standard, and rows into a portrait.
    /// </summary>
    public static TemplateSource Sum(string path, IPulseSource source, RunContext context)
    {
        CheckBins(source.Header.BinCount, path);
        CheckAlignable(path, source.Header, context);
        TemplateSums sums = AddRows(source, .., source.Header.HasPolarization ? 4 : 1, context);
        if (sums.IsEmpty)
        {
            throw HoldsNoPulse(path);
        }

        return new TemplateSource(Path.GetFileName(path), sums.Intensity()) { Portrait = sums.Portrait() };
    }

    /// <summary>A mean profile as the template of its own data: its bin 0 is theirs.</summary>
    public static TemplateSource Of(PulseProfile profile)
    {
        string name = profile.Source.Length > 0 ? $"{profile.Source}.profile" : "profile";
        CheckBins(profile.BinCount, name);
        double[][] stokes = TemplateFile.Unturned(profile);
        if (!TemplateSums.IsLive(stokes[0]))
        {
            throw HoldsNoPulse(name);
        }

        Portrait? portrait = stokes.Length > 1 ? new Portrait(Frequencies: [0], [stokes]) : null;
        return new TemplateSource(name, stokes[0]) { Portrait = portrait };
    }

    /// <summary>
    /// [bin]: the mean total intensity of some rows, in line with the first of all; null if none is live.
    /// </summary>
    public static double[]? MeanProfile(IPulseSource source, Range rows, RunContext context)
    {
        TemplateSums sums = AddRows(source, rows, stokesCount: 1, context);
        return sums.IsEmpty ? null : sums.Intensity();
    }

    private static TemplateSums AddRows(IPulseSource source, Range rows, int stokesCount, RunContext context)
    {
        ObservationHeader header = source.Header;
        (int first, int count) = rows.GetOffsetAndLength(header.PulseCount);
        int fittingRows = BlockSamples / stokesCount / (header.ChannelCount * header.BinCount);
        int capacity = Math.Clamp(fittingRows, 1, count);
        var block = new PulseBlock(capacity, header.ChannelCount, header.BinCount, stokesCount);
        var sums = new TemplateSums(header, stokesCount);
        using IPulseReader reader = source.Open();
        for (int done = 0; done < count; done += capacity)
        {
            context.Progress("Reading the template", (double)done / count);
            block.Load(reader, first + done, Math.Min(capacity, count - done));
            for (int row = 0; row < block.PulseCount; row++)
            {
                for (int channel = 0; channel < header.ChannelCount; channel++)
                {
                    CorrectFaradayRotation(header, block, row, channel);
                    sums.Add(block, row, channel, AligningBins(header, block, row, channel));
                }
            }
        }

        return sums;
    }

    /// <summary>
    /// How much later a cell is made. One channel is used as stored: its bin 0 is the fiducial point.
    /// </summary>
    private static double AligningBins(ObservationHeader header, PulseBlock block, int row, int channel)
    {
        RowTiming timing = block.Timing[row];
        double turns = timing.Phase;
        if (header is { IsDedispersed: false, ChannelCount: > 1, DispersionMeasure: { } measure } && timing.Period > 0)
        {
            double frequency = block.Frequencies[block.Cell(row, channel)];
            turns -= Dispersion.Delay(measure, frequency, header.ReferenceFrequency) / timing.Period;
        }

        return turns / header.TurnFraction % 1 * header.BinCount;
    }

    /// <summary>Takes RM·(λ² − λ_ref²) from a cell's position angle.</summary>
    private static void CorrectFaradayRotation(ObservationHeader header, PulseBlock block, int row, int channel)
    {
        bool isRotated = header is { IsFaradayCorrected: false, ChannelCount: > 1, ReferenceFrequency: > 0 };
        if (isRotated && block.StokesCount == 4)
        {
            double own = StokesMath.FaradayAngle(header.RotationMeasure, block.Frequencies[block.Cell(row, channel)]);
            double reference = StokesMath.FaradayAngle(header.RotationMeasure, header.ReferenceFrequency);
            StokesMath.TurnPositionAngle(block, row, channel, reference - own);
        }
    }

    private static void CheckBins(int count, string path)
    {
        if (count < FewestBins)
        {
            string cause = Invariant($"has {count} phase bins, too few for a template.");
            throw new PulseStatesException("InvalidTemplate", cause, path);
        }
    }

    private static void CheckAlignable(string path, ObservationHeader header, RunContext context)
    {
        const string Unaligned = "is a template whose channels cannot be aligned without a";
        if (header.IsDedispersed || header.ChannelCount == 1 || header.DispersionMeasure == 0)
        {
            return;
        }

        if (header.ReferenceFrequency == 0)
        {
            context.Warn($"{path}: gives no frequencies, so the template's channels are summed as they are.");
        }
        else if (header.Period is null)
        {
            throw new PulseStatesException("PeriodRequired", $"{Unaligned} period. Pass -Period.", path);
        }
        else if (header.DispersionMeasure is null)
        {
            const string Cause = $"{Unaligned} DM. Pass -DispersionMeasure.";
            throw new PulseStatesException("DispersionMeasureRequired", Cause, path);
        }
    }

    private static PulseStatesException HoldsNoPulse(string path) =>
        new("InvalidTemplate", "holds no pulse: every profile in it is flat, flagged or not a number.", path);
}
