using System.Runtime.CompilerServices;
using PulseStates.Core.Simulation;

namespace PulseStates.Hosting;

/// <summary>
/// Rehearses stages on another core, which is idle while PowerShell binds a pipeline and the headers are read. Each is
/// rehearsed once in a process: the pass on import, and the others when a command that needs them begins.
/// </summary>
internal static class WarmUp
{
    private static readonly object Gate = new();

    /// <summary>Sets of stages.</summary>
    private static Stage _asked, _waiting;
    private static bool _isRunning;

    /// <summary>In the order in which a pipeline needs them.</summary>
    [Flags]
    public enum Stage
    {
        Pass = 1,
        Cleaning = 2,
        Features = 4,
        Timing = 8,
    }

    public static void Ask(Stage stages)
    {
        lock (Gate)
        {
            _waiting |= stages & ~_asked;
            _asked |= stages;
            if (_waiting != 0 && !_isRunning && Environment.ProcessorCount > 1)
            {
                _isRunning = true;
                new Thread(Work) { IsBackground = true, Name = "PulseStates warm-up" }.Start();
            }
        }
    }

    private static void Work()
    {
        for (Stage stage = TakeFirst(); stage != 0; stage = TakeFirst())
        {
            try
            {
                Rehearse(stage);
            }
            catch (Exception)
            {
                // It would end the user's shell. Real work meets the same fault, and reports it.
            }
        }
    }

    private static Stage TakeFirst()
    {
        lock (Gate)
        {
            var first = (Stage)((int)_waiting & -(int)_waiting);
            _waiting &= ~first;
            _isRunning = first != 0;
            return first;
        }
    }

    /// <summary>A method of its own, so that a failure to load the library is caught too.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static object Rehearse(Stage stage) => stage switch
    {
        Stage.Pass => Rehearsal.Pass(),
        Stage.Cleaning => Rehearsal.Cleaning(),
        Stage.Features => Rehearsal.Features(),
        _ => Rehearsal.Timing(),
    };
}
