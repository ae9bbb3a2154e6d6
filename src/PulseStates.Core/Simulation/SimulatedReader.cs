using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>Makes each cell as a telescope would record it: baseline, delayed pulse, noise and interference.</summary>
internal sealed class SimulatedReader : IPulseReader
{
    /// <summary>Rows that share a scintillation gain.</summary>
    private const int GainStep = 16;

    // The baselines of I, and of Q, U and V, in units of a channel's noise.
    private const float SystemLevel = 20;
    private const float PolarizedSystemLevel = 2;

    private readonly SimulationOptions _options;
    private readonly ObservationHeader _header;
    private readonly Scintillation _scintillation;
    private readonly Interference _interference;
    private readonly PulseTrain _totalTrain;
    private readonly PulseTrain? _polarizedTrain;

    /// <summary>The rms of one sample.</summary>
    private readonly float _noise;

    /// <summary>[channel], in turns after the band's centre.</summary>
    private readonly double[] _delays;

    /// <summary>[channel], from scintillation.</summary>
    private readonly float[] _gains;

    /// <summary>[channel]; null where every channel gets just the total power.</summary>
    private readonly ChannelResponse[]? _responses;

    // [bin]: the emitted power in the cell being made.
    private readonly float[] _total;
    private readonly float[] _polarized;

    public SimulatedReader(SimulationOptions options, SimulatedPulsar pulsar, ObservationHeader header)
    {
        _options = options;
        _header = header;
        _scintillation = new Scintillation(header, options.ScintillationIndex, options.Seed);
        _interference = new Interference(options.ChannelCount, options.RfiFraction, options.Seed);
        _noise = (float)(Math.Sqrt(options.ChannelCount) / options.SignalToNoise);
        _delays = Array.ConvertAll(header.Frequencies, Delay);
        _gains = new float[options.ChannelCount];
        _total = new float[options.BinCount];
        _polarized = new float[options.BinCount];

        double sweep = _delays.Max() - _delays.Min();
        _totalTrain = new PulseTrain(options, pulsar, sweep, isPolarizedPower: false);
        _polarizedTrain = options.Polarization ? new PulseTrain(options, pulsar, sweep, isPolarizedPower: true) : null;
        _responses = options.HasBeamPattern ? Array.ConvertAll(header.Frequencies, Response) : null;
    }

    public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
    {
        double period = _options.Period;
        for (int i = 0; i < count; i++)
        {
            int pulse = firstPulse + i;
            int row = firstRow + i;
            if (i == 0 || pulse % GainStep == 0)
            {
                _scintillation.At(pulse / GainStep * GainStep * period, _gains);
            }

            block.Timing[row] = new RowTiming(_header.Start!.Value + pulse * period, period, period);
            for (int channel = 0; channel < _options.ChannelCount; channel++)
            {
                block.Weights[block.Cell(row, channel)] = 1;
                block.Frequencies[block.Cell(row, channel)] = _header.Frequencies[channel];
                SetBaselines(block, row, channel);
                AddPulse(block, row, channel, pulse);
                AddNoise(block, row, channel, pulse);
            }
        }
    }

    public void Dispose()
    {
    }

    /// <summary>By the true DM. An aligned row holds one rotation, so only the part of a turn matters to it.</summary>
    private double Delay(double frequency)
    {
        double trueDm = _options.DispersionMeasure + _options.DispersionMeasureOffset;
        double turns = Dispersion.Delay(trueDm, frequency, _options.Frequency) / _options.Period;
        return _options.RowLayout == RowLayout.Streamed ? turns : Circular.Nearest(turns, 1);
    }

    private ChannelResponse Response(double frequency) =>
        new(_options, frequency, Delay(frequency) + _options.ShiftInTurns);

    private void SetBaselines(PulseBlock block, int row, int channel)
    {
        for (int stokes = 0; stokes < block.StokesCount; stokes++)
        {
            float level = stokes == 0 ? SystemLevel : PolarizedSystemLevel;
            block.Profile(row, channel, stokes).Fill(level * _noise);
        }
    }

    private void AddPulse(PulseBlock block, int row, int channel, int pulse)
    {
        if (_responses is null)
        {
            _totalTrain.Add(block.Profile(row, channel), pulse, _delays[channel], _gains[channel]);
            return;
        }

        Array.Clear(_total);
        Array.Clear(_polarized);
        _totalTrain.Add(_total, pulse, _delays[channel], _gains[channel]);
        _polarizedTrain?.Add(_polarized, pulse, _delays[channel], _gains[channel]);
        for (int stokes = 0; stokes < block.StokesCount; stokes++)
        {
            _responses[channel].Add(block.Profile(row, channel, stokes), stokes, _total, _polarized);
        }
    }

    /// <summary>Total intensity draws first, so that it is the same whether or not Q, U and V are read.</summary>
    private void AddNoise(PulseBlock block, int row, int channel, int pulse)
    {
        var random = new SeededRandom(_options.Seed, pulse, channel);
        WhiteNoise.Add(block.Profile(row, channel), _noise, ref random);
        if (_options.RfiFraction > 0)
        {
            _interference.Add(block.Profile(row, channel), pulse, channel, _noise, ref random);
        }

        for (int stokes = 1; stokes < block.StokesCount; stokes++)
        {
            WhiteNoise.Add(block.Profile(row, channel, stokes), _noise, ref random);
        }
    }
}
