using System.Numerics;
using PulseStates.Core.Formats;

namespace PulseStates.Tests.Formats;

public class StokesReadingTests : ReadingTests
{
    /// <summary>The field of a fully polarized wave, along north (X) and east (Y).</summary>
    private static readonly Complex X = Complex.FromPolarCoordinates(3, 0.2), Y = Complex.FromPolarCoordinates(2, 0.9);

    /// <summary>I = |X|² + |Y|², Q = |X|² − |Y|², U + iV = 2 X* Y.</summary>
    private static readonly double[] Truth = [13, 5, 12 * Math.Cos(0.7), 12 * Math.Sin(0.7)];

    [Theory]
    [InlineData("LIN", 1, 45, 1)]
    [InlineData("LIN", -1, 45, 1)]
    [InlineData("LIN", 1, 45, -1)]
    [InlineData("LIN", -1, 0, -1)]
    [InlineData("LIN", 1, -90, 0)]
    [InlineData("CIRC", 1, 0, 1)]
    [InlineData("CIRC", -1, 0, 1)]
    [InlineData("CIRC", 1, 20, -1)]
    [InlineData("CIRC", -1, 45, -1)]
    public void Every_feed_gives_the_waves_own_Stokes_parameters(string feed, int hand, double symmetry, int phase)
    {
        double[] products = Products(feed, hand, symmetry, phase);
        double[] seen = feed == "LIN"
            ? [products[0] + products[1], products[0] - products[1], 2 * products[2], 2 * products[3]]
            : [products[0] + products[1], 2 * products[2], 2 * products[3], products[0] - products[1]];
        foreach ((string type, double[] values) in new[] { ("AABBCRCI", products), ("IQUV", seen) })
        {
            FoldArchive file = Archive(type, values);
            file.Primary.Keys["FD_POLN"] = feed;
            file.Primary.Keys["FD_HAND"] = hand;
            file.Primary.Keys["FD_SANG"] = symmetry;
            file.Primary.Keys["BE_PHASE"] = phase;
            AssertStokes(Read(Save(file.Bytes)), Truth);
        }
    }

    [Fact]
    public void Corrections_that_the_history_marks_as_made_are_not_made_again()
    {
        FoldArchive file = Archive("IQUV", Truth);
        file.Primary.Keys["FD_HAND"] = -1;
        file.Primary.Keys["FD_SANG"] = 0.0;
        file.Primary.Keys["BE_PHASE"] = -1;
        file.Subint.Keys["RM"] = 30.0;
        file.Tables.Add(new Hdu("HISTORY")
        {
            Rows = 2,
            Columns = { ["FD_CORR"] = ('I', row => row), ["BE_CORR"] = ('I', row => row), ["RM_CORR"] = ('I', row => row) },
        });
        PulseObservation observation = Read(Save(file.Bytes));
        AssertStokes(observation, Truth);
        Assert.Equal((30, true), (observation.Header.RotationMeasure, observation.Header.IsFaradayCorrected));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, -1)]
    public void A_raw_lower_sideband_undoes_a_reversed_cross_phase(int corrected, int signOfV)
    {
        FoldArchive file = Archive("IQUV", Truth);
        file.Subint.Columns["DAT_FREQ"] = ('D', _ => new[] { 1420.0, 1410, 1400 });
        file.Primary.Keys["BE_PHASE"] = -1;
        file.Primary.Keys["BE_DCC"] = corrected;
        AssertStokes(Read(Save(file.Bytes)), [.. Truth[..3], signOfV * Truth[3]]);
    }

    [Fact]
    public void The_user_names_products_only_where_the_file_does_not()
    {
        var options = new ImportOptions { PolarizationType = PolarizationType.AABBCRCI };
        AssertStokes(Read(Save(Archive("UNKNOWN", Products("LIN", 1, 45, 1)).Bytes), options), Truth);
        AssertStokes(Read(Save(Archive("IQUV", Truth).Bytes), options), Truth);
        Assert.Empty(Context.Warnings);

        AssertStokes(Read(Save(Archive("UNKNOWN", Truth).Bytes)), Truth);
        AssertWarned("does not say");
        Assert.False(Read(Save(Archive("ILVPAdPA", Truth).Bytes)).Header.HasPolarization);
    }

    [Theory]
    [InlineData("LIN", 1, true)]
    [InlineData("CIRC", 0, false)]
    public void A_timer_archive_states_its_feed_and_rotation_measure(string feed, int code, bool old)
    {
        double[] products = Products(feed, 1, feed == "LIN" ? 45 : 0, 1);
        byte[] file = Stacks.Timer(2, 3, 19, 4, mode: 2, old, value: (_, product, _, bin) => 10 * products[product] * bin);
        BigEndian.Of('J', code).CopyTo(file, 376);
        BigEndian.Of('E', -7.5).CopyTo(file, 496);
        PulseObservation observation = Read(Save(file));
        AssertStokes(observation, Array.ConvertAll(Truth, value => 100 * value), tolerance: 0.3);
        Assert.Equal(-7.5, observation.Header.RotationMeasure);
    }

    [Fact]
    public void An_export_keeps_them()
    {
        FoldArchive file = Archive("AABBCRCI", Products("CIRC", -1, 0, 1));
        file.Primary.Keys["FD_POLN"] = "CIRC";
        file.Primary.Keys["FD_HAND"] = -1;
        file.Subint.Keys["RM"] = -12.5;
        var writer = new PsrfitsWriter(Read(Save(file.Bytes)).Pulses, polarization: true, Context);
        AtomicFile.Write(Folder["saved"], false, stream => writer.Write(stream, null));

        PulseObservation saved = Read(Folder["saved"]);
        AssertStokes(saved, Truth, tolerance: 3e-3);
        Assert.Equal((-12.5, false), (saved.Header.RotationMeasure, saved.Header.IsFaradayCorrected));
    }

    [Fact]
    public void A_portrait_is_dedispersed_and_derotated_and_survives_a_file()
    {
        const double Measure = 40, Rotation = 200;
        double Value(int pulse, int stokes, int channel, int bin)
        {
            double frequency = 1400 + 10 * channel;
            double late = (Delay(Measure, frequency) - Delay(Measure, 1410)) / FoldArchive.Period;
            double angle = 0.3 + Rotation * (Math.Pow(299.792458 / frequency, 2) - Math.Pow(299.792458 / 1410, 2));
            return 50 + (channel + 1) * Part(stokes, angle) * Pulse(bin / 64.0 - 0.25 - late, 0.04);
        }

        var file = new FoldArchive(channels: 4, bins: 64, polarizations: 4, value: Value);
        file.Subint.Keys["POL_TYPE"] = "IQUV";
        file.Subint.Keys["DM"] = Measure;
        file.Subint.Keys["RM"] = Rotation;
        file.Subint.Keys["REFFREQ"] = 1410.0;
        file.Subint.Columns["DAT_WTS"] = ('E', _ => new[] { 1.0, 3, 0, 1 });
        PulseObservation observation = Read(Save(file.Bytes), new() { Template = Save(file.Bytes, "template") });
        Check(observation.GivenTemplate.Portrait);

        TemplateFile.Write(Folder["saved"], false, new PulseTemplate(observation.GivenTemplate, observation.Header), Context);
        Check(Read(Folder["data"], new() { Template = Folder["saved"], DispersionMeasure = 3 }).GivenTemplate.Portrait);

        static double Part(int stokes, double angle) => new[] { 1, 0.6 * Math.Cos(2 * angle), 0.6 * Math.Sin(2 * angle), -0.2 }[stokes];
        static void Check(Portrait portrait)
        {
            Assert.Equal([1400, 1410, 1430], portrait.Frequencies);
            foreach ((int index, int height) in new[] { (0, 1), (1, 2), (2, 4) })
            {
                for (int i = 0; i < 4 * 64; i++)
                {
                    double expected = height * Part(i / 64, 0.3) * Pulse(i % 64 / 64.0 - 0.25, 0.04);
                    Assert.Equal(expected, portrait.Profiles[index][i / 64][i % 64], 2e-4);
                }
            }
        }
    }

    [Fact]
    public void A_profile_as_a_template_has_its_datas_bin_0()
    {
        var profile = new PulseProfile([0, 0, 1, 0]) { Turn = 1, StokesQ = [0, 0, 2, 0], StokesU = new double[4], StokesV = new double[4] };
        TemplateSource template = TemplateLoader.Of(profile);
        Assert.Equal([0, 1, 0, 0], template.Intensity);
        Assert.Equal([0, 2, 0, 0], template.Portrait.Profiles[0][1]);
    }

    /// <summary>AA, BB, CR and CI from the voltages of the two receptors.</summary>
    private static double[] Products(string feed, int hand, double symmetry, int phase)
    {
        double turn = double.DegreesToRadians(feed == "LIN" ? symmetry - 45 : symmetry);
        Complex x = X * Math.Cos(turn) + Y * Math.Sin(turn), y = Y * Math.Cos(turn) - X * Math.Sin(turn);
        Complex i = Complex.ImaginaryOne;
        (Complex a, Complex b) = feed == "LIN" ? (x, y) : ((x - i * y) / Math.Sqrt(2), (x + i * y) / Math.Sqrt(2));
        (a, b) = hand == 1 ? (a, b) : (b, a);
        Complex cross = Complex.Conjugate(a) * b;
        return [a.Magnitude * a.Magnitude, b.Magnitude * b.Magnitude, cross.Real, phase == -1 ? -cross.Imaginary : cross.Imaginary];
    }

    private static FoldArchive Archive(string type, double[] products)
    {
        var file = new FoldArchive(rows: 2, bins: 19, polarizations: 4, value: (_, product, _, bin) => products[product] * bin / 10);
        file.Subint.Keys["POL_TYPE"] = type;
        return file;
    }

    private static void AssertStokes(PulseObservation observation, double[] expected, double tolerance = 1e-4)
    {
        Assert.True(observation.Header.HasPolarization);
        var block = new PulseBlock(2, 3, 19, 4);
        using IPulseReader reader = observation.Pulses.Open();
        block.Load(reader, 0, 2);
        for (int i = 0; i < 4 * 19; i++)
        {
            Assert.Equal(expected[i / 19] * (i % 19) / 10, block.Profile(1, 2, i / 19)[i % 19], tolerance);
        }

        Assert.Equal(Rows(observation).Samples.ToArray(), block.Samples.ToArray());
    }
}
