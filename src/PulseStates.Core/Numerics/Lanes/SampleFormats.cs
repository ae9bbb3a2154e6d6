using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>How the samples of <see cref="StoredProfiles"/> lie in memory. A kernel is compiled for each.</summary>
internal unsafe interface ISampleFormat
{
    /// <summary>Bytes in a sample.</summary>
    static abstract int Width { get; }

    /// <summary>The factor on what Load gives, for samples that are each worth a step.</summary>
    static abstract T Steps<T>(float step)
        where T : unmanaged, ILanes<T>;

    /// <summary>Two vectors of consecutive samples, not yet scaled.</summary>
    static abstract void Load<T>(byte* source, out T first, out T second)
        where T : unmanaged, ILanes<T>;

    static abstract float Read(byte* source);
}

internal unsafe struct PackedSamples : ISampleFormat
{
    public static int Width => sizeof(short);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Steps<T>(float step)
        where T : unmanaged, ILanes<T> => T.All(step / T.PackedScale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Load<T>(byte* source, out T first, out T second)
        where T : unmanaged, ILanes<T> => T.LoadPacked(source, out first, out second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Read(byte* source) => BinaryPrimitives.ReverseEndianness(*(short*)source);
}

internal unsafe struct FloatSamples : ISampleFormat
{
    public static int Width => sizeof(float);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Steps<T>(float step)
        where T : unmanaged, ILanes<T> => T.All(step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Load<T>(byte* source, out T first, out T second)
        where T : unmanaged, ILanes<T>
    {
        first = T.Load((float*)source);
        second = T.Load((float*)source + T.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Read(byte* source) => *(float*)source;
}
