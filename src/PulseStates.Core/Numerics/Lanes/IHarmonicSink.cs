namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// Takes a transform's harmonics while they are still in registers. They come as 0 and the last, 1 and the last but
/// one, and so on inwards; each comes once. A sink is a struct, so that its code is inlined.
/// </summary>
internal interface IHarmonicSink<T>
    where T : unmanaged, ILanes<T>
{
    void TakeLow(nint harmonic, T re, T im);

    void TakeHigh(nint harmonic, T re, T im);
}
