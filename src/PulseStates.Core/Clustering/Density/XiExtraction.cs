namespace PulseStates.Core.Clustering.Density;

/// <summary>
/// Finds the valleys of a reachability plot that have a steep wall on each side (Ankerst et al. 1999, section 4.3,
/// with the predecessor correction of Schubert and Gertz 2018), and labels the innermost ones.
/// </summary>
internal sealed class XiExtraction(ReachabilityPlot plot, double xi, int minSamples, int minClusterSize)
{
    private readonly double[] _heights = plot.Heights;
    private readonly double _shrink = 1 - xi;
    private readonly int _length = plot.Places.Length;

    /// <summary>[point]: its cluster, or -1.</summary>
    public static int[] Label(ReachabilityPlot plot, double xi, int minSamples, int minClusterSize)
    {
        var labels = new int[plot.Places.Length];
        Array.Fill(labels, PulseClustering.NoiseLabel);
        int count = 0;
        int lastLabelled = -1;

        // Valleys come by their right walls, narrowest first, so one that starts before the last label contains it.
        foreach (var (first, last) in new XiExtraction(plot, xi, minSamples, minClusterSize).Valleys())
        {
            if (first > lastLabelled)
            {
                labels.AsSpan(first, last - first + 1).Fill(count);
                count++;
                lastLabelled = last;
            }
        }

        return Array.ConvertAll(plot.Places, place => labels[place]);
    }

    private IEnumerable<(int First, int Last)> Valleys()
    {
        List<Wall> leftWalls = [];
        double ridge = 0;
        for (int place = 0; place < _length; place++)
        {
            ridge = Math.Max(ridge, _heights[place]);
            bool falls = IsSteep(place, falling: true);
            if (!falls && !IsSteep(place, falling: false))
            {
                continue;
            }

            CloseWallsBelow(leftWalls, ridge);
            var wall = new Wall(place, EndOfWall(place, falls));
            if (falls)
            {
                leftWalls.Add(wall);
            }
            else
            {
                for (int left = leftWalls.Count - 1; left >= 0; left--)
                {
                    if (Between(leftWalls[left], wall) is { } valley)
                    {
                        yield return valley;
                    }
                }
            }

            place = wall.Last;
            ridge = 0;
        }
    }

    /// <summary>Drops the left walls that no longer stand out above the ground since them.</summary>
    private void CloseWallsBelow(List<Wall> walls, double ridge)
    {
        walls.RemoveAll(wall => double.IsInfinity(ridge) || ridge > _heights[wall.First] * _shrink);
        walls.ForEach(wall => wall.Ridge = Math.Max(wall.Ridge, ridge));
    }

    /// <summary>
    /// This height over the next. It is NaN between two infinities or two zeros, which is neither slope.
    /// </summary>
    private double Ratio(int place) => _heights[place] / _heights[place + 1];

    private bool IsSteep(int place, bool falling) => falling ? Ratio(place) >= 1 / _shrink : Ratio(place) <= _shrink;

    private bool TurnsBack(int place, bool falling) => falling ? Ratio(place) < 1 : Ratio(place) > 1;

    /// <summary>A wall goes on until the slope turns, or more than MinSamples steps in a row are not steep.</summary>
    private int EndOfWall(int first, bool falling)
    {
        int last = first;
        for (int place = first + 1; place < _length && place - last <= minSamples + 1; place++)
        {
            if (IsSteep(place, falling))
            {
                last = place;
            }
            else if (TurnsBack(place, falling))
            {
                break;
            }
        }

        return last;
    }

    private (int First, int Last)? Between(Wall left, Wall right)
    {
        double leftTop = _heights[left.First];
        double rightTop = _heights[right.Last + 1];
        if (rightTop * _shrink < left.Ridge)
        {
            return null;
        }

        // The valley is filled to the level of its lower wall.
        int first = left.First;
        int last = right.Last;
        if (leftTop * _shrink >= rightTop)
        {
            while (first < left.Last && _heights[first + 1] > rightTop)
            {
                first++;
            }
        }
        else if (rightTop * _shrink >= leftTop)
        {
            while (last > right.First && _heights[last - 1] > leftTop)
            {
                last--;
            }
        }

        // A point high on the right wall belongs to the valley only if it was reached from inside.
        while (last >= right.First && _heights[first] <= _heights[last] && plot.PredecessorPlace(last) < first)
        {
            last--;
        }

        bool isCluster = last >= right.First && last - first + 1 >= minClusterSize;
        return isCluster ? (first, last) : null;
    }

    /// <summary>A steep stretch of the plot.</summary>
    private sealed record Wall(int First, int Last)
    {
        /// <summary>The highest ground to the right of it so far.</summary>
        public double Ridge { get; set; }
    }
}
