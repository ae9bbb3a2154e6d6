using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>Turns a simulation's settings into its observations, one for each day.</summary>
internal static class Simulator
{
    /// <summary>Each has the true mean pulse for its template, so that its true Offset is its shift.</summary>
    public static IEnumerable<PulseObservation> Days(SimulationOptions options)
    {
        Check(options);
        var pulsar = new SimulatedPulsar(options);
        return Enumerable.Range(0, options.DayCount).Select(day => Observe(DrawDay(options, day), pulsar));
    }

    /// <summary>The settings of one day, from 0, with its own seed, date, shift, DM and receiver.</summary>
    public static SimulationOptions DrawDay(SimulationOptions options, int day)
    {
        var random = new SeededRandom(options.Seed, day, RandomStreams.Days);

        // Drawn, not counted up, so that the campaigns of seeds 1 and 2 share no day.
        int ownSeed = (int)random.NextBits();
        double Varied(double mean, double rms) => mean + rms * random.NextGaussian();
        return options with
        {
            Seed = day == 0 ? options.Seed : ownSeed,
            StartMjd = options.StartMjd + WholePeriodsNearest(day, options.Period),
            Shift = Varied(options.Shift, options.ShiftRms),
            DispersionMeasureOffset = Varied(options.DispersionMeasureOffset, options.DispersionMeasureRms),
            FeedAngle = Varied(options.FeedAngle, options.FeedAngleRms),
            DifferentialGain = Varied(options.DifferentialGain, options.DifferentialGainRms),
        };
    }

    private static PulseObservation Observe(SimulationOptions day, SimulatedPulsar pulsar) =>
        new(new SimulatedSource(day, pulsar))
        {
            GivenTemplate = pulsar.Template,
            Truth = new SimulatedTruth(day.Shift, day.DispersionMeasure + day.DispersionMeasureOffset),
        };

    /// <summary>In days. Starting each day on a whole period keeps the campaign's arrival times in phase.</summary>
    private static decimal WholePeriodsNearest(int days, double period)
    {
        const decimal SecondsPerDay = (decimal)Epoch.SecondsPerDay;
        decimal periods = Math.Round(days * SecondsPerDay / (decimal)period);
        return periods * (decimal)period / SecondsPerDay;
    }

    private static void Check(SimulationOptions options)
    {
        double[] receiverAndPath =
        [
            options.RotationMeasure, options.FeedAngle, options.FeedAngleRms,
            options.DifferentialGain, options.DifferentialGainRms, options.DifferentialPhase,
        ];
        double[] numbers =
        [
            options.Frequency, options.Bandwidth, options.SignalToNoise, options.Jitter, options.Period,
            options.DispersionMeasure, options.DispersionMeasureOffset, options.DispersionMeasureRms,
            options.Shift, options.ShiftRms, options.ScintillationIndex, options.RfiFraction, options.ProfileEvolution,
            .. receiverAndPath,
        ];
        if (!Array.TrueForAll(numbers, double.IsFinite))
        {
            throw Invalid("Every setting of a simulation must be a finite number.");
        }

        if (options.Bandwidth >= 2 * options.Frequency)
        {
            string band = Invariant($"A band of {options.Bandwidth} MHz about {options.Frequency} MHz");
            throw Invalid($"{band} reaches 0 MHz. Pass a smaller -Bandwidth.");
        }

        if (options.RowLayout is not (RowLayout.Aligned or RowLayout.Streamed))
        {
            throw Invalid("A simulation's -RowLayout is Aligned or Streamed.");
        }

        if (!options.Polarization && Array.Exists(receiverAndPath, value => value != 0))
        {
            throw Invalid("A rotation measure or a faulty receiver needs polarized pulses. Add -Polarization.");
        }
    }

    private static PulseStatesException Invalid(string message) => new("InvalidSetting", message);
}
