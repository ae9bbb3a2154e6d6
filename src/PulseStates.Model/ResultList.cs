using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;

namespace PulseStates;

/// <summary>A list inside a result. Unlike an array it has its items as its text, which Export-Csv writes.</summary>
/// <typeparam name="T">The type of the items.</typeparam>
[CollectionBuilder(typeof(ResultList), nameof(ResultList.Create))]
public sealed class ResultList<T> : ReadOnlyCollection<T>
{
    internal ResultList(T[] items)
        : base(items)
    {
    }

    /// <summary>The same as Count. Without it, PowerShell would give the Length of each item.</summary>
    public int Length => Count;

    /// <inheritdoc/>
    public override string ToString() => string.Join(" | ", this);
}

/// <summary>Lets collection expressions make a <see cref="ResultList{T}"/>.</summary>
internal static class ResultList
{
    public static ResultList<T> Create<T>(ReadOnlySpan<T> items) => new(items.ToArray());
}
