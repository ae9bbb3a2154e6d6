namespace PulseStates.Core.Numerics.Lanes;

/// <summary>A run of bins that each profile takes from another row in place of its own. The default is none.</summary>
internal readonly ref struct Splice
{
    /// <summary>The other rows. There may be one too few, if the last profile has no weight.</summary>
    public required StoredProfiles Donors { get; init; }

    /// <summary>Where the runs start. They wrap round the end.</summary>
    public required int FirstBin { get; init; }

    /// <summary>The bins that every profile takes.</summary>
    public required int SharedLength { get; init; }

    /// <summary>[profile]: the bins that it takes, if they are more.</summary>
    public required ReadOnlySpan<int> Lengths { get; init; }

    /// <summary>[profile]: by so much its donor's baseline is above its own.</summary>
    public required ReadOnlySpan<float> Rises { get; init; }
}
