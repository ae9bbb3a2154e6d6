using PulseStates.Core.Simulation;

namespace PulseStates.Tests.Simulation;

/// <summary>The shell hides a rehearsal's failure, which would show only as a slow first run.</summary>
public sealed class RehearsalTests
{
    [Fact]
    public void Each_stage_runs_to_its_end_on_a_pulse_that_it_can_see()
    {
        double[] profile = Rehearsal.Pass().Intensity;
        Assert.Equal(32, Array.IndexOf(profile, profile.Max()));
        Assert.InRange(Rehearsal.Cleaning().Fraction, 0, 0.1);
        Assert.InRange(Rehearsal.Features().Status.Count(status => status == PulseFitStatus.Fitted), 29, 32);
        Assert.InRange(Rehearsal.Timing().Error, 0.1, 10);
    }
}
