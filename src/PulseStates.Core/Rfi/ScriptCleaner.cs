namespace PulseStates.Core.Rfi;

/// <summary>The user's own test of each cell.</summary>
internal sealed record ScriptStep(Func<RfiCell, bool> IsInterference) : RfiStep("ScriptBlock");

internal sealed class ScriptCleaner(ScriptStep step, CleaningWindow window) : IRfiCleaner
{
    public void Clean(byte flag)
    {
        PulseStatesException? failure = null;
        window.Context.OnCallerThread(() =>
        {
            try
            {
                Ask(flag);
            }
            catch (PulseStatesException exception)
            {
                failure = exception;
            }
        });
        if (failure is not null)
        {
            throw failure;
        }
    }

    private void Ask(byte flag)
    {
        PulseBlock block = window.Block;
        for (int row = 0; row < block.PulseCount; row++)
        {
            for (int channel = 0; channel < block.ChannelCount; channel++)
            {
                int cell = block.Cell(row, channel);
                if (window.IsLive(cell) && step.IsInterference(Describe(row, channel)))
                {
                    window.Flag(cell, flag);
                }
            }
        }
    }

    private RfiCell Describe(int row, int channel)
    {
        PulseBlock block = window.Block;
        int cell = block.Cell(row, channel);
        return new RfiCell(block.Peek(row, channel).ToArray())
        {
            Pulse = block.FirstPulse + row,
            Channel = channel,
            Frequency = block.Frequencies[cell],
            Baseline = window.Statistics.OffPulseMean[cell],
            Noise = Math.Sqrt(window.Statistics.OffPulseVariance[cell]),
        };
    }
}
