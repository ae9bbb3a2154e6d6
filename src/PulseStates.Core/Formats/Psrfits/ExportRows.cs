using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using PulseStates.Core.Formats.Fits;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Packs rows into the bytes of a SUBINT table.</summary>
internal sealed class ExportRows(ObservationHeader header)
{
    /// <summary>Half the 16-bit range, with the margin that PSRCHIVE leaves.</summary>
    private const double HalfRange = 32750;

    private enum Field
    {
        Duration,
        Time,
        Period,
        Frequencies,
        Weights,
        Offsets,
        Scales,
        Data,
    }

    public FitsColumn[] Columns { get; } = FitsCards.Layout(
    [
        ("TSUBINT", 'D', 1), ("OFFS_SUB", 'D', 1), ("PERIOD", 'D', 1), ("DAT_FREQ", 'D', header.ChannelCount), ("DAT_WTS", 'E', header.ChannelCount),
        ("DAT_OFFS", 'E', header.ChannelCount), ("DAT_SCL", 'E', header.ChannelCount), ("DATA", 'I', (long)header.ChannelCount * header.BinCount),
    ]);

    public int RowLength => (int)Columns[^1].End;

    private FitsColumn this[Field field] => Columns[(int)field];

    /// <summary>Packs one row, whose samples are used up. A row with a phase is turned into line, and its epoch moves with it.</summary>
    public void Pack(PulseBlock block, int row, Epoch start, Span<byte> bytes)
    {
        RowTiming timing = block.Timing[row];
        double period = timing.Period > 0 ? timing.Period : header.Period ?? 0;
        this[Field.Duration].Set(bytes, timing.Duration);
        this[Field.Time].Set(bytes, header.Start is null ? (block.FirstPulse + row) * header.RowDuration : timing.Epoch - start - timing.Phase * period);
        this[Field.Period].Set(bytes, period);
        Span<short> data = MemoryMarshal.Cast<byte, short>(bytes[(int)this[Field.Data].Offset..RowLength]);
        for (int channel = 0; channel < header.ChannelCount; channel++)
        {
            Span<float> profile = block.Profile(row, channel);
            RowRotation.Delay(profile, timing.Phase / header.TurnFraction);
            bool isValid = Quantize(profile, data.Slice(channel * header.BinCount, header.BinCount), out float scale, out float offset);
            this[Field.Frequencies].Set(bytes, block.Frequencies[block.Cell(row, channel)], channel);
            this[Field.Weights].Set(bytes, isValid ? block.Weights[block.Cell(row, channel)] : 0, channel);
            this[Field.Offsets].Set(bytes, offset, channel);
            this[Field.Scales].Set(bytes, scale, channel);
        }
    }

    /// <summary>Spreads the profile over 16 bits, rounding to nearest. One that holds NaN or infinity becomes zeros, and gives false.</summary>
    private static bool Quantize(Span<float> profile, Span<short> raw, out float scale, out float offset)
    {
        double low = TensorPrimitives.Min<float>(profile), high = TensorPrimitives.Max<float>(profile);
        bool isValid = double.IsFinite(high - low);
        offset = isValid ? (float)((low + high) / 2) : 0;

        // The scale is taken about the offset as it is stored, which under a large baseline is not quite the middle.
        scale = (float)(Math.Max(high - offset, offset - low) / HalfRange);
        if (!float.IsNormal(scale))
        {
            scale = 1;
            raw.Clear();
            return isValid;
        }

        TensorPrimitives.Subtract(profile, offset, profile);
        TensorPrimitives.Divide(profile, scale, profile);
        TensorPrimitives.Round<float>(profile, profile);
        TensorPrimitives.ConvertSaturating<float, short>(profile, raw);
        if (BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(raw, raw);
        }

        return true;
    }
}
