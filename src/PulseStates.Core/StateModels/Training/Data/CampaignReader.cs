using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training.Data;

/// <summary>
/// Reads each day once, and keeps a bounded share of its stretches, in a temporary file unless they are few.
/// </summary>
internal sealed class CampaignReader : IDisposable
{
    /// <summary>More rows would hardly change the weights.</summary>
    private const int MostRows = 1 << 18;

    private const long MostBytesInMemory = 8 << 20;

    private readonly PulseWindows _windows;
    private readonly ModelPortrait? _portrait;
    private readonly int _stretchLength;

    /// <summary>The most rows that are kept of a day, give or take a stretch.</summary>
    private readonly int _dayRows;

    private readonly RowStore[] _planes;
    private readonly List<float> _weights = [];
    private readonly List<float> _variances = [];
    private readonly List<StretchSpan> _spans = [];

    public CampaignReader(PulseObservation[] days, PulseWindows windows, ModelPortrait? portrait, int stretchLength)
    {
        _windows = windows;
        _portrait = portrait;
        _stretchLength = stretchLength;
        _dayRows = ShareOfRows(Array.ConvertAll(days, day => day.PulseCount));

        int capacity = days.Sum(day => Math.Min(day.PulseCount, _dayRows + 3 * stretchLength));
        int stokesCount = portrait is { Polarization: true } ? 4 : 1;
        bool fits = (long)capacity * windows.BinCount * stokesCount * sizeof(float) <= MostBytesInMemory;
        _planes = [.. Enumerable.Range(0, stokesCount).Select(_ => new RowStore(capacity, windows.BinCount, fits))];
    }

    /// <summary>The days that gave any rows.</summary>
    public int DayCount { get; private set; }

    /// <summary>False if the day gave no rows.</summary>
    public bool Read(PulseObservation day, PulseLocation location, RunContext context)
    {
        PortraitModel? portrait = _portrait is null ? null : new PortraitModel(_portrait, location.Windows, day.Header);
        PulsePass pass = ModelPass.Of(day, location, portrait, context);
        int every = (day.PulseCount - 1) / _dayRows + 1;
        int firstRow = _weights.Count;
        var kept = new List<KeptStretch>();

        void Keep(Stretch stretch)
        {
            bool isUsable = portrait is null || stretch.Fit is not null;
            if (isUsable && stretch.FirstRow / _stretchLength % every == 0)
            {
                kept.Add(Store(stretch));
            }
        }

        try
        {
            using var cutter = new StretchCutter(pass, portrait, _stretchLength, Keep);
            pass.Run(cutter.Add, context);
        }
        catch
        {
            _weights.RemoveRange(firstRow, _weights.Count - firstRow);
            _variances.RemoveRange(firstRow, _variances.Count - firstRow);
            throw;
        }

        _spans.AddRange(WithDelays(kept));
        DayCount += kept.Count > 0 ? 1 : 0;
        return kept.Count > 0;
    }

    /// <summary>They can be read until this is disposed.</summary>
    public TrainingRows Rows()
    {
        float[] weights = [.. _weights];
        float[] variances = [.. _variances];
        int bins = _windows.BinCount;
        IPulseStack[] stacks = [.. _planes.Select(plane => new PulseStack(plane, bins, weights, variances))];
        return new TrainingRows(stacks, _windows, _stretchLength, [.. _spans]);
    }

    public void Dispose() => Array.ForEach(_planes, plane => plane.Dispose());

    /// <summary>
    /// The share that lets short days give all their rows, and long ones equal parts of what is left.
    /// </summary>
    private static int ShareOfRows(int[] lengths)
    {
        Array.Sort(lengths);
        int left = MostRows;
        for (int day = 0; day < lengths.Length; day++)
        {
            int share = left / (lengths.Length - day);
            if (lengths[day] > share)
            {
                return Math.Max(1, share);
            }

            left -= lengths[day];
        }

        return lengths[^1];
    }

    /// <summary>
    /// A stretch's rows are lined up at its own pivot frequency, where the day's DM delays them by a known amount.
    /// </summary>
    private static IEnumerable<StretchSpan> WithDelays(List<KeptStretch> day)
    {
        double precision = day.Sum(stretch => stretch.DispersionPrecision);
        double weighted = day.Sum(stretch => stretch.DispersionPrecision * stretch.Dispersion);
        double dispersion = precision > 0 ? weighted / precision : 0;
        double meanSweep = day.Select(stretch => stretch.PivotSweep).DefaultIfEmpty().Average();
        return day.Select(stretch => stretch.Span with { Delay = dispersion * (stretch.PivotSweep - meanSweep) });
    }

    private KeptStretch Store(Stretch stretch)
    {
        var span = new StretchSpan(DayCount, _weights.Count, stretch.Pulses.Count);
        for (int stokes = 0; stokes < _planes.Length; stokes++)
        {
            _planes[stokes].Write(span.First, stretch.Pulses.Planes[stokes].Span);
        }

        _weights.AddRange(stretch.Pulses.Weights.Span);
        _variances.AddRange(stretch.Pulses.Variances.Span);
        if (stretch.Fit is not { } fit)
        {
            return new KeptStretch(span, 0, 0, 0);
        }

        double precision = fit.FitsDispersion ? Math.Pow(fit.FormalDispersionError, -2) : 0;
        return new KeptStretch(span, fit.PivotSweep, fit.Delay.Dispersion, precision);
    }

    private readonly record struct KeptStretch(
        StretchSpan Span, double PivotSweep, double Dispersion, double DispersionPrecision);
}
