namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// Takes the columns of a transposed square while they are still in registers. A sink is a struct, so that its code is
/// inlined.
/// </summary>
internal interface IColumnSink<T>
    where T : unmanaged, ILanes<T>
{
    void Take(nint column, T values);
}
