using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>
/// How much of a cell's off-pulse statistics its own pulse can explain. A scattering tail or a faint component reaches
/// into the off-pulse window, so there a pulse far above the noise stands out as interference would.
/// </summary>
internal sealed class PulseWings(CleaningWindow window)
{
    /// <summary>A tail changes with frequency, so each of so many parts of the band has its own wing level.</summary>
    private const int BandParts = 8;

    /// <summary>The most rows of a channel that a wing level is measured on.</summary>
    private const int MostRows = 32;

    /// <summary>Of the pulse's rms: the highest wing that is allowed for only because noise could hide it.</summary>
    private const float HighestUnseen = 0.1f;

    /// <summary>
    /// In turns. A pulse with no quiet phase has an off-pulse window this short, just before its rise.
    /// </summary>
    private const double CrampedWindow = 0.14;

    /// <summary>In turns: jitter brings what lies this far outside such a window into it.</summary>
    private const double JitterReach = 0.05;

    /// <summary>Of the usual strength: a weaker cell is an empty channel's rounding, and no pulse.</summary>
    private const float LeastStrength = 0.01f;

    /// <summary>Times the measured level, since single pulses differ in shape.</summary>
    private const float Margin = 2;

    /// <summary>Of the usual pulse's wing: by so much the wings of equally bright pulses differ.</summary>
    private const float ShapeScatter = 0.25f;

    /// <summary>[cell]: the rms of its pulse over the whole turn; 0 unless the pulse outweighs the noise.</summary>
    private readonly float[] _strengths = new float[window.Lags.Length];

    /// <summary>[bin]: the sum of cells that are each scaled to a strength of 1.</summary>
    private readonly float[] _shape = new float[window.Block.BinCount];

    /// <summary>
    /// [cell]: the rms of the off-pulse signal by which it may differ from the usual cell, and be clean.
    /// </summary>
    public float[] Allowance { get; } = new float[window.Lags.Length];

    /// <summary>Whether any allowance is above 0.</summary>
    public bool AreSeen { get; private set; }

    /// <summary>The most that a signal of rms 1 adds to the range of the samples: that of a narrow component.</summary>
    public static float RangePerRms => 6;

    /// <summary>The most that a tail of rms 1 adds to their mean: that of one half a turn long.</summary>
    public static float LevelPerRms => 10;

    /// <summary>The most that it adds to a Fourier amplitude: that of a sine wave.</summary>
    public float AmplitudePerRms => window.OffPulseLength / MathF.Sqrt(2);

    /// <summary>Sets the allowances of a window whose statistics have been measured.</summary>
    public void Measure()
    {
        Array.Clear(Allowance);
        AreSeen = false;
        int channels = window.Block.ChannelCount, parts = Math.Min(BandParts, channels);
        for (int part = 0; window.Windows is not null && part < parts; part++)
        {
            int first = part * channels / parts, end = (part + 1) * channels / parts;
            float usual = MeasureStrengths(first, end);
            if (usual > 0)
            {
                Allow(first, end, usual, WingLevel(first, end, usual, window.Windows.OffPulse));
                AreSeen = true;
            }
        }
    }

    /// <summary>Returns the mean strength of the live cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float MeasureStrengths(int firstChannel, int endChannel)
    {
        PulseBlock block = window.Block;
        float[] whole = window.Statistics.MeanSquare, offPulse = window.Statistics.OffPulseVariance;
        float sum = 0;
        int count = 0;
        for (int channel = firstChannel; channel < endChannel; channel++)
        {
            int first = block.Cell(0, channel);
            for (int cell = first; cell < first + block.PulseCount; cell++)
            {
                bool isLive = block.Flags[cell] == CellFlag.Clean;
                float power = whole[cell] - offPulse[cell];
                _strengths[cell] = isLive && power > offPulse[cell] ? MathF.Sqrt(power) : 0;
                sum += _strengths[cell];
                count += isLive ? 1 : 0;
            }
        }

        return count > 0 ? sum / count : 0;
    }

    /// <summary>The off-pulse rms that a pulse of strength 1 may have, from the mean of the strong cells.</summary>
    private float WingLevel(int firstChannel, int endChannel, float usualStrength, PhaseWindow offPulse)
    {
        PulseBlock block = window.Block;
        Array.Clear(_shape);
        int count = 0;
        float noise = 0;
        for (int channel = firstChannel; channel < endChannel; channel++)
        {
            int taken = 0;
            for (int row = 0; row < block.PulseCount && taken < MostRows; row++)
            {
                int cell = block.Cell(row, channel);
                if (_strengths[cell] > LeastStrength * usualStrength)
                {
                    float scale = 1 / _strengths[cell], baseline = window.Statistics.OffPulseMean[cell];
                    Rows.AddTurned(_shape, block.Peek(row, channel), window.WholeLag(cell), scale, baseline);
                    noise += window.Statistics.OffPulseVariance[cell] * scale * scale;
                    taken++;
                }
            }

            count += taken;
        }

        bool isCramped = offPulse.Length <= CrampedWindow * block.BinCount;
        int reach = isCramped ? (int)Math.Ceiling(JitterReach * block.BinCount) : 0;
        var widened = new PhaseWindow(offPulse.Start - reach, offPulse.Length + 2 * reach, block.BinCount);
        float seen = MathF.Sqrt(Math.Max(0, Rows.Variance(_shape, widened) - noise)) / count;
        float unseen = MathF.Sqrt(noise * MathF.Sqrt(2f / widened.Length)) / count;
        return Math.Max(Margin * seen, Math.Min(HighestUnseen, Margin * unseen));
    }

    private void Allow(int firstChannel, int endChannel, float usualStrength, float wingLevel)
    {
        PulseBlock block = window.Block;
        for (int channel = firstChannel; channel < endChannel; channel++)
        {
            int first = block.Cell(0, channel);
            for (int cell = first; cell < first + block.PulseCount; cell++)
            {
                float difference = Math.Abs(_strengths[cell] - usualStrength);
                Allowance[cell] = wingLevel * (difference + ShapeScatter * usualStrength);
            }
        }
    }
}
