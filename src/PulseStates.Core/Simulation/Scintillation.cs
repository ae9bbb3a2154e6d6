using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>A dynamic spectrum with a mean of 1: the power of a few plane waves that interfere.</summary>
internal sealed class Scintillation
{
    private const int WaveCount = 16;
    private const double ScintleSeconds = 300;
    private const double ScintleMegahertz = 25;

    /// <summary>The rms of a channel's gain.</summary>
    private readonly double _depth;

    /// <summary>[wave], in rad/s.</summary>
    private readonly double[] _rates = new double[WaveCount];

    /// <summary>[channel, wave] at the start.</summary>
    private readonly Complex[] _fields;

    /// <param name="index">The rms of the gain in a narrow channel, from 0 to 1.</param>
    public Scintillation(ObservationHeader header, double index, int seed)
    {
        double scintlesInChannel = 1 + header.Bandwidth / header.ChannelCount / ScintleMegahertz;
        _depth = index / Math.Sqrt(scintlesInChannel);
        _fields = new Complex[header.ChannelCount * WaveCount];

        double amplitude = 1 / Math.Sqrt(WaveCount);
        var random = new SeededRandom(seed, -1, RandomStreams.Scintles);
        for (int wave = 0; wave < WaveCount; wave++)
        {
            double firstPhase = 2 * Math.PI * random.NextDouble();
            double radiansPerMegahertz = random.NextGaussian() / ScintleMegahertz;
            _rates[wave] = random.NextGaussian() / ScintleSeconds;
            for (int channel = 0; channel < header.ChannelCount; channel++)
            {
                double phase = firstPhase + radiansPerMegahertz * header.Frequencies[channel];
                _fields[channel * WaveCount + wave] = Complex.FromPolarCoordinates(amplitude, phase);
            }
        }
    }

    /// <summary>Sets the gain of each channel.</summary>
    public void At(double seconds, float[] gains)
    {
        Complex[] turns = Array.ConvertAll(_rates, rate => Complex.FromPolarCoordinates(1, rate * seconds));
        for (int channel = 0; channel < gains.Length; channel++)
        {
            Complex field = 0;
            for (int wave = 0; wave < WaveCount; wave++)
            {
                field += _fields[channel * WaveCount + wave] * turns[wave];
            }

            double power = field.Real * field.Real + field.Imaginary * field.Imaginary;
            gains[channel] = (float)(1 + _depth * (power - 1));
        }
    }
}
