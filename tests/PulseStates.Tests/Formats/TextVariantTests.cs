using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PulseStates.Core.Formats;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Tests.Formats;

/// <summary>Every kind of text must read the same however it was saved, also under a culture with decimal commas.</summary>
public partial class TextVariantTests : ReadingTests
{
    private static readonly Dictionary<string, Func<string, byte[]>> Variants = new()
    {
        ["plain"] = Utf8,
        ["byte-order mark"] = text => [.. Encoding.UTF8.Preamble, .. Utf8(text)],
        ["UTF-16"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
        ["UTF-16, big-endian, unmarked"] = Encoding.BigEndianUnicode.GetBytes,
        ["Latin-1 remark"] = text => Encoding.Latin1.GetBytes("# Nançay\n" + text),
        ["CRLF"] = text => Utf8(text.ReplaceLineEndings("\r\n")),
        ["CR"] = text => Utf8(text.ReplaceLineEndings("\r")),
        ["no last newline"] = text => Utf8(text.TrimEnd()),
        ["tabs"] = text => Utf8(Blanks().Replace(text, "\t")),
        ["tabs that line up"] = text => Utf8("\t" + Blanks().Replace(text, "\t\t").Replace("\n", "\n\t")),
        ["semicolons and decimal commas"] = text => Utf8(Blanks().Replace(text, ";").Replace('.', ',')),
        ["decimal commas"] = text => Utf8(text.Replace('.', ',')),
        ["blank lines"] = text => Utf8("\n" + text.Replace("\n", "\n  \n")),
        ["title"] = text => Utf8("Pulsar data, night 2 of 3\n" + text),
        ["upper case"] = text => Utf8(text.ToUpperInvariant()),
        ["lower case"] = text => Utf8(text.ToLowerInvariant()),
        ["Fortran exponents"] = text => Utf8(Decimals().Replace(text, match => match.Groups[1].Value + "D" + (match.Groups[2].Success ? match.Groups[2].Value : "+00"))),
    };

    public static TheoryData<string> Names => [.. Variants.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Stacks_read_the_same(string variant) => InGerman(() =>
    {
        Assert.All([Stacks.Table(3, 16), Stacks.Pdv(3, 1, 16, options: "A"), Stacks.SigprocAscii(3, 16)], text =>
        {
            PulseObservation observation = Read(Save(Variants[variant](text))), plain = Read(Save(text, "plain"));
            AssertRows(observation, (3, 1, 16), (row, _, bin) => Stacks.Noise(row, 0, 0, bin));
            Assert.Equal((plain.Format, plain.Period, plain.StartMjd, plain.Frequency), (observation.Format, observation.Period, observation.StartMjd, observation.Frequency));
        });
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Predictors_par_files_and_inf_files_read_the_same(string variant) => InGerman(() =>
    {
        GivenValues Load(string text) => GivenValues.Load(new() { Polyco = Save(Variants[variant](text)) });
        var minuteLater = new Epoch(58000, 43260);

        Spin polyco = Load(Stacks.Polyco(8.01, 0.25, 1400, 12.5, "gbt", 0.01, -0.06, 0.003, -0.0004)).Predictor.At(minuteLater);
        Assert.Equal(0.25 + 0.6 + 0.01 - 0.06 + 0.003 - 0.0004, polyco.Phase, 1e-10);
        Assert.Equal(1 / (8.01 + (-0.06 + 0.006 - 0.0012) / 60), polyco.Period, 1e-14);

        Spin chebyshev = Load(Stacks.Tempo2Predictor(8.01)).Predictor.At(minuteLater);
        Assert.Equal(0.25 + 0.6, chebyshev.Phase, 1e-10);
        Assert.Equal(1 / 8.01, chebyshev.Period, 1e-14);

        ParFile par = Load(Stacks.Par()).Ephemeris;
        Assert.Equal(("J1234+5678", 12.5), (par.Source.ToUpperInvariant(), par.DispersionMeasure));
        Assert.Equal(1 / (8 - 1e-15 * 86400e3), par.Period(new Epoch(59000, 43200)).Value, 1e-15);

        var series = new SearchData(64, 1, (sample, _, _) => sample);
        Save(series.Dat(), "series.dat");
        PulseObservation observation = Read(Save(Variants[variant](series.Inf()), "series.inf"), new() { Period = 0.016, StartPhase = 0 });
        Assert.Equal((4, 58000.5m, 12.5, 750), (observation.PulseCount, observation.StartMjd, observation.DispersionMeasure, observation.Frequency));
    });

    /// <summary>TEMPO's columns with a name that touches the date; tempo2's with a named site and an orbit; PINT's with a negative phase.</summary>
    [Theory]
    [InlineData("J1234+567814-SEP-17  120000.00   58000.50000000000            12.500000-0.123-6.500\n   1234567890.250000    8.010000000000    1   60    4  1400.000\n")]
    [InlineData("1234+5678   4-Sep-17   120000.00   58000.50000000000  12.500000  0.123 -6.500\n 1234567890.250000  8.010000000000 meerkat 60 4 1400.000 0.0488 0.1742\n")]
    [InlineData("J1234+5678 04-Sep-17 120000.00 58000.5 12.5\n-1234567890.750000 8.01 ao 60 4 1400.0\n")]
    public void Polycos_of_each_writer_are_read(string heading)
    {
        PhasePredictor predictor = GivenValues.Load(new() { Polyco = Save(heading + " 0.1D-01-0.6D-01 0.3D-02\n-0.4D-03\n") }).Predictor;
        Assert.Equal(0.8026, predictor.At(new Epoch(58000, 43260)).Phase, 1e-10);
        Assert.Equal(12.5, predictor.DispersionMeasure);
    }

    [Fact]
    public void A_bad_predictor_or_one_of_another_pulsar_is_refused()
    {
        string data = Save(new FoldArchive().Bytes), polyco = Stacks.Polyco(8);
        void Refused(string text, string id, string cause) => AssertRefused(data, id, cause, new() { Polyco = Save(text, "given") });
        Refused(polyco[..^30], "FileTruncated", "block 1");
        Refused(polyco.Replace(" 60 ", " sixty "), "CorruptFile", "line 2");
        Refused(Stacks.Tempo2Predictor(8)[..^20], "FileTruncated", "breaks off");
        Refused(polyco.Replace("1234+5678", "0437-4715"), "SourceMismatch", "0437-4715");
        Refused(Stacks.Par().Replace("8.0000000000", "fast"), "CorruptFile", "F0");
        Refused("Dear reader", "InvalidPredictor", "not a polyco");
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>Made by hand, since the machine may have no culture data.</summary>
    private static void InGerman(Action test)
    {
        CultureInfo before = CultureInfo.CurrentCulture, german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        try
        {
            test();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [GeneratedRegex(" +")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"(\d\.\d+)(?:E([-+]\d+))?")]
    private static partial Regex Decimals();
}
