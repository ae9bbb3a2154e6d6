using PulseStates.Core.Timing;

namespace PulseStates.Tests.Timing;

/// <summary>Expected values are from tempo2's readTimfile.C, and PINT's toa.py and observatories.json.</summary>
public sealed class TimAppendTests : IDisposable
{
    private const string Old = "old 1400.0 57000.5 30.0 gbt";

    private readonly ScratchFolder _folder = new();
    private readonly RunContext _context = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(9.00123456, 2.5e-5, " -pp_dm 9.00123456 -pp_dme 0.0000250")]
    [InlineData(-0.002, 0.01, " -pp_dm -0.0020000 -pp_dme 0.0100000")]
    [InlineData(9.0, double.PositiveInfinity, " -weighting conventional")]
    public void A_DM_is_written_with_its_error_or_not_at_all(double measure, double error, string end)
    {
        PulseToa toa = Toa(0) with { DispersionMeasure = measure, DispersionMeasureError = error };
        Assert.EndsWith(end, TimLine.Of(toa), StringComparison.Ordinal);
    }

    [Fact]
    public void A_change_of_shape_is_flagged() =>
        Assert.EndsWith(" -shapedev 4.25", TimLine.Of(new ClusterToa(Toa(0)) { ShapeDeviation = 4.25 }), StringComparison.Ordinal);

    /// <summary>w is a wideband line and n a narrowband one.</summary>
    [Theory]
    [InlineData("", "ww", true, false)]
    [InlineData("", "wn", false, true)]
    [InlineData("", "wnw", true, true)]
    [InlineData("n", "ww", false, true)]
    [InlineData("w", "nn", true, true)]
    public void Either_all_lines_have_pp_dm_or_none_and_no_number_is_lost(string old, string added, bool isWideband, bool warns)
    {
        string[] lines = [.. (old + added).Select((kind, i) => TimLine.Of(
            kind == 'w' ? Toa(i) with { DispersionMeasure = 10 + i, DispersionMeasureError = 0.5 } : Toa(i)))];
        TimFile.Append(_folder["a.tim"], lines[..old.Length], _context);
        TimFile.Append(_folder["a.tim"], lines[old.Length..], _context);

        string[] written = File.ReadAllLines(_folder["a.tim"])[2..];
        Assert.Equal(lines[..old.Length], written[..old.Length]);
        Assert.Equal(lines.Length, written.Length);
        Assert.All(written, line => Assert.Equal(isWideband, line.Contains(" -pp_dm ", StringComparison.Ordinal)));
        Assert.All(lines.Zip(written), pair =>
            Assert.StartsWith(pair.First, pair.Second.Replace("-wb_dm", "-pp_dm", StringComparison.Ordinal), StringComparison.Ordinal));
        Assert.Equal(warns, _context.Warnings.Any(warning => warning.Contains("PINT", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("TIME 0.5|time 0.25", "TIME -0.75", "TIME")]
    [InlineData("JUMP|JUMP|JUMP", "JUMP", "JUMP")]
    [InlineData("EFAC 3|EQUAD 2", "EFAC 1|EQUAD 0", "EQUAD")]
    [InlineData("FMIN 1000", "FMIN 0", "FMIN")]
    [InlineData("PHASE 1", "", "PHASE")]
    [InlineData("INFO red", "", "INFO")]
    [InlineData("SKIP|TIME 1|NOSKIP", "", "TIME")]
    [InlineData("INCLUDE other.tim", "EFAC 1", "EFAC")]
    [InlineData("TIME 0.1|TIME 0.2|JUMP|EFAC 3|EFAC 1.0|JUMP|TIME -0.3|C JUMP|# TIME 2|MODE 1", "", null)]
    public void A_standing_command_is_closed_or_named(string commands, string closing, string named)
    {
        File.WriteAllLines(_folder["other.tim"], ["FORMAT 1", "EFAC 2", "INCLUDE a.tim"]);
        string[] before = ["FORMAT 1", .. commands.Split('|'), Old];
        File.WriteAllLines(_folder["a.tim"], before);
        TimFile.Append(_folder["a.tim"], [TimLine.Of(Toa(0))], _context);

        string[] expected = [.. before, .. closing.Split('|', StringSplitOptions.RemoveEmptyEntries), TimLine.Of(Toa(0))];
        Assert.Equal(expected, File.ReadAllLines(_folder["a.tim"]));
        Assert.Equal(named is null ? 0 : 1, _context.Warnings.Length);
        Assert.All(_context.Warnings, warning => Assert.Contains(named, warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Jodrell", "Jod", "jbdfb")]
    [InlineData("8", "ROACH", "jbroach")]
    [InlineData("JB_MKII", "ROACH", "jbmk2roach")]
    [InlineData("h", "Jod", "jbmk2dfb")]
    [InlineData("1", "GUPPI", "gbt")]
    [InlineData("PK", "", "pks")]
    [InlineData("NC", "NUPPI", "ncyobs")]
    [InlineData("g", "ASTERIX", "effix")]
    [InlineData("Effelsberg 100m", "PSRIX", "effix")]
    [InlineData("DE601", "LuMP", "de601")]
    [InlineData("LOFAR SE607HBA", "", "se607hba")]
    [InlineData("Effelsberg LOFAR", "", null)]
    [InlineData("A small dish", "", null)]
    public void A_site_is_known_by_any_of_its_names_and_by_its_back_end(string telescope, string backend, string code) =>
        Assert.Equal(code, SiteCodes.Of(telescope, backend));

    private static PulseToa Toa(int day) =>
        new() { Name = "a.ar", Mjd = 58000.5m + day, Frequency = 820, Error = 0.25, Header = ArraySource.Describe(1, 1, 64) };
}
