using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>A dynamic spectrum with a mean of 1: the power of a few plane waves that interfere.</summary>
internal sealed class Scintillation
{
    private const int WaveCount = 16;
    private const double ScintleSeconds = 300, ScintleMegahertz = 25;

    private readonly double _depth;
    private readonly double[] _rates = new double[WaveCount];

    /// <summary>[channel, wave] at the start.</summary>
    private readonly Complex[] _fields;

    /// <param name="index">The rms of the gain in a narrow channel, from 0 to 1. A wide one averages over several scintles.</param>
    public Scintillation(ObservationHeader header, double index, int seed)
    {
        _depth = index / Math.Sqrt(1 + header.Bandwidth / header.ChannelCount / ScintleMegahertz);
        _fields = new Complex[header.ChannelCount * WaveCount];
        var random = new SeededRandom(seed, -1, -10);
        for (int wave = 0; wave < WaveCount; wave++)
        {
            double phase = 2 * Math.PI * random.NextDouble(), delay = random.NextGaussian() / ScintleMegahertz;
            _rates[wave] = random.NextGaussian() / ScintleSeconds;
            for (int channel = 0; channel < header.ChannelCount; channel++)
            {
                _fields[channel * WaveCount + wave] = Complex.FromPolarCoordinates(1 / Math.Sqrt(WaveCount), phase + delay * header.Frequencies[channel]);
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

            gains[channel] = (float)(1 + _depth * (field.Real * field.Real + field.Imaginary * field.Imaginary - 1));
        }
    }
}
