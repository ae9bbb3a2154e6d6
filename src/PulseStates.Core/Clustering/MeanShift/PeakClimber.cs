using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.MeanShift;

/// <summary>A kernel's position, and how many pulses it held at its last step.</summary>
internal readonly record struct Climber(Vector4 Position, int Neighbors);

/// <summary>Moves a kernel from every pulse to the mean of the pulses inside it, until it rests.</summary>
internal sealed class PeakClimber
{
    private const int Size = PointSet.BlockSize;
    private const int MostSteps = 300;

    /// <summary>A step shorter than this share of the bandwidth is the last, as in scikit-learn.</summary>
    private const double RestingStep = 1e-3;

    // With more pulses than MergeAbove, kernels that hold a crowd and share a small cell go on as one. The density that
    // they climb is smooth on that scale, so they were bound for the same peak. In the sparse tails each goes alone.
    private const int MergeAbove = 10_000;
    private const int Crowd = 500;
    private const int CellsPerBandwidth = 8;

    private readonly BlockIndex _index;
    private readonly double _bandwidth;
    private readonly List<Climber> _resting = [];

    // [climber]: the first _movingCount are still on their way, and have the squared length of their last step.
    private readonly Climber[] _moving;
    private readonly float[] _lastSteps;
    private int _movingCount;

    private PeakClimber(BlockIndex index, double bandwidth)
    {
        _index = index;
        _bandwidth = bandwidth;
        _moving = [.. Enumerable.Range(0, index.Count).Select(slot => new Climber(index.Points[slot], 0))];
        _lastSteps = new float[index.Count];
        _movingCount = index.Count;
    }

    public static List<Climber> Climb(BlockIndex index, double bandwidth, RunContext context)
    {
        var climb = new PeakClimber(index, bandwidth);
        BlockSearch[] searches = index.SearchForEachWorker();
        for (int step = 0; climb._movingCount > 0; step++)
        {
            climb.StepAll(searches, Invariant($"Climbing to the peaks, step {step + 1}"), context);
            climb.RetireAndMerge(isLastStep: step == MostSteps);
        }

        return climb._resting;
    }

    /// <summary>Sums offsets from the kernel's centre, which stay small enough for single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Climber Step(BlockIndex index, Vector4 position, float radius, BlockSearch search)
    {
        Span<int> near = search.Near(position, radius);
        var origin = new PointLanes(position);
        PointLanes sum = default;
        Vector<int> counts = default;
        PointSet points = index.Points;
        foreach (int block in near)
        {
            for (int slot = block * Size; slot < (block + 1) * Size; slot += Vector<float>.Count)
            {
                PointLanes offset = points.Load(slot) - origin;
                Vector<int> inside = Vector.LessThanOrEqual(offset.SquaredLength(), new Vector<float>(radius));
                sum += offset.Where(inside);
                counts -= inside;
            }
        }

        int count = Vector.Sum(counts);
        return new Climber(position + sum.Sum() / Math.Max(1, count), count);
    }

    private void StepAll(BlockSearch[] searches, string activity, RunContext context)
    {
        float radius = PointSet.Squared(_bandwidth);
        int chunks = (_movingCount + Size - 1) / Size;
        Workers.For(chunks, searches.Length, context, (chunk, worker) =>
        {
            context.Progress(activity, chunk / (double)chunks);
            for (int climber = chunk * Size; climber < Math.Min(_movingCount, (chunk + 1) * Size); climber++)
            {
                Vector4 from = _moving[climber].Position;
                _moving[climber] = Step(_index, from, radius, searches[worker]);
                _lastSteps[climber] = PointSet.SquaredDistance(from, _moving[climber].Position);
            }
        });
    }

    private void RetireAndMerge(bool isLastStep)
    {
        float restingStep = PointSet.Squared(RestingStep * _bandwidth);
        float cellsPerUnit = (float)(CellsPerBandwidth / _bandwidth);
        HashSet<Vector4> takenCells = [];
        int kept = 0;
        for (int place = 0; place < _movingCount; place++)
        {
            Climber climber = _moving[place];
            if (_lastSteps[place] <= restingStep || isLastStep)
            {
                _resting.Add(climber);
                continue;
            }

            bool mayMerge = _index.Count > MergeAbove && climber.Neighbors >= Crowd;
            bool isMerged = mayMerge && !takenCells.Add(Vector4.Round(climber.Position * cellsPerUnit));
            if (!isMerged)
            {
                _moving[kept++] = climber;
            }
        }

        _movingCount = kept;
    }
}
