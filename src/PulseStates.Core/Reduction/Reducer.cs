using PulseStates.Core.Profiles;

namespace PulseStates.Core.Reduction;

/// <summary>The products of a pass that need no timing.</summary>
internal static class Reducer
{
    /// <summary>Keeps every band-averaged pulse, so that no later stage reads an archive again.</summary>
    public static ReducedObservation Reduce(PulseObservation observation, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(observation, context);
        PulsePass pass = PulsePass.AsAsked(observation, location, context);
        pass = pass with { KeepsMask = true, Rotations = Rotations.Whole };
        var writer = new StackWriter(pass, context);
        try
        {
            PulsePass.Result result = pass.Run(writer.Add, context);
            if (result.LivePulseCount == 0)
            {
                throw Requirements.LiveData(observation);
            }

            var (plain, normalized) = writer.Stacks();
            return new ReducedObservation(
                observation, location.Windows, plain, normalized, result.Spectrum, result.Mask!, result.Frame);
        }
        catch
        {
            writer.Discard();
            throw;
        }
    }

    /// <summary>
    /// The mean of the normalized pulses if the observation asks for normalization, else of the plain ones.
    /// </summary>
    public static PulseProfile Profile(PulseObservation observation, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(observation, context);
        PulsePass pass = PulsePass.AsAsked(observation, location, context) with { Rotations = ForMean(observation) };
        var sum = new ProfileSum(observation.BinCount);
        void Add(PulseBatch batch)
        {
            for (int row = 0; row < batch.PulseCount; row++)
            {
                sum.Add(batch.NormalizedRow(row), batch.Weights[row], batch.NormalizedVariances[row]);
            }
        }

        pass.Run(Add, context);
        return ToProfile(sum, pass);
    }

    /// <summary>The plain mean of all four Stokes parameters.</summary>
    public static PulseProfile PolarizedProfile(PulseObservation observation, RunContext context)
    {
        Requirements.CheckPolarization(observation);
        var pass = new PulsePass(observation, PulseSurvey.Locate(observation, context), null)
        {
            Resolution = new Resolution(1, 4),
            Rotations = ForMean(observation),
        };
        int bins = observation.BinCount;
        ProfileSum[] sums = [new(bins), new(bins), new(bins), new(bins)];
        void Add(PulseBatch batch)
        {
            for (int row = 0; row < batch.PulseCount; row++)
            {
                for (int stokes = 0; stokes < sums.Length; stokes++)
                {
                    sums[stokes].Add(batch.Profile(row, 0, stokes), batch.Weights[row], batch.PlainVariances[row]);
                }
            }
        }

        pass.Run(Add, context);
        PulseProfile intensity = ToProfile(sums[0], pass);
        return intensity with { StokesQ = sums[1].Mean(), StokesU = sums[2].Mean(), StokesV = sums[3].Mean() };
    }

    public static DynamicSpectrum Spectrum(PulseObservation observation, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(observation, context);
        NormalizationStep step = observation.Steps.Normalization ?? new NormalizationStep(null, null);
        CellLayout cells = CellLayout.Of(observation, step, location, context);
        var pass = new PulsePass(observation, location, cells) { Rotations = Rotations.Blended };
        return pass.Run(_ => { }, context).Spectrum!;
    }

    public static RfiMask Mask(PulseObservation observation, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(observation, context);
        var pass = new PulsePass(observation, location, null) { KeepsMask = true, Rotations = Rotations.Blended };
        return pass.Run(_ => { }, context).Mask!;
    }

    /// <summary>The mean of all rows needs no whole rotations. That of a piece, which may be one pulse, does.</summary>
    private static Rotations ForMean(PulseObservation observation) =>
        observation.PulseCount == observation.Root.PulseCount ? Rotations.Blended : Rotations.WholeIfPossible;

    private static PulseProfile ToProfile(ProfileSum sum, PulsePass pass) => sum.PulseCount > 0
        ? sum.ToProfile(pass.Location.Windows, pass.Observation.Period)
        : throw Requirements.LiveData(pass.Observation);
}
