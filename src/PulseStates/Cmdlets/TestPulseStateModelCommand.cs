using PulseStates.Core.StateModels.Testing;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>
/// Measures what a model gains, and whether its errors are honest, on observations that it has not seen.
/// </summary>
/// <remarks>
/// <para>Each observation is cut into pieces, and each piece is timed both with the model and conventionally. The
/// pieces of one
/// observation share an arrival time, so their scatter needs no timing model. All the observations give one
/// result.</para>
/// <para>ScatterRatio is the scatter with the model over the conventional one, and ScatterOverError is 1 if the errors
/// are honest.
/// Observations that the model was trained on flatter it, and the Verdict says if there were any.</para>
/// </remarks>
/// <example>
/// <code>
/// $days = New-PulseSimulation -DayCount 10 -PulseCount 600 -ChannelCount 1
/// $model = New-PulseStateModel -Observation $days[0..5]
/// $days[6..9] | Test-PulseStateModel -Model $model -PulseCount 100
/// </code>
/// Trains on six days, and tests on pieces of the other four.
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "PulseStateModel")]
[OutputType(typeof(PulseStateModelTest))]
public sealed class TestPulseStateModelCommand : PulseCmdlet
{
    private ModelTester? _tester;

    /// <summary>The observations, with the normalization and cleaning that you will time with.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Observation")]
    public PulseObservation[] InputObject { get; set; } = [];

    /// <summary>The model, or the path of its file.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [ModelOrPath]
    public PulseStateModel Model { get; set; } = null!;

    /// <summary>
    /// The fewest rows in a piece. By default a sixth of each observation, from 48 single pulses or 12 sub-integrations
    /// to 2,048.
    /// </summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? PulseCount { get; set; }

    private ModelTester Tester => _tester ??= new ModelTester(Model, PulseCount);

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        foreach (PulseObservation observation in InputObject)
        {
            Run(observation, context => Tester.Add(observation, context));
        }
    }

    private protected override void Finish() => Emit(Model, Tester.Finish);
}
