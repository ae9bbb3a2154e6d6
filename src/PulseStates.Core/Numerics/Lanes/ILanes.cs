namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// A vector of floats that holds the same bin of several profiles, so that a kernel reads like scalar code and needs no
/// shuffles. Kernels are generic over it because Vector&lt;T&gt; stays 256 bits wide on AVX-512.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>Packed samples are loaded as so many times their value, where that spares extending signs.</summary>
    static abstract float PackedScale { get; }

    static abstract T All(float value);

    static abstract T Load(float* source);

    static abstract void Store(T value, float* target);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>a·b + c.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a·b.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    /// <summary>In each lane, a &lt; b ? yes : no.</summary>
    static abstract T IfLess(T a, T b, T yes, T no);

    /// <summary>The float whose exponent field is the low bits of <paramref name="biased"/>.</summary>
    static abstract T PowerOfTwo(T biased);

    static abstract float Sum(T a);

    /// <summary>Count big-endian 16-bit samples, and the Count that follow them.</summary>
    static abstract void LoadPacked(byte* source, out T first, out T second);

    /// <summary>The two big-endian 16-bit samples that each lane's bits are.</summary>
    static abstract void SplitPair(T bits, out T earlier, out T later);

    /// <summary>Hands on the columns of a square of Count by Count floats, and changes no bit of them.</summary>
    /// <param name="starts">[row]: bytes from the source to where it starts.</param>
    static abstract void Transpose<TSink>(byte* source, nint* starts, in TSink sink)
        where TSink : struct, IColumnSink<T>;
}
