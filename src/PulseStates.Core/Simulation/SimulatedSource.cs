using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>Single pulses that are made as they are read. The mean pulse peaks at 1.</summary>
internal sealed class SimulatedSource : IPulseSource
{
    /// <summary>Channels are interpolated between copies of a pulse this many to a bin, so that a pulse is drawn 8 times and not 512.</summary>
    private const int Phases = 8;

    /// <summary>Pulses that share a gain.</summary>
    private const int GainStep = 16;

    /// <summary>The baseline, in units of a channel's noise.</summary>
    private const float SystemLevel = 20;

    private readonly SimulationOptions _options;
    private readonly EmissionModel _emission;
    private readonly Scintillation _scintillation;
    private readonly Interference _interference;
    private readonly double _peak;

    public SimulatedSource(SimulationOptions options)
    {
        _options = options;
        Header = new ObservationHeader
        {
            Source = options.Source,
            Format = "Simulation",
            Telescope = "GBT",
            Backend = "simulated",
            PulseCount = options.PulseCount,
            BinCount = options.BinCount,
            Frequencies = [.. Enumerable.Range(0, options.ChannelCount).Select(channel => options.Frequency + options.Bandwidth * ((channel + 0.5) / options.ChannelCount - 0.5))],
            Bandwidth = options.Bandwidth,
            ReferenceFrequency = options.Frequency,
            DispersionMeasure = options.DispersionMeasure,
            Period = options.Period,
            RowDuration = options.Period,
            Start = Epoch.FromMjd(options.StartMjd),
        };
        _emission = EmissionModel.Of(options.Emission).For(options.BinCount, options.Jitter);
        _scintillation = new Scintillation(Header, options.ScintillationIndex, options.Seed);
        _interference = new Interference(options.ChannelCount, options.RfiFraction, options.Seed);
        double[] mean = _emission.Mean(options.BinCount);
        _peak = mean.Max();
        MeanPulse = Array.ConvertAll(mean, value => value / _peak);
    }

    public ObservationHeader Header { get; }

    public double[] MeanPulse { get; }

    public IPulseReader Open() => new Reader(this, _options);

    private sealed class Reader(SimulatedSource source, SimulationOptions options) : IPulseReader
    {
        private readonly List<(double Height, double Centre, double Width)> _gaussians = [];
        private readonly float[] _copies = new float[Phases * options.BinCount], _gains = new float[options.ChannelCount];
        private readonly bool[] _isDrawn = new bool[Phases];
        private readonly float _noise = (float)(Math.Sqrt(options.ChannelCount) / options.SignalToNoise);

        /// <summary>[channel], in steps of a copy.</summary>
        private readonly double[] _delays = Array.ConvertAll(source.Header.Frequencies, frequency =>
            Phases * options.BinCount * Circular.Nearest(Dispersion.Delay(options.DispersionMeasure, frequency, options.Frequency) / options.Period, 1));

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            for (int pulse = firstPulse, row = firstRow; pulse < firstPulse + count; pulse++, row++)
            {
                if (pulse == firstPulse || pulse % GainStep == 0)
                {
                    source._scintillation.At(pulse / GainStep * GainStep * options.Period, _gains);
                }

                block.Timing[row] = new RowTiming(source.Header.Start!.Value + pulse * options.Period, options.Period, options.Period);
                source._emission.Emit(options.Seed, pulse, _gaussians);
                Array.Clear(_isDrawn);
                for (int channel = 0; channel < options.ChannelCount; channel++)
                {
                    (block.Weights[block.Cell(row, channel)], block.Frequencies[block.Cell(row, channel)]) = (1, source.Header.Frequencies[channel]);
                    Fill(block.Profile(row, channel), pulse, channel);
                }
            }
        }

        public void Dispose()
        {
        }

        private void Fill(Span<float> profile, int pulse, int channel)
        {
            var random = new SeededRandom(options.Seed, pulse, channel);
            int step = (int)Math.Floor(_delays[channel]);
            float beyond = (float)(_delays[channel] - step);
            profile.Fill(SystemLevel * _noise);
            AddCopy(profile, step, (1 - beyond) * _gains[channel]);
            AddCopy(profile, step + 1, beyond * _gains[channel]);
            WhiteNoise.Add(profile, _noise, ref random);
            if (options.RfiFraction > 0)
            {
                source._interference.Add(profile, pulse, channel, _noise, ref random);
            }
        }

        private void AddCopy(Span<float> profile, int step, float scale)
        {
            if (scale == 0)
            {
                return;
            }

            int phase = Circular.Index(step, Phases), bins = profile.Length;
            Span<float> copy = _copies.AsSpan(phase * bins, bins);
            if (!_isDrawn[phase])
            {
                double late = Subpulse.TurnBins * (Circular.Nearest(1e-6 * options.Shift / options.Period, 1) + (double)phase / Phases / bins);
                copy.Clear();
                foreach (var (height, centre, width) in _gaussians)
                {
                    EmissionModel.Draw(copy, height / source._peak, centre + late, width);
                }

                _isDrawn[phase] = true;
            }

            Rows.AddTurned(profile, copy, Circular.Index((phase - step) / Phases, bins), scale, 0);
        }
    }
}
