namespace PulseStates;

/// <summary>What one cleaner flagged.</summary>
public sealed class RfiCount
{
    internal RfiCount(string name, long cellCount, double fraction)
    {
        Name = name;
        CellCount = cellCount;
        Fraction = fraction;
    }

    /// <summary>The cleaner; ZeroWeight for cells that the file flags, Invalid for NaN and dead ones.</summary>
    public string Name { get; }

    /// <summary>The number of cells.</summary>
    public long CellCount { get; }

    /// <summary>Their fraction of all cells.</summary>
    public double Fraction { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name} {100 * Fraction:0.##} %");
}
