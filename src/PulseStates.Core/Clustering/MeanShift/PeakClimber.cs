using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.MeanShift;

/// <summary>A kernel's position, and how many pulses it held at its last step.</summary>
internal readonly record struct Climber(Vector4 Position, int Neighbors);

/// <summary>Moves a kernel from every pulse to the mean of the pulses inside it, until it rests.</summary>
internal static class PeakClimber
{
    private const int Size = PointSet.BlockSize;
    private const int MostSteps = 300;

    /// <summary>A step shorter than this share of the bandwidth is the last, as in scikit-learn.</summary>
    private const double RestingStep = 1e-3;

    /// <summary>
    /// With more pulses than this, kernels that hold a crowd and share a small cell go on as one. The density that they
    /// climb is smooth on that scale, so they were bound for the same peak. In the sparse tails every kernel goes alone.
    /// </summary>
    private const int MergeAbove = 10_000, Crowd = 500, CellsPerBandwidth = 8;

    public static List<Climber> Climb(BlockIndex index, double bandwidth, RunContext context)
    {
        float radius = PointSet.Squared(bandwidth), resting = PointSet.Squared(RestingStep * bandwidth);
        Climber[] moving = [.. Enumerable.Range(0, index.Count).Select(slot => new Climber(index.Points[slot], 0))];
        var moved = new float[index.Count];
        var scratch = new (int[] Blocks, float[] Gaps)?[Workers.Count];
        List<Climber> peaks = [];
        HashSet<Vector4> cells = [];
        for (int step = 0, count = moving.Length; count > 0; step++)
        {
            int chunks = (count + Size - 1) / Size;
            string activity = Invariant($"Climbing to the peaks, step {step + 1}");
            Workers.For(chunks, scratch.Length, context, (chunk, worker) =>
            {
                context.Progress(activity, chunk / (double)chunks);
                var (blocks, gaps) = scratch[worker] ??= (new int[index.BlockCount], index.NewGaps());
                for (int climber = chunk * Size; climber < Math.Min(count, (chunk + 1) * Size); climber++)
                {
                    Vector4 from = moving[climber].Position;
                    moving[climber] = Step(index, from, radius, blocks, gaps);
                    moved[climber] = PointSet.SquaredDistance(from, moving[climber].Position);
                }
            });

            int left = 0;
            cells.Clear();
            for (int place = 0; place < count; place++)
            {
                Climber climber = moving[place];
                if (moved[place] <= resting || step == MostSteps)
                {
                    peaks.Add(climber);
                }
                else if (index.Count <= MergeAbove || climber.Neighbors < Crowd || cells.Add(Vector4.Round(climber.Position * (float)(CellsPerBandwidth / bandwidth))))
                {
                    moving[left++] = climber;
                }
            }

            count = left;
        }

        return peaks;
    }

    /// <summary>Sums offsets from the kernel's centre, which stay small enough for single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Climber Step(BlockIndex index, Vector4 position, float radius, int[] blocks, float[] gaps)
    {
        Span<int> near = blocks.AsSpan(0, index.BlocksNear(position, radius, blocks, gaps));
        PointLanes origin = new(position), sum = default;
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
        return new Climber(position + (sum.Sum() / Math.Max(1, count)), count);
    }
}
