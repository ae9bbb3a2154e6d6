using PulseStates.Core.Formats;

namespace PulseStates.Tests.Formats;

public class JoiningTests : ReadingTests
{
    [Fact]
    public void A_messy_folder_is_sorted_grouped_and_reported()
    {
        Part(8, "a.ar");
        Part(0, "b.ar");
        Part(0, "copy-of-b.ar");
        Part(2, "overlap.ar");
        Save(new FoldArchive(first: 12).Bytes[..6000], "cut.ar");
        Save(new FoldArchive(rows: 1, first: 6).Bytes, "pulsar.std");
        Save("Started at 12:00\nBeam 1 of 13\n42\nDone.\n", "run.log");
        Save(Stacks.Join(30, "\n", minute => $"12:{minute:00} 21.5 1013 45 3.2 270 0 0 1 1"), "weather.log");
        Save(Stacks.Par(), "pulsar.par");
        var other = new FoldArchive(first: 100);
        other.Primary.Keys["SRC_NAME"] = "J0437-4715";
        Save(other.Bytes, "other.ar");

        ImportResult result = Import(null, Folder.Root, Folder["a.ar"]);

        Assert.Equal(["J1234+5678", "J0437-4715"], result.Observations.Select(observation => observation.Source));
        PulseObservation joined = result.Observations[0];
        int[] pulses = [0, 1, 2, 3, 4, 5, 8, 9, 10, 11];
        AssertRows(joined, (10, 3, 16), (row, channel, bin) => FoldArchive.Label(pulses[row], 0, channel, bin));
        Assert.Equal(["b.ar", "overlap.ar", "a.ar"], joined.Files.Select(Path.GetFileName));
        Assert.Equal(
            ["copy-of-b.ar", "cut.ar", "pulsar.par", "pulsar.std", "run.log", "weather.log"],
            joined.SkippedFiles.Select(text => Path.GetFileName(text.Split(": ")[0])).Order(StringComparer.Ordinal));
        Assert.Equal("FileTruncated", Assert.Single(result.Errors).ErrorId);
        Array.ForEach(["given twice", "gap of 0.25 s", "starts with 2 rows"], AssertWarned);
    }

    [Fact]
    public void A_long_gap_starts_a_new_observation()
    {
        string[] files = [Part(0, "a"), Part(8000, "b")];
        Assert.Equal(2, Import(null, files).Observations.Length);
        Assert.Single(Import(new() { MaximumGap = 1000 }, files).Observations);
    }

    [Fact]
    public void Files_whose_predictors_differ_by_a_fixed_phase_are_realigned()
    {
        // The second file was folded with phase 0 a quarter turn later, so its pulse is a quarter turn earlier.
        FoldArchive Folded(int first, double late) => new FoldArchive(first: first, value: (_, _, _, bin) => Pulse(bin / 16.0 - 0.5 + late, 0.1)).WithPolyco(8, -late);
        FoldArchive second = Folded(4, 0.25);
        second.Subint.Columns["OFFS_SUB"] = ('D', row => (4.25 + row) * 0.125);
        PulseObservation joined = Assert.Single(Import(null, Save(Folded(0, 0).Bytes, "a"), Save(second.Bytes, "b")).Observations);
        AssertWarned("0.250 turns out of phase");

        AtomicFile.Write(Folder["aligned"], false, stream => PsrfitsWriter.Write(stream, joined.Pulses, Context));
        AssertRows(Read(Folder["aligned"]), (8, 3, 16), (_, _, bin) => Pulse(bin / 16.0 - 0.5, 0.1));
    }

    [Fact]
    public void A_link_to_a_file_is_that_file()
    {
        File.CreateSymbolicLink(Folder["link"], Save(Stacks.Table(4, 16)));
        Assert.Single(Import(null, Folder["data"], Folder["link"]).Observations);
    }

    [Fact]
    public void The_content_tells_the_format_whatever_the_name()
    {
        var options = new ImportOptions { Period = 0.125, DispersionMeasure = 0 };
        Assert.Equal("PSRFITS fold mode", Read(Save(new FoldArchive().Bytes, "a.sf"), options).Format);
        Assert.Equal("PSRFITS search mode", Read(Save(new SearchData(256, 2, (sample, _, _) => sample).Psrfits(128), "b.ar"), options).Format);
        Assert.Equal("TIMER", Read(Save(Stacks.Timer(2, 2, 16), "c.fits"), options).Format);
        Assert.Equal("text table", Read(Save(Stacks.Table(2, 16), "d.dat"), options).Format);
    }

    [Fact]
    public void What_holds_no_pulses_is_called_what_it_is()
    {
        AssertRefused(Folder["nothing"], "FileNotFound", "does not exist");
        AssertRefused(Save(""), "NoData", "empty");
        AssertRefused(Save(Stacks.Par()), "UnsupportedFormat", "-Ephemeris");
        AssertRefused(Save(Stacks.Polyco(8)), "UnsupportedFormat", "-Polyco");
        AssertRefused(Save(Stacks.Tempo2Predictor(8)), "UnsupportedFormat", "-Polyco");
        AssertRefused(Save("FORMAT 1\na 1400 58000.5 1.0 gbt\n"), "UnsupportedFormat", "arrival times");
        AssertRefused(Save([0x1F, 0x8B, 8, 0, 0]), "UnsupportedFormat", "gzip");
        AssertRefused(Save(new byte[5000]), "UnknownFormat", "binary");
        AssertRefused(Save(Hdu.File(new Hdu(null))), "UnsupportedFormat", "not PSRFITS");
    }

    private string Part(int first, string name) => Save(new FoldArchive(first: first).Bytes, name);
}
