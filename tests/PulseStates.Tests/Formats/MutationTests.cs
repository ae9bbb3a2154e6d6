using System.Buffers;
using System.Globalization;
using System.Text;
using CsCheck;
using PulseStates.Core.Features;
using PulseStates.Core.Formats;
using PulseStates.Core.Reduction;
using PulseStates.Core.Rfi;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Formats;

/// <summary>Damaged files must be refused with the product's own error, or be saved, timed and measured with nothing absurd in the result.</summary>
[Trait("Category", "Mutation")]
public class MutationTests : ReadingTests
{
    private static readonly int Count = int.Parse(Environment.GetEnvironmentVariable("PULSESTATES_MUTATIONS") ?? "100", CultureInfo.InvariantCulture);

    private static readonly double[] Numbers = [0, -1, 1, 2, 3, 7, 64, 1e-300, 1e-7, 0.5, 65536, 1e6, 1e9, int.MaxValue, int.MinValue, 1e19, 3e38, 1e300, double.NaN, double.PositiveInfinity];

    private static readonly string[] Words = ["", "*", "-", "\n", "\r\n", "\t", ",", ";", "\"", "'", "#", "=", "(", ")", "1e999", "\0", "\u2212", "END", "99999999999999999999999999999999"];

    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("0123456789.E+-"u8);

    private static readonly SearchData Samples = new(400, 4, (sample, _, channel) => Math.Round(5 + Shape(sample / 125, 0, channel, sample % 125 * 16 / 125) / 8)) { Bits = 4, Polarizations = 2 };

    private static readonly SearchData Series = Samples with { Bits = 32, Channels = 1, Polarizations = 1 };

    private static readonly Dictionary<string, Func<byte[]>> Originals = new()
    {
        ["fold with polyco"] = () => Scaled(new FoldArchive(polarizations: 2, value: Shape).WithPolyco(8).Dedispersed()),
        ["fold with tempo2"] = () => Scaled(new FoldArchive(value: Shape) { Tables = { Hdu.Lines("T2PREDICT", "PREDICT", Stacks.Tempo2Predictor(8)), Hdu.Lines("PSRPARAM", "PARAM", Stacks.Par()) } }),
        ["search"] = () => Samples.Psrfits(100, table =>
        {
            (table.Keys["NSTOT"], table.Keys["ZERO_OFF"]) = (390, 7.5);
            (table.Columns["DAT_SCL"], table.Columns["DAT_WTS"]) = (('E', _ => new[] { 1.0, 2, 3, 4 }), ('E', _ => new[] { 1.0, 1, 0, 1 }));
        }),
        ["filterbank"] = () => Samples.Sigproc(("signed", (sbyte)1), ("refdm", 1.0), ("src_raj", 123400.0), ("npuls", 1L)),
        ["time series"] = () => Series.Sigproc(("data_type", 2), ("refdm", 12.5)),
        ["inf"] = () => Text(Series.Inf(0, "\n On/Off bin pair #  1 =  0 , 380\n On/Off bin pair #  2 =  399 , 399")),
        ["timer"] = () => Stacks.Timer(3, 2, 16, 2, 1, predictor: Stacks.Polyco(8), value: Shape),
        ["old timer"] = () => Stacks.Timer(3, 2, 16, old: true, value: Shape),
        ["npy"] = () => Stacks.Npy([3, 2, 16], FoldArchive.Values(96, i => Shape(i / 16, 0, 0, i % 16)), "<f4"),
        ["pdv"] = () => Text(Stacks.Pdv(2, 2, 16, 2, "AG", Shape)),
        ["sigproc ascii"] = () => Text(Stacks.SigprocAscii(3, 16, value: Shape)),
        ["csv"] = () => Text("," + Stacks.Join(16, ",", bin => bin) + "\n" + Stacks.Table(5, 17, ",", (row, _, _, bin) => bin == 0 ? row : Shape(row, 0, 0, bin))),
        ["bin in each line"] = () => Text(Stacks.Join(32, "\n", line => FormattableString.Invariant($"{line / 16} {line % 16} {Shape(line / 16, 0, 0, line % 16)}"))),
        ["template"] = () => Text(Stacks.Join(16, "\n", bin => FormattableString.Invariant($"{bin} {Shape(0, 0, 0, bin)}"))),
        ["polyco"] = () => Text(Stacks.Polyco(8, 0.25, 1400, 12.5, "1", 0.01, 0.02, 0.003, 0.0004)),
        ["tempo2 predictor"] = () => Text(Stacks.Tempo2Predictor(8)),
        ["par"] = () => Text(Stacks.Par()),
    };

    public static TheoryData<string> Kinds => [.. Originals.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Damage_gives_a_named_error_or_a_sane_result(string kind) =>
        Assert.True(Mutate(kind, Originals[kind](), Count) > 0, "Some of the damage must be noticed.");

    [SkippableTheory]
    [InlineData("J2145-guppi-820-template-9y-iquv.sm")]
    [InlineData("fold-parkes-J1643-1224-pdfb4.ar")]
    [InlineData("fold-epn-lofar-B0011+47.fits")]
    [InlineData("pdv-mwa-J0026-iquv.txt")]
    public void So_does_damage_to_a_real_file(string name) =>
        Assert.True(Mutate("fold, real", File.ReadAllBytes(SharedData.Data(name)), Math.Max(20, Count / 6)) > 0, "Some of the damage must be noticed.");

    /// <summary>Returns how many of the damaged files were refused.</summary>
    private int Mutate(string kind, byte[] original, int count)
    {
        int refused = 0;
        Save(Series.Dat(), "mutant.dat");
        Save(Samples.Sigproc(), "filterbank");
        Save(new FoldArchive(value: Shape).Bytes, "archive");
        Assert.Null(Refusal(kind, original));

        // Padding is most of a FITS file, and damage to it tests nothing.
        int[] places = [.. Enumerable.Range(0, original.Length).Where(i => original.AsSpan(Math.Max(0, i - 3), Math.Min(7, original.Length - Math.Max(0, i - 3))).ContainsAnyExcept((byte)0, (byte)' '))];
        Gen.Select(Gen.Int[0, 9], Gen.OneOf(Gen.Int[0, places.Length - 1], Gen.Int[0, Math.Min(places.Length - 1, 250)]), Gen.Int[0, 9999]).Array[1, 3]
            .Seeded(count, edits => refused += Refusal(kind, edits.Aggregate(original, (bytes, edit) => Damage(bytes, edit.Item1, places[edit.Item2], edit.Item3))) is null ? 0 : 1);
        return refused;
    }

    private static double Shape(int row, int polarization, int channel, int bin) => Math.Round(Stacks.Noise(row, polarization, channel, bin) + 60 * Pulse(bin / 16.0 - 0.4, 0.06), 2);

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Scaled(FoldArchive file)
    {
        (file.Subint.Columns["DATA"], file.Subint.Columns["DAT_SCL"]) = (('I', file.Subint.Columns["DATA"].Cell), ('E', _ => new[] { 1.0, 2, 3 }));
        (file.Subint.Keys["DM"], file.Subint.Keys["REFFREQ"], file.Primary.Keys["BE_DELAY"]) = (1.0, 1410.0, 1e-6);
        return file.Bytes;
    }

    private static byte[] Damage(byte[] bytes, int how, int place, int choice)
    {
        place = Math.Min(place, bytes.Length);
        double number = Numbers[choice % Numbers.Length];
        byte[] Replace(int from, int length, byte[] part) => [.. bytes[..from], .. part, .. bytes[Math.Min(bytes.Length, from + length)..]];
        if (how >= 6)
        {
            // The next printed number becomes another. In FITS it must keep its card's length.
            int from = place + Math.Max(0, bytes.AsSpan(place).IndexOfAnyInRange((byte)'0', (byte)'9'));
            int length = Math.Max(0, bytes.AsSpan(from).IndexOfAnyExcept(NumberBytes));
            string text = choice % 4 == 0 ? Words[choice / 4 % Words.Length] : Numbers[choice / 4 % Numbers.Length].ToString(CultureInfo.InvariantCulture);
            return bytes.AsSpan().StartsWith("SIMPLE"u8) || bytes is [0x93, ..] ? Replace(from, Math.Max(length, Text(text).Length), Text(text.PadRight(length))) : Replace(from, length, Text(text));
        }

        byte[] binary = BigEndian.Of("JDE"[choice / 20 % 3], number);
        return how switch
        {
            0 => bytes[..place],
            1 => Replace(place, 1, [(byte)choice]),
            2 => Replace(place, choice % 40, []),
            3 => Replace(place, 0, Text(Words[choice % Words.Length])),
            4 => Replace(place / 4 * 4, binary.Length, binary),
            _ => Replace(place, binary.Length, [.. Enumerable.Reverse(binary)]),
        };
    }

    /// <summary>Returns the error, or null if an arrival time came of it.</summary>
    private PulseStatesException Refusal(string kind, byte[] bytes)
    {
        string path = Save(bytes, kind == "inf" ? "mutant.inf" : "mutant");
        (string[] files, ImportOptions options) = kind switch
        {
            "template" => (new[] { Folder["archive"] }, new ImportOptions { Template = path }),
            "polyco" or "tempo2 predictor" or "par" => ([Folder["filterbank"], Folder["archive"]], new() { Polyco = path, DispersionMeasure = kind == "par" ? null : 1 }),
            _ => ([path, Folder["archive"]], new() { Period = 0.125, DispersionMeasure = kind.StartsWith("fold", StringComparison.Ordinal) ? null : 1 }),
        };

        // The time limit only tells a hang from an end.
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var context = new RunContext { Token = limit.Token };
        try
        {
            ImportResult result = ArchiveImporter.Import(files, options, context);
            Assert.All(result.Errors, error => Assert.Contains(Folder.Root, error.Message, StringComparison.Ordinal));
            foreach (PulseObservation imported in result.Observations.Where(observation => observation.Files.Any(file => file != Folder["archive"]) || files.Length == 1))
            {
                PulseObservation observation = RowLayouts.Decide(imported, RowLayout.Auto, context);
                Assert.InRange((double)observation.PulseCount * observation.ChannelCount * observation.BinCount, 1, 1e5);
                PsrfitsWriter.Write(Stream.Null, observation.Pulses, context);
                PulseToa toa = ConventionalTimer.Measure(observation, context);
                Assert.True(double.IsFinite(toa.Offset) && toa.Error >= 0 && toa.Mjd is null or (> -20_000 and < 400_000), $"Offset {toa.Offset}, error {toa.Error}, MJD {toa.Mjd}");
                PulseObservation cleaned = observation with { Steps = new RfiOptions().AddTo(observation) with { Normalization = new NormalizationStep(null, null) } };
                Assert.Equal(observation.PulseCount, FeatureExtractor.Extract(cleaned, context).PulseCount);
            }

            return result.Errors.FirstOrDefault();
        }
        catch (PulseStatesException exception)
        {
            Assert.NotNull(exception.Path);
            return exception;
        }
    }
}
