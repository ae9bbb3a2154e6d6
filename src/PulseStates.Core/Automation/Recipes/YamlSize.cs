using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Counts a document's values as it is parsed, and refuses one that is too deep or too large.</summary>
internal sealed class YamlSize
{
    /// <summary>The most values in a recipe. With ranges and aliases a few lines can stand for any number.</summary>
    public const int MostValues = 1 << 21;

    private const int DeepestNesting = 16;

    private readonly Dictionary<AnchorName, long> _anchorSizes = [];

    /// <summary>The lists and mappings that have not ended yet, each with the count at its start.</summary>
    private readonly Stack<(AnchorName Anchor, long Start)> _open = [];
    private long _count;

    public void Add(ParsingEvent item)
    {
        if (item is SequenceStart or MappingStart)
        {
            _open.Push((((NodeEvent)item).Anchor, _count));
        }
        else if (item is SequenceEnd or MappingEnd)
        {
            (AnchorName anchor, long start) = _open.Pop();
            _anchorSizes[anchor] = _count - start;
        }

        _count += item is AnchorAlias alias ? _anchorSizes.GetValueOrDefault(alias.Value, 1) : 1;
        if (_open.Count > DeepestNesting)
        {
            throw new YamlException(item.Start, item.End, "It is nested too deeply.");
        }

        if (_count > MostValues)
        {
            string message = Invariant($"Its aliases take it past the limit of {MostValues} values.");
            throw new YamlException(item.Start, item.End, message);
        }
    }
}
