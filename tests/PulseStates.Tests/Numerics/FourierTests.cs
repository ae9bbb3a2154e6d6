using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Tests.Numerics;

public class FourierTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(15)]
    [InlineData(64)]
    [InlineData(100)]
    [InlineData(997)]
    public void TransformsAreTheirDefiningSums(int bins)
    {
        double[] profile = [.. Enumerable.Range(0, bins).Select(bin => new SeededRandom(bin).NextGaussian())];
        Complex[] harmonics = Fourier.Forward(profile);
        Assert.Equal(bins / 2 + 1, harmonics.Length);
        for (int k = 0; k < harmonics.Length; k++)
        {
            Complex sum = profile.Select((value, bin) => Complex.FromPolarCoordinates(value, -2 * Math.PI * (k * bin % bins) / bins)).Aggregate(Complex.Add);
            Assert.Equal(0, (harmonics[k] - sum).Magnitude, 1e-11);
        }

        // A real profile has no use for an imaginary mean or Nyquist.
        harmonics[0] += Complex.ImaginaryOne;
        harmonics[^1] += bins % 2 == 0 ? Complex.ImaginaryOne : 0;
        Assert.All(profile.Zip(Fourier.Inverse(harmonics, bins)), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }
}
