using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>Sums a file's rows and channels into one total-intensity profile, as pat does with its standard.</summary>
internal static class TemplateLoader
{
    private const int FewestBins = 4;
    private const int BlockSamples = 1 << 22;

    public static TemplateSource Sum(string path, IPulseSource source, RunContext context)
    {
        ObservationHeader header = source.Header;
        if (header.BinCount < FewestBins)
        {
            throw new PulseStatesException("InvalidTemplate", Invariant($"has {header.BinCount} phase bins, too few for a template."), path);
        }

        CheckAlignable(path, header, context);
        var block = new PulseBlock(Math.Clamp(BlockSamples / (header.ChannelCount * header.BinCount), 1, header.PulseCount), header.ChannelCount, header.BinCount);
        double[] sum = new double[header.BinCount], profile = new double[header.BinCount];
        double total = 0;
        using IPulseReader reader = source.Open();
        for (int first = 0; first < header.PulseCount; first += block.Capacity)
        {
            context.Progress("Reading the template", (double)first / header.PulseCount);
            block.Load(reader, first, Math.Min(block.Capacity, header.PulseCount - first));
            for (int cell = 0; cell < block.PulseCount * header.ChannelCount; cell++)
            {
                (int row, int channel) = Math.DivRem(cell, header.ChannelCount);
                TensorPrimitives.ConvertTruncating<float, double>(block.Profile(row, channel), profile);
                double weight = block.Weights[block.Cell(row, channel)];
                if (weight > 0 && double.IsFinite(TensorPrimitives.Sum<double>(profile)) && profile.AsSpan().ContainsAnyExcept(profile[0]))
                {
                    double bins = Turns(header, block, row, channel) / header.TurnFraction % 1 * header.BinCount;
                    TensorPrimitives.MultiplyAdd(bins == 0 ? profile : Fourier.Delay(profile, bins), weight, sum, sum);
                    total += weight;
                }
            }
        }

        return total > 0
            ? new TemplateSource(Path.GetFileName(path), Array.ConvertAll(sum, value => value / total))
            : throw new PulseStatesException("InvalidTemplate", "holds no pulse: every profile in it is flat, flagged or not a number.", path);
    }

    /// <summary>How much later a cell is made. A template of one channel is used exactly as stored: its bin 0 is the fiducial point.</summary>
    private static double Turns(ObservationHeader header, PulseBlock block, int row, int channel)
    {
        RowTiming timing = block.Timing[row];
        double delay = header is { IsDedispersed: false, ChannelCount: > 1, DispersionMeasure: { } measure } && timing.Period > 0
            ? Dispersion.Delay(measure, block.Frequencies[block.Cell(row, channel)], header.ReferenceFrequency) / timing.Period
            : 0;
        return timing.Phase - delay;
    }

    private static void CheckAlignable(string path, ObservationHeader header, RunContext context)
    {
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
            throw new PulseStatesException("PeriodRequired", "is a template whose channels cannot be aligned without a period. Pass -Period.", path);
        }
        else if (header.DispersionMeasure is null)
        {
            throw new PulseStatesException("DispersionMeasureRequired", "is a template whose channels cannot be aligned without a DM. Pass -DispersionMeasure.", path);
        }
    }
}
