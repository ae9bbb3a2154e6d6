namespace PulseStates.Hosting;

/// <summary>The base of the cmdlets that take observations from the pipeline.</summary>
public abstract class ObservationCmdlet : PulseCmdlet
{
    private protected ObservationCmdlet()
    {
    }

    /// <summary>The observation, from Import-PulseArchive, New-PulseSimulation or a later step.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PulseObservation InputObject { get; set; } = null!;

    /// <summary>The input with other steps, and with this command added to its record.</summary>
    private protected PulseObservation WithSteps(ObservationSteps steps) =>
        InputObject with { Steps = steps, Commands = [.. InputObject.Commands, CommandLine()] };
}
