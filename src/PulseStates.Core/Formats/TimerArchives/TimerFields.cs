using System.Buffers.Binary;
using PulseStates.Core.Formats.Fits;

namespace PulseStates.Core.Formats.TimerArchives;

/// <summary>The archive header of a TIMER file: a big-endian C structure, read at its offsets.</summary>
internal readonly ref struct TimerFields(ReadOnlySpan<byte> bytes)
{
    public const int Length = 1024;

    /// <summary>Bytes that hold the date, the period and the band.</summary>
    public const int RecognizableLength = 352;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public string Machine => Text(64, 8);

    public double DayFraction => Double(104);

    public int Day => Integer(112);

    public string Source => Text(144, 16);

    /// <summary>In radians, as is the declination.</summary>
    public double RightAscension => Double(160);

    public double Declination => Double(168);

    public double Period => Double(184);

    /// <summary>As it was typed, and not the nearest float.</summary>
    public double DispersionMeasure => Math.Abs(Single(192)) < 1e9 ? (double)(decimal)Single(192) : Single(192);

    public int BinCount => Integer(208);

    public double RowDuration => Single(216);

    public int RowCount => Integer(232);

    public int ChannelCount => Integer(248);

    public string Telescope => Text(264, 16);

    public long PredictorPosition => Length + (long)BackendLength;

    public int PredictorLength => Integer(296);

    public int EphemerisLength => Integer(300);

    public double CentreFrequency => Double(336);

    /// <summary>Negative if the channels descend.</summary>
    public double Bandwidth => Double(344);

    /// <summary>In PSRFITS's words, from the correlator mode.</summary>
    public string PolarizationType => Integer(364) switch { 1 => "AABB", 2 => "AABBCRCI", 6 => "IQUV", _ => "" };

    public bool IsCircular => Integer(376) == 0;

    public int PolarizationCount => Integer(396);

    /// <summary>In rad/m²; 0 if it cannot be right.</summary>
    public double RotationMeasure => Math.Abs(Single(496)) < 1e7 ? Single(496) : 0;

    public bool IsFaradayCorrected => (Integer(624) & 0x01) != 0;

    public bool IsDedispersed => (Integer(624) & 0x10) != 0;

    public bool IsCalibrator => Integer(632) is 1 or 2 or 20 or 21 or 22 or 30 or 31;

    /// <summary>Whether each profile has its own frequency, weight and scale.</summary>
    public bool HasProfileHeaders => Integer(684) != 0;

    public int BackendLength => Text(820, 8).ToUpperInvariant() is "" or "NONE" ? 0 : Integer(828);

    public string Receiver => Text(832, 8) == "unknown" ? "" : Text(832, 8);

    private int Integer(int offset) => BinaryPrimitives.ReadInt32BigEndian(_bytes[offset..]);

    private float Single(int offset) => BinaryPrimitives.ReadSingleBigEndian(_bytes[offset..]);

    private double Double(int offset) => BinaryPrimitives.ReadDoubleBigEndian(_bytes[offset..]);

    private string Text(int offset, int length) => FitsHeader.Printable(_bytes.Slice(offset, length));
}
