using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>Stores each column.</summary>
/// <param name="stride">Floats from one column to the next.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct FloatSink<T>(float* target, nint stride) : IColumnSink<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(nint column, T values) => T.Store(values, target + column * stride);
}
