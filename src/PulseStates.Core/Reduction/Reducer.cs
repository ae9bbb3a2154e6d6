using PulseStates.Core.Profiles;

namespace PulseStates.Core.Reduction;

/// <summary>The products of a pass that need no timing.</summary>
internal static class Reducer
{
    /// <summary>A stack that would take the managed heap past this goes to a temporary file.</summary>
    private const long MemoryBudget = 700 << 20;

    /// <summary>Keeps every band-averaged pulse, so that no later stage reads an archive again.</summary>
    public static ReducedObservation Reduce(PulseObservation observation, RunContext context)
    {
        PulsePass pass = PulsePass.AsAsked(observation, PulseSurvey.Locate(observation, context), context) with { KeepsMask = true };
        int pulses = observation.PulseCount, bins = observation.BinCount;
        float[] weights = new float[pulses], plainVariances = new float[pulses], normalizedVariances = new float[pulses], scales = new float[pulses];

        // With one sub-band a normalized pulse is a multiple of the plain one.
        RowStore plain = NewStore(pulses, bins, context);
        RowStore? normalized = null;
        try
        {
            normalized = pass.Cells?.SubbandCount > 1 ? NewStore(pulses, bins, context) : null;
            PulsePass.Result result = pass.Run(
                batch =>
                {
                    plain.Write(batch.FirstPulse, batch.Plain.AsSpan(0, batch.PulseCount * bins));
                    normalized?.Write(batch.FirstPulse, batch.Normalized.AsSpan(0, batch.PulseCount * bins));
                    Array.Copy(batch.Weights, 0, weights, batch.FirstPulse, batch.PulseCount);
                    Array.Copy(batch.Scales, 0, scales, batch.FirstPulse, batch.PulseCount);
                    Array.Copy(batch.PlainVariances, 0, plainVariances, batch.FirstPulse, batch.PulseCount);
                    Array.Copy(batch.NormalizedVariances, 0, normalizedVariances, batch.FirstPulse, batch.PulseCount);
                },
                context);
            var stack = new PulseStack(plain, bins, weights, plainVariances);
            PulseStack divided = pass.Cells is null ? stack : new(normalized ?? plain, bins, weights, normalizedVariances, normalized is null ? scales : null);
            return result.LivePulseCount > 0
                ? new ReducedObservation(observation, pass.Location.Windows, stack, divided, result.Spectrum, result.Mask!, result.Frame)
                : throw Requirements.LiveData(observation);
        }
        catch
        {
            plain.Dispose();
            normalized?.Dispose();
            throw;
        }
    }

    /// <summary>The mean of the normalized pulses if the observation asks for normalization, and else of the plain ones.</summary>
    public static PulseProfile Profile(PulseObservation observation, RunContext context)
    {
        PulsePass pass = PulsePass.AsAsked(observation, PulseSurvey.Locate(observation, context), context);
        var sum = new ProfileSum(observation.BinCount);
        pass.Run(
            batch =>
            {
                for (int row = 0; row < batch.PulseCount; row++)
                {
                    sum.Add(batch.NormalizedRow(row), batch.Weights[row], batch.NormalizedVariances[row]);
                }
            },
            context);
        return sum.PulseCount > 0 ? sum.ToProfile(pass.Location.Windows, observation.Period) : throw Requirements.LiveData(observation);
    }

    /// <summary>The plain mean of all four Stokes parameters.</summary>
    public static PulseProfile PolarizedProfile(PulseObservation observation, RunContext context)
    {
        Requirements.CheckPolarization(observation);
        PulseLocation location = PulseSurvey.Locate(observation, context);
        var pass = new PulsePass(observation, location, null) { Resolution = new Resolution(1, 4) };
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
        if (sums[0].PulseCount == 0)
        {
            throw Requirements.LiveData(observation);
        }

        PulseProfile intensity = sums[0].ToProfile(location.Windows, observation.Period);
        return intensity with { StokesQ = sums[1].Mean(), StokesU = sums[2].Mean(), StokesV = sums[3].Mean() };
    }

    public static DynamicSpectrum Spectrum(PulseObservation observation, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(observation, context);
        CellLayout cells = CellLayout.Of(observation, observation.Steps.Normalization ?? new NormalizationStep(null, null), location, context);
        return new PulsePass(observation, location, cells).Run(_ => { }, context).Spectrum!;
    }

    public static RfiMask Mask(PulseObservation observation, RunContext context) =>
        new PulsePass(observation, PulseSurvey.Locate(observation, context), null) { KeepsMask = true }.Run(_ => { }, context).Mask!;

    private static RowStore NewStore(int pulses, int bins, RunContext context)
    {
        // An earlier observation's stacks may be garbage that has not been collected yet.
        long bytes = (long)pulses * bins * sizeof(float);
        bool fits = bytes < MemoryBudget / 64 || (bytes < MemoryBudget
            && (GC.GetTotalMemory(false) + bytes < MemoryBudget || GC.GetTotalMemory(forceFullCollection: true) + bytes < MemoryBudget));
        if (!fits)
        {
            context.Verbose(Invariant($"Keeping {bytes >> 20} MB of pulses in a temporary file in {Path.GetTempPath()}."));
        }

        return new RowStore(pulses, bins, fits);
    }
}
