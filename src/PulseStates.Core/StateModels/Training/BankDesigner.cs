using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training;

/// <summary>Chooses the descriptors: samples wherever there is emission, and gates wherever pulses differ. It never looks at arrival times.</summary>
internal static class BankDesigner
{
    /// <summary>Fewer rows cannot calibrate gates.</summary>
    public const int LeastRowsForGates = 1000;

    private const int MostSamples = 160, MostGates = 420, RowsPerGate = 20, MostStateGates = 12, MostSurveyValues = 1 << 23;

    /// <summary>A gate must be open in this many training pulses.</summary>
    private const double LeastOpenings = 40;

    /// <summary>A smaller state's template remembers the noise of its own pulses, which cross-validation would take for a gain.</summary>
    private const double LeastStateRows = 1000;

    public static DescriptorBank Design(TrainingSet set, TrainingStretch[] stretches, double[] noiseVariances, PulseState[] states, RunContext context)
    {
        int rows = stretches.Sum(stretch => stretch.Sum.PulseCount);
        Site[][] sites = Survey(set, stretches, noiseVariances, rows, context);
        int mostGates = rows < LeastRowsForGates ? 0 : Math.Min(MostGates, rows / RowsPerGate);

        // Where there is not room for all, the sites at which pulses vary most come first.
        Site[] ranked = [.. sites.SelectMany(scale => scale).OrderByDescending(site => site.Variance * Math.Sqrt(site.Sigma))];
        HashSet<Site> kept = [.. ranked.Take(MostSamples)];
        int gates = 0;
        HashSet<Site> gated = [.. ranked.Take(MostSamples).TakeWhile(site => (gates += site.Thresholds.Length) <= mostGates)];
        SmoothingScale[] scales = [.. sites.Select((all, scale) =>
        {
            Site[] chosen = [.. all.Where(kept.Contains)];
            var openings = chosen.SelectMany((site, sample) => (gated.Contains(site) ? site.Thresholds : []).Select(threshold => (sample, threshold))).ToArray();
            return new SmoothingScale(
                set.Sigmas[scale], noiseVariances[scale], [.. chosen.Select(site => site.Bin)], [.. openings.Select(gate => gate.sample)], [.. openings.Select(gate => gate.threshold)]);
        })];
        return new DescriptorBank(scales, mostGates == 0 ? [] : StateGates(states, rows));
    }

    private static Site[][] Survey(TrainingSet set, TrainingStretch[] stretches, double[] noiseVariances, int rows, RunContext context)
    {
        int bins = set.Stack.BinCount;
        var trial = new DescriptorBank(
            [.. set.Sigmas.Select(sigma => new SmoothingScale(sigma, 0, [.. Enumerable.Range(0, bins)
                .Where(bin => (bin - bins / 2) % (int)Math.Round(1.4 * sigma) == 0 && !set.Windows.OffPulse.Contains(bin))], [], []))],
            []);
        PulseDescriber describer = PulseDescriber.Of(trial, bins);
        List<float>[] values = [.. Enumerable.Range(0, trial.Count()).Select(_ => new List<float>())];
        float[] buffer = set.NewBuffer();
        int every = 1 + (int)((long)rows / Math.Min(16384, Math.Max(1, MostSurveyValues / values.Length)));
        foreach (TrainingStretch stretch in stretches.Where((_, i) => i % every == 0))
        {
            var reading = new PulseReading(new Probe(trial, set.Template, stretch.Shift), stretch.Scale, stretch.NoiseVariances, 1);
            for (int first = stretch.First, end = first + stretch.Count; first < end; first += PulseDescriber.Capacity)
            {
                context.Token.ThrowIfCancellationRequested();
                int count = Math.Min(PulseDescriber.Capacity, end - first);
                describer.Describe(set.Read(first, count, buffer), reading);
                for (int descriptor = 0; descriptor < values.Length; descriptor++)
                {
                    values[descriptor].AddRange(describer.Row(descriptor, count));
                }
            }
        }

        int next = BankLayout.FirstSample;
        return [.. trial.Scales.Select((scale, i) => Sites(scale, values[next..(next += scale.Bins.Length)], noiseVariances[i], rows))];
    }

    private static Site[] Sites(SmoothingScale scale, List<float>[] values, double noise, int rows)
    {
        var figures = Array.ConvertAll(values, list =>
        {
            float[] samples = [.. list];
            var (sum, squares) = Rows.Moments(samples, samples[0]);
            double mean = sum / samples.Length, variance = squares / samples.Length - mean * mean;
            int rank = Math.Min(samples.Length / 2, (int)Math.Max(4, LeastOpenings * samples.Length / rows));
            return (
                Mean: mean + samples[0],
                Excess: variance - noise * (1.05 + 3 * Math.Sqrt(2.0 / samples.Length)),
                Low: (double)ArrayStatistics.OrderStatisticInplace(samples, rank + 1),
                High: (double)ArrayStatistics.OrderStatisticInplace(samples, samples.Length - rank));
        });
        double top = figures.Select(figure => figure.High).DefaultIfEmpty().Max(), lowest = Math.Max(2.2 * Math.Sqrt(noise), top / 24);
        double[] thresholds = [.. Enumerable.Range(0, 5).Select(octave => lowest * (1 << octave)).Where(threshold => threshold > 0)];
        return [.. figures
            .Select((figure, i) => new Site(
                scale.Sigma, scale.Bins[i], figure.Excess, [.. thresholds.Where(threshold => figure.Excess > 0 && threshold > figure.Low && threshold < figure.High)]))
            .Where((site, i) => site.Variance > 0 || figures[i].Mean > 0.05)];
    }

    /// <summary>A state's gate opens halfway from the mean pulse to the state's template.</summary>
    private static StateGate[] StateGates(PulseState[] states, int rows)
    {
        double[] mean = new double[states[0].Template.Length];
        Array.ForEach(states, state => TensorPrimitives.MultiplyAdd(state.Template, state.Fraction, mean, mean));
        var gates = new List<StateGate>();
        foreach (PulseState state in states.Where(state => state.Fraction * rows >= LeastStateRows).OrderByDescending(state => state.Fraction).Take(MostStateGates))
        {
            double[] direction = [.. state.Template.Zip(mean, (own, all) => own - all)], slope = Fourier.Derivative(state.Template.Any(value => value != 0) ? state.Template : mean);
            TensorPrimitives.Subtract(direction, direction.Average(), direction);
            double distance = TensorPrimitives.Norm<double>(direction);
            if (distance > 1e-3)
            {
                TensorPrimitives.Divide(direction, distance, direction);
                TensorPrimitives.MultiplyAdd(direction, -TensorPrimitives.Dot<double>(direction, slope), slope, slope);
                TensorPrimitives.Divide(slope, Math.Max(1e-12, TensorPrimitives.Norm<double>(slope)), slope);
                gates.Add(new StateGate(direction, TensorPrimitives.Dot<double>(direction, mean) + distance / 2, distance / 4, slope));
            }
        }

        return [.. gates];
    }

    /// <param name="Variance">What the noise does not explain.</param>
    private sealed record Site(double Sigma, int Bin, double Variance, double[] Thresholds);
}
