using PulseStates.Core.Formats.Input;

namespace PulseStates.Tests.Formats;

[Trait("Category", "Kernel")]
public sealed class SampleEncodingTests
{
    [Theory]
    [InlineData(1, false, false)]
    [InlineData(1, false, true)]
    [InlineData(2, false, false)]
    [InlineData(2, true, true)]
    [InlineData(4, false, true)]
    [InlineData(4, true, false)]
    [InlineData(8, false, false)]
    [InlineData(8, true, false)]
    public void A_run_may_start_and_end_anywhere(int bits, bool isSigned, bool highFirst)
    {
        var encoding = new SampleEncoding(isSigned ? SampleKind.Signed : SampleKind.Unsigned, bits, highFirst);
        var random = new Random(bits);
        int lowest = isSigned ? -(1 << (bits - 1)) : 0;
        int[] truth = [.. Enumerable.Range(0, 160).Select(_ => lowest + random.Next(1 << bits))];
        for (int first = 0; first < 10; first++)
        {
            for (int count = 0; count < 150; count++)
            {
                // The bytes end with the run, and a guard follows its values.
                var values = new float[count + 1];
                values[^1] = 1000;
                encoding.Decode(Pack(truth[..(first + count)], bits, highFirst), first, values.AsSpan(0, count));
                Assert.Equal([.. truth[first..(first + count)].Select(value => (float)value), 1000], values);
            }
        }
    }

    private static byte[] Pack(int[] values, int bits, bool highFirst)
    {
        var bytes = new byte[(values.Length * bits + 7) / 8];
        for (int i = 0; i < values.Length; i++)
        {
            int shift = highFirst ? 8 - bits - i * bits % 8 : i * bits % 8;
            bytes[i * bits / 8] |= (byte)((values[i] & ((1 << bits) - 1)) << shift);
        }

        return bytes;
    }
}
