namespace PulseStates.Core.Simulation;

/// <summary>The pulsar that each <see cref="SimulatedEmission"/> stands for.</summary>
internal static class EmissionFamilies
{
    private static readonly Subpulse Core =
        new(Height: 1, Centre: 256, Width: 2.8, Wander: 3.5, Modulation: 0.5) { Lead = 1.5, Narrowing = 0.1 };

    private static readonly Subpulse Trailing =
        new(Height: 0.5, Centre: 350, Width: 5.5, Wander: 12, Modulation: 0.5) { Lead = 1.5, Narrowing = 0.1 };

    private static readonly Subpulse Precursor = new(Height: 0.2, Centre: 170, Width: 4, Wander: 5, Modulation: 0.5);

    private static readonly Subpulse[] Wings =
        [Trailing, Trailing with { Duty = 0.7 }, Trailing with { Duty = 0.7 }, Precursor];

    private static readonly Subpulse[] UsualPulse =
        [Core, Core with { Duty = 0.6 }, Core with { Duty = 0.6 }, .. Wings];

    public static EmissionModel Of(SimulatedEmission kind) => kind switch
    {
        SimulatedEmission.Jitter => Jitter(),
        SimulatedEmission.TwoState => TwoState(),
        SimulatedEmission.Faint => Always(new Subpulse(Height: 1, Centre: 256, Width: 4.5, Wander: 1, Modulation: 1.1)),
        SimulatedEmission.Steady => Always(new Subpulse(Height: 1, Centre: 256, Width: 5)),
        SimulatedEmission.Nulling => new EmissionModel([new(0.65, UsualPulse), new(0.35, [])], Dwell: 15),
        SimulatedEmission.ModeChanging => ModeChanging(),
        _ => Drifting(),
    };

    private static EmissionModel Always(params Subpulse[] subpulses) => new([new(1, subpulses)]);

    private static EmissionModel Jitter()
    {
        Subpulse spike = Core with { Height = 4, Centre = 253.5, Width = 2.4, Wander = 1.2, Lead = 0.5 };
        return new EmissionModel([new(0.92, UsualPulse), new(0.08, [spike, .. Wings])]);
    }

    private static EmissionModel TwoState()
    {
        var broad = new Subpulse(Height: 1, Centre: 257, Width: 6, Wander: 4.5, Modulation: 0.3);
        var narrow = new Subpulse(Height: 4, Centre: 253, Width: 2.2, Wander: 0.8, Modulation: 0.3);
        return new EmissionModel([new(0.9, [broad]), new(0.1, [narrow])]);
    }

    private static EmissionModel ModeChanging()
    {
        Subpulse lateCore = Core with { Centre = 260 };
        Subpulse leading = Trailing with { Centre = 205, Wander = 4 };
        var normal = new PulsarState(0.6, [Core, Core, Trailing]);
        var abnormal = new PulsarState(0.4, [lateCore with { Height = 0.7 }, lateCore, leading]);
        return new EmissionModel([normal, abnormal], Dwell: 15);
    }

    private static EmissionModel Drifting()
    {
        var marching = new Subpulse(Height: 1, Centre: 256, Width: 3, Wander: 1, Modulation: 0.3) { DriftReach = 18 };
        return Always(marching, marching with { DriftStart = 0.5 });
    }
}
