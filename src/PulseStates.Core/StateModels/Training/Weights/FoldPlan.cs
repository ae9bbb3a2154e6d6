using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>Rows of one stretch that are described together.</summary>
/// <param name="Position">That of the first row in the plan: over BlockRows, it is the row's block.</param>
internal readonly record struct TrainingChunk(TrainingStretch Stretch, int First, int Count, int Position);

/// <summary>
/// The training rows, cut in order of time into blocks, on whose sums weights are judged, and into folds, which are
/// held out in turn. No block spans two days. A fold is whole days, unless one day has most of the rows.
/// </summary>
internal sealed class FoldPlan
{
    private const int UsualBlocks = 4096;
    private const int LeastBlocksInDay = 8;

    /// <summary>
    /// If one day has more than this part of the rows, too little would be left to train on without it.
    /// </summary>
    private const double LargestDay = 0.7;

    public FoldPlan(TrainingStretch[] stretches)
    {
        TrainingStretch[][] days = [.. stretches.GroupBy(stretch => stretch.Day).Select(day => day.ToArray())];
        int[] dayRows = Array.ConvertAll(days, day => day.Sum(stretch => stretch.Count));
        RowCount = dayRows.Sum();
        BlockRows = (RowCount - 1) / Math.Max(UsualBlocks, LeastBlocksInDay * days.Length) + 1;
        RunBlocks = Math.Max(1, (int)Math.Round(Math.Clamp(RowCount / 256.0, 4, 32) / BlockRows));

        Days = new Range[days.Length];
        for (int day = 0; day < days.Length; day++)
        {
            int blocks = (dayRows[day] - 1) / BlockRows + 1;
            Days[day] = BlockCount..(BlockCount + blocks);
            BlockCount += blocks;
        }

        Folds = dayRows.Max() <= LargestDay * RowCount ? FoldsOfDays() : FoldsOfRuns();
        Chunks = Array.ConvertAll(Folds, _ => new List<TrainingChunk>());
        for (int day = 0; day < days.Length; day++)
        {
            AddChunks(days[day], Days[day].Start.Value * BlockRows);
        }
    }

    public int RowCount { get; }

    public int BlockRows { get; }

    public int BlockCount { get; }

    /// <summary>Blocks in a run: a span long enough that its sum knows of correlated pulses.</summary>
    public int RunBlocks { get; }

    /// <summary>[day]: its blocks.</summary>
    public Range[] Days { get; }

    /// <summary>[fold]: its blocks.</summary>
    public Range[] Folds { get; }

    /// <summary>[fold].</summary>
    public List<TrainingChunk>[] Chunks { get; }

    /// <summary>
    /// With few rows, holding out many would leave a much poorer model to be judged than the one that is kept.
    /// </summary>
    private int WantedFolds => RowCount switch
    {
        < DescriptorDesigner.LeastRowsForSteps => 24,
        < 20000 => 10,
        _ => 6,
    };

    private Range[] FoldsOfDays()
    {
        int count = Math.Min(Days.Length, WantedFolds);
        int FirstDay(int fold) => Days.Length * fold / count;
        Range Blocks(int fold) => Days[FirstDay(fold)].Start..Days[FirstDay(fold + 1) - 1].End;
        return [.. Enumerable.Range(0, count).Select(Blocks)];
    }

    private Range[] FoldsOfRuns()
    {
        int runs = (BlockCount - 1) / RunBlocks + 1;
        int count = Math.Min(runs, WantedFolds);
        int FirstBlock(int fold) => Math.Min(BlockCount, runs * fold / count * RunBlocks);
        return [.. Enumerable.Range(0, count).Select(fold => FirstBlock(fold)..FirstBlock(fold + 1))];
    }

    private void AddChunks(TrainingStretch[] day, int position)
    {
        foreach (TrainingStretch stretch in day)
        {
            int done = 0;
            while (done < stretch.Count)
            {
                int block = position / BlockRows;
                int fold = Array.FindIndex(Folds, blocks => block < blocks.End.Value);
                int leftInFold = Folds[fold].End.Value * BlockRows - position;
                int count = Math.Min(Math.Min(PulseDescriber.Capacity, stretch.Count - done), leftInFold);
                Chunks[fold].Add(new TrainingChunk(stretch, stretch.First + done, count, position));
                done += count;
                position += count;
            }
        }
    }
}
