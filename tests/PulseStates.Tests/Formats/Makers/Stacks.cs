using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace PulseStates.Tests.Formats;

/// <summary>Rows in the formats that are neither FITS nor search mode, and the predictors' texts. Values go by pulse, polarization, channel and bin.</summary>
internal static class Stacks
{
    /// <summary>An irregular value of a few digits, with no pattern that could pass for an index.</summary>
    public static double Noise(int pulse, int polarization, int channel, int bin) =>
        Math.Round(Math.Sin(1 + 12.9898 * pulse + 78.233 * bin * bin + 37.719 * channel + 4.1414 * polarization) * 43758.5453 % 9, 4);

    public static string Join(int count, string separator, Func<int, object> item) =>
        string.Join(separator, Enumerable.Range(0, count).Select(i => Convert.ToString(item(i), CultureInfo.InvariantCulture)));

    public static string Table(int rows, int bins, string separator = " ", Func<int, int, int, int, double> value = null) =>
        Join(rows, "\n", row => Join(bins, separator, bin => (value ?? Noise)(row, 0, 0, bin))) + "\n";

    public static string Pdv(int rows, int channels, int bins, int polarizations = 1, string options = "", Func<int, int, int, int, double> value = null) =>
        $"File: a.ar Src: J1234+5678 Nsub: {rows} Nch: {channels} Npol: {polarizations} Nbin: {bins} RMS: 0.5\n" + Join(rows * channels * bins, "\n", line =>
        {
            (int row, int channel, int bin) = (line / (channels * bins), line / bins % channels, line % bins);
            return (options.Contains('A') && bin == 0 ? Invariant($"MJD(mid): {58000.5m + row * 0.125m / 86400:F12} Tsub: 0.125 Freq: {1400 + 10 * channel} BW: 10\n") : "")
                + $"{row} {channel} {bin} {(options.Contains('G') ? $"{1400 + 10 * channel} " : "")}" + Join(polarizations, " ", p => (value ?? Noise)(row, p, channel, bin));
        }) + "\n";

    /// <summary>The stamps are rounded up to a sample of 0.3 ms, as SIGPROC's are.</summary>
    public static string SigprocAscii(int rows, int bins, int channels = 1, Func<int, int, int, int, double> value = null) => Join(rows, "", row =>
        Invariant($"# 58000.0 {43200 + Math.Ceiling(row * 0.125 / 3e-4) * 3e-4:F7} 0.1250000000 1 1400.000 12.500 {bins} 7 1 J1234+5678\n")
        + Join(bins, "", bin => $"{bin + 1} {Join(channels, " ", channel => (value ?? Noise)(row, 0, channel, bin))}\n"));

    public static byte[] Npy(int[] shape, IEnumerable<double> values, string type = "<f8", bool fortran = false)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': ({string.Concat(shape.Select(size => $"{size}, "))}), }}".PadRight(117) + "\n";
        char letter = type[1..] switch { "f8" => 'D', "f4" => 'E', "i4" => 'J', "i2" => 'I', _ => 'B' };
        return
        [
            0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header),
            .. values.SelectMany(value => type[0] == '>' ? BigEndian.Of(letter, value) : Enumerable.Reverse(BigEndian.Of(letter, value))),
        ];
    }

    /// <summary>Values must be from −1000 to 15000, in steps of a quarter.</summary>
    public static byte[] Timer(int rows, int channels, int bins, int polarizations = 1, int mode = 0, bool old = false, string predictor = "", Func<int, int, int, int, double> value = null)
    {
        static byte[] Structure(int length, params (int Offset, char Type, object Value)[] fields)
        {
            var bytes = new byte[length];
            foreach (var (offset, type, field) in fields)
            {
                (field is string text ? Encoding.ASCII.GetBytes(text) : BigEndian.Of(type, Convert.ToDouble(field, CultureInfo.InvariantCulture))).CopyTo(bytes, offset);
            }

            return bytes;
        }

        var file = new List<byte>(Structure(
            1024, (104, 'D', 0.5), (112, 'J', 58000), (144, 'A', "1234+5678"), (184, 'D', 0.125), (208, 'J', bins), (232, 'J', rows), (248, 'J', channels), (264, 'A', "7"),
            (296, 'J', predictor.Length), (336, 'D', 1395 + 5 * channels), (344, 'D', 10 * channels), (364, 'J', mode), (396, 'J', polarizations), (684, 'J', old ? 0 : 1)));
        file.AddRange(Encoding.ASCII.GetBytes(predictor));
        for (int row = 0; row < rows; row++)
        {
            file.AddRange(Structure(128, (12, 'J', 58000), (16, 'D', 0.5 + row * 0.125 / 86400), (32, 'D', 0.125), (72, 'D', 0.125)));
            file.AddRange(old ? Structure(8, (0, 'E', 0.25), (4, 'E', -1000)) : new byte[4 * channels * (1 + 2 * polarizations)]);
            foreach (var (polarization, channel) in Enumerable.Range(0, polarizations * channels).Select(i => Math.DivRem(i, channels)))
            {
                file.AddRange(old ? [] : Structure(24, (0, 'E', 1400 + 10 * channel), (4, 'J', bins), (12, 'E', 1 + channel), (16, 'E', 4), (20, 'E', -1000)));
                file.AddRange(Enumerable.Range(0, bins).SelectMany(bin => BigEndian.Of('U', 4 * (1000 + (value ?? FoldArchive.Label)(row, polarization, channel, bin)))));
            }
        }

        return [.. file];
    }

    /// <summary>One block about MJD 58000.5, in TEMPO's columns.</summary>
    public static string Polyco(double spinFrequency, double phase = 0, double frequency = 1400, double measure = 12.5, string site = "1", params double[] coefficients) =>
        Invariant($"1234+5678   4-Sep-17  120000.00   58000.50000000000{measure,21:F6} -0.123 -6.500\n")
        + Invariant($"{1234567890 + (decimal)phase,20:F6}{spinFrequency,18:F12}{site,5}   60{Math.Max(3, coefficients.Length),5}{frequency,10:F3}\n")
        + string.Concat((coefficients.Length > 0 ? coefficients : new double[3]).Chunk(3).Select(line => string.Concat(line.Select(c => Invariant($"{c,25:0.0000000000000000E+00}"))) + "\n"));

    /// <summary>A steady spin through the 0.02 day about MJD 58000.5, at whose middle the phase at 1400 MHz is a quarter.</summary>
    public static string Tempo2Predictor(double spinFrequency) => Invariant($"""
        ChebyModelSet 1 segments
        ChebyModel BEGIN
        PSRNAME J1234+5678
        SITENAME gbt
        TIME_RANGE 58000.49 58000.51
        FREQ_RANGE 1500 1300
        DISPERSION_CONSTANT -980000
        NCOEFF_TIME 2
        NCOEFF_FREQ 4
        COEFFS 40000000003.0 0.125 0
         0.5
        COEFFS {2 * 864 * spinFrequency} 0 0
         0
        ChebyModel END

        """);

    public static string Par() => "PSRJ           J1234+5678\nRAJ 12:34:00.0\nF0             8.0000000000 1 1.2E-12\nF1 -1.0E-15 0.3E-19\nPEPOCH 58000.5\nDM             12.5\n";
}
