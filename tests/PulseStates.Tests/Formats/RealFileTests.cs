using System.Globalization;
using PulseStates.Core.Formats;
using PulseStates.Core.Formats.Predictors;
using PulseStates.Core.Formats.Search;

namespace PulseStates.Tests.Formats;

/// <summary>Observatories' files, against their catalogue and against other readers.</summary>
public class RealFileTests : ReadingTests
{
    private static Dictionary<string, string>[] Catalogue()
    {
        string[][] lines = [.. File.ReadLines(SharedData.Data("SOURCES.tsv")).Select(line => line.Split('\t'))];
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }

    [SkippableFact]
    public void The_catalogue_lists_every_file() => Assert.Equal(
        Directory.GetFiles(SharedData.Data("")).Select(Path.GetFileName).Except(["SOURCES.tsv"]).Order(StringComparer.Ordinal),
        Catalogue().Select(entry => entry["file"]).Order(StringComparer.Ordinal));

    [SkippableFact]
    public void Every_file_has_its_catalogued_shape_period_and_DM_or_is_refused_with_what_it_is() => Assert.All(Catalogue(), entry =>
    {
        string path = SharedData.Data(entry["file"]), format = entry["format"];
        int[] shape = [.. entry["shape"].Split(' ')[0].Split(',').Select(size => int.TryParse(size, CultureInfo.InvariantCulture, out int value) ? value : -1)];
        if (format.Contains("calibrator", StringComparison.Ordinal) || shape[0] == 0)
        {
            AssertRefused(path, shape[0] == 0 ? "NoData" : "CalibratorFile", shape[0] == 0 ? "empty search-mode" : "calibrator solution");
        }
        else if (format.Contains("polyco", StringComparison.Ordinal))
        {
            PhasePredictor predictor = GivenValues.Load(new() { Polyco = path }).Predictor;
            Assert.Equal(shape[0], predictor.SegmentCount);
            AssertPrinted(entry["DM"], predictor.DispersionMeasure);
        }
        else if (ArchiveFormats.Open(path, Context) is SampleFile samples)
        {
            Assert.Equal(shape.Length > 1 ? (shape[0], shape[1]) : (131072, 1), (samples.Stretches.Sum(stretch => stretch.Count), samples.Header.ChannelCount));
            AssertPrinted(entry["real-or-simulated"] == "real (plotted)" ? entry["DM"] : "", samples.Header.DispersionMeasure);
            AssertRefused(path, "PeriodRequired", "search-mode");
        }
        else
        {
            PulseObservation observation = Read(path);
            Assert.Equal((shape[0], shape[^2], shape[^1]), (observation.PulseCount, observation.ChannelCount, observation.BinCount));
            Assert.All(Rows(observation).Samples.ToArray().Chunk(1 << 16), values => Assert.True(Array.TrueForAll(values, float.IsFinite)));

            // The catalogue gives this template its archive's period, though it was made 93 days later. Its own is from NumPy's Chebyshev series.
            string period = entry["file"] == "pat-meerkat-J1831-0823.std" ? "0.612121414" : entry["period"];
            AssertPrinted(format.StartsWith("npy", StringComparison.Ordinal) ? "" : period, observation.Period);
            AssertPrinted(entry["DM"], observation.DispersionMeasure);
            Assert.Equal(shape[^1], Read(path, new() { Template = path }).GivenTemplate.Intensity.Length);
        }
    });

    [SkippableFact]
    public void The_timer_archive_holds_the_samples_that_psrchive_read_from_it() => Assert.Equal(
        Rows(Read(SharedData.Data("clfd-example.npy"))).Samples.ToArray(), Rows(Read(SharedData.Data("timer-clfd-example.ar"))).Samples.ToArray(), (a, b) => Math.Abs(a - b) <= 2e-7 * Math.Abs(a));

    [SkippableFact]
    public void Psrfits_samples_are_those_that_astropy_reads()
    {
        string[] names = ["search-parkes-4bit.sf", "search-vla-8bit-iquv.fits", "pat-meerkat-J1807-0847.ar", "fold-iar-J1810-197-nopredictor.ar", "sp-B1839-04-wsrt-4165.fits"];
        SharedData.RunPython(["-c", """
            import sys, os, numpy as np
            from astropy.io import fits
            for path in sys.argv[2:]:
                table = fits.open(path)['SUBINT']
                keys, rows = table.header, table.data
                count, pols, channels = len(rows), keys['NPOL'], keys['NCHAN']
                raw = rows['DATA'].reshape(count, -1)
                scale, offset = (rows[name].reshape(count, -1, channels, 1).astype(float) for name in ('DAT_SCL', 'DAT_OFFS'))
                if 'search' in os.path.basename(path):
                    raw = np.stack([raw >> 4, raw & 15], -1) - keys['ZERO_OFF'] if keys['NBITS'] == 4 else raw
                    raw = raw.reshape(count, -1, pols, channels).transpose(0, 2, 3, 1)
                cube = raw.reshape(count, pols, channels, -1) * scale + offset
                np.save(os.path.join(sys.argv[1], os.path.basename(path)), cube[:, :2 if keys['POL_TYPE'].startswith('AABB') else 1].sum(1))
            """, Folder.Root, .. names.Select(SharedData.Data)]);

        // With a table row for a period, a search-mode row becomes a pulse.
        foreach (var (name, period, bins) in names.Zip(new double?[] { 2048 * 512e-6, 200 * 2.048e-5, null, null, null }, new int?[] { 2048, 200, null, null, null }))
        {
            float[] expected = Rows(Read(Folder[name + ".npy"])).Samples.ToArray();
            float[] read = Rows(Read(SharedData.Data(name), period is null ? null : new() { Period = period, BinCount = bins, DispersionMeasure = 0, StartPhase = 0 })).Samples.ToArray();
            Assert.Equal(expected.Length, read.Length);
            Assert.InRange(expected.Zip(read, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-6 * expected.Max(Math.Abs));
        }
    }

    [SkippableFact]
    public void Neighboring_blocks_of_a_real_polyco_agree_where_they_meet()
    {
        string[] lines = File.ReadAllLines(SharedData.Data("fold-iar-J0437-4715.polycos"));
        var meeting = Epoch.FromMjd(58543.4375m) + 1800;
        Spin first = PolycoText.Parse("", lines[..6]).At(meeting), second = PolycoText.Parse("", lines[6..12]).At(meeting);
        Assert.Equal(first.Phase, second.Phase, 1e-4);
        Assert.Equal(1, first.Period / second.Period, 1e-8);
    }

    [SkippableFact]
    public void A_real_templates_epoch_falls_on_a_whole_turn_of_its_tempo2_predictor()
    {
        var file = (RowFile)ArchiveFormats.Open(SharedData.Data("J2145-guppi-820-template-15y.sm"), Context);
        Spin spin = file.Predictor.At(file.First.Epoch);
        Assert.Equal(57109.48934020777707m, Math.Round(file.First.Epoch.Mjd, 14));
        Assert.Equal(0, PhasePredictor.Wrap(spin.Phase), 1e-6);
        Assert.Equal(62.299996, 1 / spin.Period, 1e-6);
    }

    /// <summary>To the last digit of the number that the entry starts with, if it does.</summary>
    private static void AssertPrinted(string entry, double? value)
    {
        if (decimal.TryParse(entry.Split(' ')[0], CultureInfo.InvariantCulture, out decimal printed))
        {
            Assert.Equal((double)printed, value.Value, 0.6 * Math.Pow(10, -printed.Scale));
        }
    }
}
