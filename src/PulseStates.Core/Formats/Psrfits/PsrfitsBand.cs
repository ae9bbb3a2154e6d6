using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>The frequencies of a PSRFITS file in MHz. DAT_FREQ outranks the keywords, which often disagree.</summary>
internal sealed class PsrfitsBand
{
    private readonly FitsHeader _primary;
    private readonly FitsTable _subint;
    private readonly PsrfitsHistory _history;

    public PsrfitsBand(InputFile file, FitsHeader primary, FitsTable subint, PsrfitsHistory history, int channels)
    {
        _primary = primary;
        _subint = subint;
        _history = history;
        Frequencies = Stored(file, channels) ?? Rebuilt(channels);
    }

    /// <summary>[channel], in the first row; zeros if the file has none.</summary>
    public double[] Frequencies { get; }

    /// <summary>Whether this is a lower sideband.</summary>
    public bool Descends => Frequencies.Length > 1 ? Frequencies[^1] < Frequencies[0] : ChannelStep(1) < 0;

    private double Spread => Frequencies.Max() - Frequencies.Min();

    /// <summary>
    /// The first stated width that holds the channels and little more; else the width that they span.
    /// </summary>
    public double Width()
    {
        int channels = Frequencies.Length;
        double spread = Spread;
        double spanned = channels > 1 ? spread * channels / (channels - 1) : 0;
        bool HoldsChannels(double width) => spanned == 0 || (width > spread && width < 1.25 * spanned);
        bool Fits(double width) => Limits.IsFrequency(width) && HoldsChannels(width);

        double[] stated =
        [
            Math.Abs(_subint.Header.Number("CHAN_BW") ?? 0) * channels,
            Math.Abs(_primary.Number("OBSBW") ?? 0),
        ];
        return stated.FirstOrDefault(Fits, spanned);
    }

    /// <summary>The frequency that channels are aligned to, in PSRCHIVE's order of trust; 0 if unknown.</summary>
    public double Reference()
    {
        bool isJodrell = _primary.Text("BACKEND").StartsWith("Jod", StringComparison.Ordinal);
        double?[] candidates =
        [
            _subint.Header.Number("REFFREQ"),
            isJodrell ? _history.Number("CTR_FREQ") : null,
            _primary.Number("OBSFREQ"),
            _history.Number("CTR_FREQ"),
            Frequencies.Min() + Spread / 2,
        ];
        return candidates.FirstOrDefault(frequency => Limits.IsFrequency(frequency ?? 0)) ?? 0;
    }

    /// <summary>Null if the writer left the column out, or filled it with 0 or 1.</summary>
    private double[]? Stored(InputFile file, int channels)
    {
        if (_subint.Numbers("DAT_FREQ", channels) is not { } column)
        {
            return null;
        }

        double[] stored = _subint.ReadCell(file, 0, column, channels);
        if (Array.TrueForAll(stored, frequency => frequency is 0 or 1))
        {
            return null;
        }

        int bad = Array.FindIndex(stored, frequency => !Limits.IsFrequency(frequency));
        return bad < 0 ? stored : throw file.Corrupt($"puts channel {bad} at {stored[bad]} MHz.");
    }

    private double[] Rebuilt(int channels)
    {
        double centre = _primary.Number("OBSFREQ") ?? _history.Number("CTR_FREQ") ?? 0;
        double step = ChannelStep(channels);
        double middle = (channels - 1) / 2.0;
        double[] rebuilt = [.. Enumerable.Range(0, channels).Select(channel => centre + step * (channel - middle))];
        bool isSound = rebuilt.All(Limits.IsFrequency) && (step != 0 || channels == 1);
        return isSound ? rebuilt : new double[channels];
    }

    private double ChannelStep(int channels) => _subint.Header.Number("CHAN_BW") is { } width and not 0
        ? width
        : (_primary.Number("OBSBW") ?? 0) / channels;
}
