using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering.Density;

/// <summary>
/// The OPTICS ordering for falling radii. A walk from a core point with a smaller radius is the start of the walk with
/// a larger one, up to the first step that is too long. So one walk serves every radius at which its start is still the
/// first core point of its region, and the plot is exactly the one that this radius alone would give.
/// </summary>
internal sealed class ReachabilityPlot(BlockIndex index, float[] coreDistances)
{
    private readonly ReachabilityWalker _walker = new(index, coreDistances);

    /// <summary>[place]: the point from which it was reached, or -1.</summary>
    private readonly int[] _predecessors = new int[index.Count];

    /// <summary>The walks of the last radius, by the point that each starts from.</summary>
    private Dictionary<int, WalkStep[]> _walks = [];

    private int _length;

    /// <summary>[point]: its place in the plot.</summary>
    public int[] Places { get; } = new int[index.Count];

    /// <summary>[place]: the reachability distance, infinite where a walk starts and after the last.</summary>
    public double[] Heights { get; } = new double[index.Count + 1];

    /// <summary>The place of the point from which this one was reached, or -1.</summary>
    public int PredecessorPlace(int place) => _predecessors[place] < 0 ? -1 : Places[_predecessors[place]];

    /// <param name="radius">Squared, and no larger than at the last call.</param>
    public void Draw(float radius, RunContext context)
    {
        Dictionary<int, WalkStep[]> used = [];
        Array.Fill(Places, -1);
        Heights[^1] = double.PositiveInfinity;
        _length = 0;
        for (int start = 0; start < Places.Length; start++)
        {
            if (Places[start] >= 0)
            {
                continue;
            }

            Append(new WalkStep(start, float.PositiveInfinity, -1));
            if (coreDistances[index.Slots[start]] <= radius)
            {
                used[start] = _walks.GetValueOrDefault(start) ?? _walker.Walk(start, radius, _length, context);
                AppendWithin(radius, used[start]);
            }
        }

        _walks = used;
    }

    private void AppendWithin(float radius, WalkStep[] walk)
    {
        for (int step = 0; step < walk.Length && walk[step].Reachability <= radius; step++)
        {
            // A point that is already placed is no core point, so leaving it out changes no other step.
            if (Places[walk[step].Point] < 0)
            {
                Append(walk[step]);
            }
        }
    }

    private void Append(WalkStep step)
    {
        Places[step.Point] = _length;
        Heights[_length] = Math.Sqrt(step.Reachability);
        _predecessors[_length] = step.Predecessor;
        _length++;
    }
}
