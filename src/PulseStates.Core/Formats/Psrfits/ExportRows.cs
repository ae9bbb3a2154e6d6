using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using PulseStates.Core.Formats.Fits;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Packs rows into the bytes of a SUBINT table.</summary>
/// <param name="start">The time that OFFS_SUB counts from.</param>
internal sealed class ExportRows(ObservationHeader header, Epoch start)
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

    public FitsColumn[] Columns { get; } = Layout(header);

    public int RowLength => (int)Columns[^1].End;

    private FitsColumn this[Field field] => Columns[(int)field];

    /// <summary>
    /// Packs one row, whose samples are used up.
    /// A row that is out of phase with the first is turned into line, and its epoch moves with it.
    /// </summary>
    public void Pack(PulseBlock block, int row, double firstPhase, Span<byte> bytes)
    {
        RowTiming timing = block.Timing[row];
        double period = timing.Period > 0 ? timing.Period : header.Period ?? 0;
        double phase = timing.Phase - firstPhase;
        double time = header.Start is null
            ? (block.FirstPulse + row) * header.RowDuration
            : timing.Epoch - start - phase * period;
        this[Field.Duration].Set(bytes, timing.Duration);
        this[Field.Time].Set(bytes, time);
        this[Field.Period].Set(bytes, period);
        for (int channel = 0; channel < header.ChannelCount; channel++)
        {
            RowRotation.Delay(block, row, channel, phase / header.TurnFraction);
            PackCell(block, row, channel, bytes);
        }
    }

    private static FitsColumn[] Layout(ObservationHeader header)
    {
        long profiles = header.ChannelCount * (header.HasPolarization ? 4 : 1);
        return FitsCards.Layout(
        [
            ("TSUBINT", 'D', 1),
            ("OFFS_SUB", 'D', 1),
            ("PERIOD", 'D', 1),
            ("DAT_FREQ", 'D', header.ChannelCount),
            ("DAT_WTS", 'E', header.ChannelCount),
            ("DAT_OFFS", 'E', profiles),
            ("DAT_SCL", 'E', profiles),
            ("DATA", 'I', profiles * header.BinCount),
        ]);
    }

    /// <summary>
    /// Spreads a profile over 16 bits, rounding to nearest. With NaN or infinity it gives zeros and false.
    /// </summary>
    private static bool Quantize(Span<float> profile, Span<short> raw, out float scale, out float offset)
    {
        double low = TensorPrimitives.Min<float>(profile);
        double high = TensorPrimitives.Max<float>(profile);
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

    private void PackCell(PulseBlock block, int row, int channel, Span<byte> bytes)
    {
        Span<short> data = MemoryMarshal.Cast<byte, short>(bytes[(int)this[Field.Data].Offset..RowLength]);
        bool isValid = true;
        for (int stokes = 0; stokes < block.StokesCount; stokes++)
        {
            int index = stokes * header.ChannelCount + channel;
            Span<short> raw = data.Slice(index * header.BinCount, header.BinCount);
            isValid &= Quantize(block.Profile(row, channel, stokes), raw, out float scale, out float offset);
            this[Field.Offsets].Set(bytes, offset, index);
            this[Field.Scales].Set(bytes, scale, index);
        }

        int cell = block.Cell(row, channel);
        this[Field.Frequencies].Set(bytes, block.Frequencies[cell], channel);
        this[Field.Weights].Set(bytes, isValid ? block.Weights[cell] : 0, channel);
    }
}
