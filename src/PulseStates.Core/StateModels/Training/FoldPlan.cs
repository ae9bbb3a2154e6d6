using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training;

/// <summary>Rows of one stretch that are described together.</summary>
/// <param name="Position">That of the first among all rows that are trained on.</param>
internal readonly record struct TrainingChunk(TrainingStretch Stretch, int First, int Count, int Position);

/// <summary>
/// The training rows, cut in order of time into atoms, on which weights are judged; blocks of atoms, on which correlated pulses
/// are trained; and folds of blocks, which are held out in turn.
/// </summary>
internal sealed class FoldPlan
{
    private const int MostAtoms = 4096;

    public FoldPlan(TrainingStretch[] stretches)
    {
        RowCount = stretches.Sum(stretch => stretch.Count);
        AtomRows = (RowCount - 1) / MostAtoms + 1;
        BlockAtoms = Math.Max(1, (int)Math.Round(Math.Clamp(RowCount / 256.0, 4, 32) / AtomRows));
        AtomCount = (RowCount - 1) / AtomRows + 1;

        // With few rows, holding out many would leave a much poorer model to be judged than the one that is kept.
        int blocks = (AtomCount - 1) / BlockAtoms + 1, folds = Math.Min(blocks, RowCount < BankDesigner.LeastRowsForGates ? 24 : RowCount < 20000 ? 10 : 6);
        FirstAtoms = [.. Enumerable.Range(0, folds + 1).Select(fold => Math.Min(AtomCount, blocks * fold / folds * BlockAtoms))];
        Folds = [.. Enumerable.Range(0, folds).Select(_ => new List<TrainingChunk>())];
        int position = 0, current = 0;
        foreach (TrainingStretch stretch in stretches)
        {
            for (int done = 0, count; done < stretch.Count; done += count, position += count)
            {
                current += position == FirstAtoms[current + 1] * AtomRows ? 1 : 0;
                count = Math.Min(Math.Min(PulseDescriber.Capacity, stretch.Count - done), FirstAtoms[current + 1] * AtomRows - position);
                Folds[current].Add(new TrainingChunk(stretch, stretch.First + done, count, position));
            }
        }
    }

    public int RowCount { get; }

    public int AtomRows { get; }

    public int AtomCount { get; }

    public int BlockAtoms { get; }

    /// <summary>[fold], and the atom count.</summary>
    public int[] FirstAtoms { get; }

    public List<TrainingChunk>[] Folds { get; }
}
