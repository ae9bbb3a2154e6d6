using System.Numerics;
using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Portraits;

/// <summary>Two Gaussian components seen through dispersion, scintles and a receiver, all written from their definitions.</summary>
internal sealed record Sky
{
    public const double Sigma = 2.5, StatedDm = 10, Period = 0.01;

    public int Rows { get; init; } = 16;

    public int Channels { get; init; } = 8;

    public int Bins { get; init; } = 128;

    public double Bandwidth { get; init; } = 200;

    public int Seed { get; init; } = 1;

    public double Noise { get; init; } = 0.02;

    /// <summary>In bins of 128, at 800 MHz.</summary>
    public double Shift { get; init; }

    public double DmOffset { get; init; }

    /// <summary>The rms shift of a row in bins, and the power of 800 MHz / frequency that it grows by.</summary>
    public double Jitter { get; init; }

    public double JitterIndex { get; init; }

    /// <summary>The second component's height at 800 MHz, and its spectral index.</summary>
    public double Trailing { get; init; } = 0.5;

    public double Evolution { get; init; } = 3;

    public Func<int, double> Gain { get; init; } = _ => 1;

    public Func<int, float> Weight { get; init; } = _ => 1;

    /// <summary>The polarized part of the pulse; null for total intensity.</summary>
    public double? Polarized { get; init; }

    /// <summary>[channel]: a Jones matrix, by rows.</summary>
    public Func<int, Complex[]> Jones { get; init; } = _ => [1, 0, 0, 1];

    public bool IsMirrored { get; init; }

    public bool IsDedispersed { get; init; }

    public double[] Frequencies => [.. Enumerable.Range(0, Channels).Select(c => 800 + Bandwidth * ((c + 0.5) / Channels - 0.5))];

    /// <summary>Seconds after 800 MHz for each pc/cm³.</summary>
    public static double Sweep(double frequency) => (Math.Pow(frequency, -2) - Math.Pow(800, -2)) / 2.41e-4;

    /// <summary>Feeds turned by an angle, with unequal gains and a phase between them.</summary>
    public static Complex[] Receiver(double angle, double gain, double phase)
    {
        Complex x = Complex.FromPolarCoordinates(Math.Exp(gain), phase);
        return [x * Math.Cos(angle), x * Math.Sin(angle), -Math.Sin(angle) / x, Math.Cos(angle) / x];
    }

    public TemplateSource Template() => new("truth", Pulse(800, 0)[0])
    {
        Portrait = new Portrait(Frequencies, Array.ConvertAll(Frequencies, frequency => Pulse(frequency, 0))),
    };

    public PulseObservation Observe(TemplateSource template) => new(new Source(this)) { GivenTemplate = template };

    public PulseToa Time(TemplateSource template = null, bool wideband = true, bool polarization = false) =>
        ConventionalTimer.Measure(Observe(template ?? Template()), new FitOptions(wideband, polarization), new RunContext());

    /// <summary>In µs: an arrival time less the true one at its own frequency.</summary>
    public double Miss(PulseToa toa)
    {
        double seconds = (double)((toa.Mjd!.Value - 58000.5m) * 86400);
        return 1e6 * Circular.Nearest(seconds - Shift / 128 * Period - (StatedDm + DmOffset) * Sweep(toa.Frequency), Period);
    }

    /// <summary>[Stokes][bin], made later by some bins of 128.</summary>
    public double[][] Pulse(double frequency, double delay)
    {
        double[][] stokes = [.. Enumerable.Range(0, Polarized is null ? 1 : 4).Select(_ => new double[Bins])];
        double trailing = Trailing * Math.Pow(800 / frequency, Evolution);
        for (int bin = 0; bin < Bins; bin++)
        {
            double x = Circular.Nearest((bin + 0.5) * 128 / Bins - 0.5 - 40 - delay, 128) / Sigma;
            stokes[0][bin] = Math.Exp(-x * x / 2) + trailing * Math.Exp(-(x - 2.5) * (x - 2.5) / 2);
            if (Polarized is { } part)
            {
                double angle = 1.5 * Math.Atan(x - 0.3), latitude = 0.7 * Math.Cos(x);
                stokes[1][bin] = part * stokes[0][bin] * Math.Sin(angle) * Math.Cos(latitude);
                stokes[2][bin] = part * stokes[0][bin] * Math.Cos(angle) * Math.Cos(latitude);
                stokes[3][bin] = part * stokes[0][bin] * Math.Sin(latitude);
            }
        }

        return stokes;
    }

    /// <summary>J ρ J†, for the coherency matrix ρ of each bin.</summary>
    private void Receive(double[][] stokes, Complex[] j)
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            Complex xx = stokes[0][bin] + stokes[1][bin], yy = stokes[0][bin] - stokes[1][bin], xy = new(stokes[2][bin], stokes[3][bin]);
            Complex Seen(int a, int b) => (j[2 * a] * xx + j[2 * a + 1] * Complex.Conjugate(xy)) * Complex.Conjugate(j[2 * b])
                + (j[2 * a] * xy + j[2 * a + 1] * yy) * Complex.Conjugate(j[2 * b + 1]);

            stokes[0][bin] = (Seen(0, 0) + Seen(1, 1)).Real / 2;
            stokes[1][bin] = (Seen(0, 0) - Seen(1, 1)).Real / 2;
            stokes[2][bin] = Seen(0, 1).Real;
            stokes[3][bin] = Seen(0, 1).Imaginary * (IsMirrored ? -1 : 1);
        }
    }

    private sealed class Source(Sky sky) : IPulseSource, IPulseReader
    {
        public ObservationHeader Header { get; } = ArraySource.Describe(sky.Rows, sky.Channels, sky.Bins, StatedDm) with
        {
            Frequencies = sky.Frequencies,
            Bandwidth = sky.Bandwidth,
            RowDuration = 100 * Period,
            HasPolarization = sky.Polarized is not null,
            IsDedispersed = sky.IsDedispersed,
        };

        public IPulseReader Open() => this;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            for (int i = 0; i < count; i++)
            {
                block.Timing[firstRow + i] = new RowTiming(Header.Start!.Value + (firstPulse + i) * Header.RowDuration, Period, Header.RowDuration);
                for (int channel = 0; channel < sky.Channels; channel++)
                {
                    Fill(firstPulse + i, channel, block, firstRow + i);
                }
            }
        }

        public void Dispose()
        {
        }

        private void Fill(int pulse, int channel, PulseBlock block, int row)
        {
            double frequency = Header.Frequencies[channel];
            double jitter = sky.Jitter * new SeededRandom(sky.Seed, pulse, -1).NextGaussian() * Math.Pow(800 / frequency, sky.JitterIndex);
            double dispersion = ((sky.IsDedispersed ? 0 : StatedDm) + sky.DmOffset) * Sweep(frequency) / Period * 128;
            double[][] stokes = sky.Pulse(frequency, sky.Shift + jitter + dispersion);
            if (stokes.Length == 4)
            {
                sky.Receive(stokes, sky.Jones(channel));
            }

            double gain = sky.Gain(channel);
            for (int plane = 0; plane < block.StokesCount; plane++)
            {
                double[] signal = Array.ConvertAll(stokes[plane], value => value * gain);
                Pulsar.Noisy(signal, pulse, 4 * channel + plane, sky.Noise, sky.Seed).CopyTo(block.Profile(row, channel, plane));
            }

            block.Weights[block.Cell(row, channel)] = sky.Weight(channel);
            block.Frequencies[block.Cell(row, channel)] = frequency;
        }
    }
}
