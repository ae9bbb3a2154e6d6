using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// The profiles that will be wanted next. They are fetched into the cache a part at a time, between the steps of the
/// work on those at hand, so that memory and arithmetic are busy together. The default fetches nothing.
/// </summary>
internal unsafe struct Lookahead
{
    private readonly nint _length, _stride;
    private byte* _next;
    private int _left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lookahead(in StoredProfiles profiles)
    {
        _next = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(profiles.Bytes));
        _length = profiles.BinCount * profiles.Width;
        _stride = profiles.RowStride;
        _left = profiles.Count;
        if (profiles.IsPacked)
        {
            CacheHint.Fetch(profiles.Steps);
            CacheHint.Fetch(profiles.Zeros);
        }
    }

    /// <summary>The first of the profiles, and those of the same row in the channels that follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lookahead(in StoredProfiles profiles, int channelCount)
        : this(profiles)
    {
        _stride = profiles.ChannelStride;
        _left = channelCount;
    }

    /// <summary>Fetches one of so many equal parts of what is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Fetch(int partsLeft)
    {
        int count = _left / partsLeft;
        byte* profile = _next;
        for (int i = 0; i < count; i++, profile += _stride)
        {
            for (var line = (float*)profile; line < profile + _length; line += CacheHint.Line)
            {
                CacheHint.Fetch(line);
            }
        }

        _next = profile;
        _left -= count;
    }
}
