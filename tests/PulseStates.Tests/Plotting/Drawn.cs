using System.Text;
using System.Xml.Linq;
using PulseStates.Core.Clustering;
using PulseStates.Core.Features;
using PulseStates.Core.Plotting;
using PulseStates.Core.Rfi;
using PulseStates.Core.Simulation;
using PulseStates.Core.Timing;
using SkiaSharp;

namespace PulseStates.Tests.Plotting;

/// <summary>Results to draw, and ways to read a picture back.</summary>
internal static class Drawn
{
    private static readonly Lazy<ClusterToa[]> Shared =
        new(() => SweepOf(new SimulationOptions { PulseCount = 600, ChannelCount = 8, RfiFraction = 0.1 }));

    /// <summary>The whole method for k = 2, 3 and 4.</summary>
    public static ClusterToa[] Sweep => Shared.Value;

    public static ClusterToa[] SweepOf(SimulationOptions simulation)
    {
        var context = new RunContext();
        PulseObservation observation = simulation.Observe();
        ObservationSteps cleaning = new RfiOptions().AddTo(observation);
        observation = observation with { Steps = cleaning with { Normalization = new NormalizationStep(3, 4) } };
        var timer = new ClusterTimer();
        return [.. PulseClusterer.Cluster(FeatureExtractor.Extract(observation, context),
            new ClusteringOptions { ClusterCount = [2, 3, 4] }, context)
            .Select(clustering => timer.Measure(clustering, context))];
    }

    public static byte[] File(PlotKind? kind, bool svg, params object[] values) =>
        PulsePlot.Render([.. values.Select(value => new PlotSubject(value))], new PlotOptions { Kind = kind }, svg,
            new RunContext());

    /// <summary>Every piece of text in the SVG, which must be well-formed.</summary>
    public static string[] Texts(PlotKind? kind, params object[] values) =>
        [.. XDocument.Parse(Encoding.UTF8.GetString(File(kind, true, values))).Descendants()
            .Where(node => node.Name.LocalName == "text").Select(node => node.Value.Trim())];

    /// <summary>Where the PNG's pixels of a color are, as fractions of its size from the top left.</summary>
    public static (double X, double Y)[] Places(Func<SKColor, bool> color, PlotKind? kind, params object[] values)
    {
        using SKBitmap image = SKBitmap.Decode(File(kind, false, values));
        var (width, height) = (image.Width, image.Height);
        return [.. image.Pixels.Index().Where(pixel => color(pixel.Item))
            .Select(pixel => ((double)(pixel.Index % width) / width, (double)(pixel.Index / width) / height))];
    }

    /// <summary>Whether a pixel is this color, or this color on white at half strength or more.</summary>
    public static Func<SKColor, bool> Tint(string hex)
    {
        var ink = SKColor.Parse(hex);
        return pixel =>
        {
            double strength = (765.0 - pixel.Red - pixel.Green - pixel.Blue) / (765 - ink.Red - ink.Green - ink.Blue);
            bool Near(byte seen, byte full) => Math.Abs(255 - seen - (strength * (255 - full))) < 4;
            return strength is > 0.5 and < 1.02 && Near(pixel.Red, ink.Red) && Near(pixel.Green, ink.Green)
                && Near(pixel.Blue, ink.Blue);
        };
    }
}
