using PulseStates.Core.Numerics;

namespace PulseStates.Tests.Numerics;

public sealed class WorkerTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 3)]
    [InlineData(3, 5)]
    public void Each_result_is_consumed_once_in_order_and_before_its_slot_is_used_again(int workers, int slots)
    {
        int[] results = new int[slots];
        var consumed = new List<(int Index, int Result)>();
        void Produce(int index, int worker, int slot)
        {
            Thread.SpinWait(index * 7919 % 500);
            results[slot] = index * index;
        }

        Workers.InOrder(500, workers, slots, new RunContext(), Produce, (index, slot) => consumed.Add((index, results[slot])));
        Assert.Equal(Enumerable.Range(0, 500).Select(index => (index, index * index)), consumed);
    }

    [Fact]
    public void A_worker_goes_on_while_an_earlier_result_is_late()
    {
        using var overtaken = new ManualResetEventSlim();
        var consumed = new List<int>();
        void Produce(int index, int worker, int slot)
        {
            Assert.True(index != 0 || overtaken.Wait(TimeSpan.FromMinutes(1)));
            if (index == 3)
            {
                overtaken.Set();
            }
        }

        Workers.InOrder(6, workers: 2, slots: 4, new RunContext(), Produce, (index, _) => consumed.Add(index));
        Assert.Equal([0, 1, 2, 3, 4, 5], consumed);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_failure_is_thrown_and_nothing_after_it_is_consumed(bool whileProducing)
    {
        int last = -1;
        void Fail(int index, bool here) => _ = index == 20 && here ? throw new IOException("twenty") : 0;
        void Consume(int index, int slot)
        {
            Fail(index, !whileProducing);
            last = index;
        }

        var error = Assert.Throws<IOException>(() => Workers.InOrder(100, 3, 5, new RunContext(), (index, _, _) => Fail(index, whileProducing), Consume));
        Assert.Equal("twenty", error.Message);
        Assert.InRange(last, 15, 19);
    }
}
