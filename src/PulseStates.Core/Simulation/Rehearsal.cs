using System.Buffers.Binary;
using PulseStates.Core.Features;
using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;
using PulseStates.Core.Rfi;
using PulseStates.Core.Timing;

namespace PulseStates.Core.Simulation;

/// <summary>
/// Takes a few pulses through a stage, so that its vector kernels are compiled before real pulses need them. They
/// cannot be precompiled, since their code depends on the processor.
/// </summary>
internal static class Rehearsal
{
    public static PulseProfile Pass() => Reducer.Profile(Observation(), new RunContext());

    public static RfiMask Cleaning()
    {
        PulseObservation observation = Observation();
        return Reducer.Mask(observation with { Steps = new RfiOptions().AddTo(observation) }, new RunContext());
    }

    public static PulseFeatureSet Features()
    {
        var steps = new ObservationSteps { Normalization = new NormalizationStep(null, null) };
        return FeatureExtractor.Extract(Observation() with { Steps = steps }, new RunContext());
    }

    public static PulseToa Timing() => ConventionalTimer.Measure(Observation(), new RunContext());

    private static PulseObservation Observation()
    {
        var template = new TemplateSource("rehearsal", new double[Source.BinCount]);
        for (int bin = 0; bin < Source.BinCount; bin++)
        {
            template.Intensity[bin] = Source.Pulse(bin);
        }

        return new PulseObservation(new Source()) { GivenTemplate = template };
    }

    /// <summary>
    /// Packed and streamed, as an archive's are, and the least that every default cleaner will act on. The simulator
    /// would take longer to load than the kernels take to compile.
    /// </summary>
    private sealed class Source : IPulseSource, IPulseReader
    {
        public const int BinCount = 64;

        private const int ChannelCount = 24;
        private const double Period = 0.01, Height = 1000, NoiseRange = 1000;

        public Source()
        {
            var frequencies = new double[ChannelCount];
            for (int channel = 0; channel < ChannelCount; channel++)
            {
                frequencies[channel] = 1400 + channel;
            }

            Header = new ObservationHeader
            {
                Source = "Rehearsal",
                PulseCount = 32,
                BinCount = BinCount,
                Frequencies = frequencies,
                Bandwidth = ChannelCount,
                DispersionMeasure = 1,
                Period = Period,
                RowDuration = Period,
                RowLayout = RowLayout.Streamed,
            };
        }

        public ObservationHeader Header { get; }

        /// <summary>At the middle of a row. Its dispersion is under a bin, and is left out.</summary>
        public static double Pulse(int bin) => Height * Math.Exp(-(bin - BinCount / 2) * (bin - BinCount / 2) / 8.0);

        public IPulseReader Open() => this;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            PackedRows packed = block.Pack(firstRow, count) ?? throw new NotSupportedException();
            for (int row = firstRow; row < firstRow + count; row++)
            {
                block.Timing[row] = new RowTiming(default, Period, Period);
                var random = new SeededRandom(firstPulse - firstRow + row);
                for (int channel = 0; channel < ChannelCount; channel++)
                {
                    int cell = block.Cell(row, channel);
                    block.Frequencies[cell] = Header.Frequencies[channel];
                    block.Weights[cell] = 1;
                    packed.Steps[cell] = 1;
                    packed.Zeros[cell] = 0;
                    Fill(packed.Row(row)[(channel * BinCount * sizeof(short))..], ref random);
                }
            }
        }

        public void Dispose()
        {
        }

        private static void Fill(Span<byte> profile, ref SeededRandom random)
        {
            for (int bin = 0; bin < BinCount; bin++)
            {
                var sample = (short)(Pulse(bin) + NoiseRange * random.NextDouble());
                BinaryPrimitives.WriteInt16BigEndian(profile[(bin * sizeof(short))..], sample);
            }
        }
    }
}
