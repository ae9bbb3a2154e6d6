using System.Runtime.InteropServices;
using System.Security.Cryptography;
using PulseStates.Core.Formats;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Storage;

namespace PulseStates.Core.StateModels;

/// <summary>
/// A model as JSON. Users keep these files for years, so every version that was ever written must stay readable.
/// </summary>
internal static class ModelFile
{
    private const string FormatName = "PulseStates state model";

    /// <summary>
    /// Version 2 only adds values, so a model of version 1 needs no migration, and is written back as version 1.
    /// </summary>
    private const int Version = 2;

    public static void Write(string path, PulseStateModel model, bool overwrite) =>
        AtomicFile.WriteText(path, overwrite, ToText(model));

    public static string ToText(PulseStateModel model) => StoredJson.Write(ContentOf(model));

    public static PulseStateModel Read(string path) => Parse(TextFile.ReadAll(path), path);

    /// <param name="path">Named in errors.</param>
    public static PulseStateModel Parse(string text, string path)
    {
        Content content = StoredJson.Read<Content>(text, FormatName, Version, "InvalidModel", path);
        if (ModelValidator.FindFault(content) is { } fault)
        {
            throw new PulseStatesException("InvalidModel", $"is damaged: {fault}.", path);
        }

        static PulseState StateOf(State state) =>
            new(state.Label, state.Fraction, state.Template) { ComponentCount = state.ComponentCount };
        PulseState[] states = Array.ConvertAll(content.States, StateOf);
        return WithId(new PulseStateModel(WindowsOf(content), states, content.Calibration)
        {
            Source = content.Source,
            Kind = content.Kind,
            ScatterRatio = content.ScatterRatio,
            ScatterRatioError = content.ScatterRatioError,
            ReferenceError = content.ReferenceError,
            Algorithm = content.Algorithm,
            PulseCount = content.PulseCount,
            Frequency = content.Frequency,
            Bandwidth = content.Bandwidth,
            Period = content.Period,
            TemplateName = content.TemplateName,
            Warnings = [.. content.Warnings],
        });
    }

    /// <summary>
    /// The digest covers the numbers that arrival times depend on, and nothing that a later format could spell
    /// differently.
    /// </summary>
    public static PulseStateModel WithId(PulseStateModel model)
    {
        IEnumerable<DescriptorWeights> weights = model.Calibration.Levels
            .SelectMany(level => new[] { level.Linear, level.States })
            .OfType<DescriptorWeights>();
        double[] numbers =
        [
            model.Windows.TemplateTurn,
            .. model.Windows.Template,
            .. model.States.SelectMany(state => state.Template),
            .. weights.SelectMany(set => set.Values.Append(set.Mean)),
            .. NumbersOf(model.Calibration.Portrait),
        ];

        // Adding 0 turns −0 into 0, which other JSON tools may do as well.
        byte[] digest = SHA256.HashData(MemoryMarshal.AsBytes<double>(Array.ConvertAll(numbers, number => number + 0)));
        return model with { Id = Convert.ToHexStringLower(digest, 0, 6) };
    }

    private static double[] NumbersOf(ModelPortrait? portrait)
    {
        IEnumerable<double[]> profiles = portrait?.Template?.Profiles.SelectMany(channel => channel) ?? [];
        IEnumerable<double> samples = profiles.SelectMany(profile => profile);
        return portrait is null ? [] : [portrait.Wideband ? 1 : 0, portrait.Polarization ? 1 : 0, .. samples];
    }

    private static PulseWindows WindowsOf(Content content)
    {
        PhaseWindow Window(int[] span) => new(span[0], span[1], content.Template.Length);
        PhaseWindow[] components = Array.ConvertAll(content.Components, Window);
        return new PulseWindows(Window(content.Main), components, Window(content.OffPulse), content.Template)
        {
            Source = content.Source,
            Peaks = content.Peaks,
            Turn = content.TemplateTurn,
            TemplateTurn = content.TemplateTurn,
        };
    }

    private static Content ContentOf(PulseStateModel model)
    {
        static int[] Span(PhaseWindow window) => [window.Start, window.Length];
        PulseWindows windows = model.Windows;
        return new Content(
            FormatName,
            FormatVersion: model.Calibration.Campaign is null ? 1 : Version,
            model.Source,
            model.Kind,
            model.ScatterRatio,
            model.ScatterRatioError,
            model.ReferenceError,
            model.Algorithm,
            model.PulseCount,
            model.Frequency,
            model.Bandwidth,
            model.Period,
            model.TemplateName,
            [.. model.Warnings],
            windows.TemplateTurn,
            Span(windows.Main),
            Array.ConvertAll(windows.Components, Span),
            Span(windows.OffPulse),
            windows.Peaks,
            windows.Template,
            Array.ConvertAll(
                model.States, state => new State(state.Label, state.Fraction, state.ComponentCount, state.Template)),
            model.Calibration);
    }

    /// <param name="Main">A window is its first bin and its length.</param>
    internal sealed record Content(
        string Format,
        int FormatVersion,
        string Source,
        StateModelKind Kind,
        double ScatterRatio,
        double ScatterRatioError,
        double ReferenceError,
        string Algorithm,
        int PulseCount,
        double Frequency,
        double Bandwidth,
        double Period,
        string? TemplateName,
        string[] Warnings,
        int TemplateTurn,
        int[] Main,
        int[][] Components,
        int[] OffPulse,
        int[] Peaks,
        double[] Template,
        State[] States,
        StateCalibration Calibration);

    internal sealed record State(int Label, double Fraction, int ComponentCount, double[] Template);
}
