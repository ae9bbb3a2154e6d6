using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>Gathers the pulses of SIGPROC's ASCII output, and checks each against the first.</summary>
internal sealed class SigprocStackParser(InputFile file)
{
    /// <summary>Of a turn: the stamps are rounded to a sample.</summary>
    private const double StampRounding = 0.02;

    private const double LargestPeriodChange = 0.01;

    private readonly NumberLines _numbers = new(file);

    /// <summary>[pulse, bin, channel].</summary>
    private readonly ValueList _samples = new(file);
    private readonly List<SigprocStackHeading> _headings = [];
    private int _channels;
    private int _bins;

    /// <summary>In the pulse that is being read.</summary>
    private int _binsRead;

    private SigprocStackHeading First => _headings[0];

    public void Read(int number, string text)
    {
        if (SigprocStackHeading.Of(text) is { } heading)
        {
            StartPulse(number, heading);
        }
        else if (_headings.Count > 0 && !NumberLines.IsComment(text))
        {
            ReadBin(number, _numbers.Read(number, text));
        }
    }

    public RowFile Finish()
    {
        if (_headings.Count == 0 || _binsRead < _bins)
        {
            string shortfall = Invariant($"pulse {_headings.Count} has {_binsRead} of its {_bins} bins");
            throw file.Error("FileTruncated", $"is a SIGPROC pulse stack that is cut short: {shortfall}.");
        }

        _numbers.CheckMarks();
        RowTiming[] timing = TimeRows(out bool areWholeTurnsApart);
        return new MemorySource(Describe(timing[0], areWholeTurnsApart), ByChannel(), timing).AsFile(file.Path);
    }

    private void StartPulse(int number, SigprocStackHeading heading)
    {
        if (_binsRead < _bins)
        {
            throw file.Corrupt($"line {number} starts a pulse, and the one before it lacks {_bins - _binsRead} bins.");
        }

        _headings.Add(heading);
        _bins = Limits.Shape(file.Path, 1, First.Bins).Bins;
        _binsRead = 0;
        bool hasLikePeriod = Math.Abs(heading.Period / First.Period - 1) <= LargestPeriodChange;
        bool hasSameSetup =
            heading.Bins == First.Bins && heading.Frequency == First.Frequency && heading.Source == First.Source;
        if (!Limits.IsPeriod(heading.Period) || !hasLikePeriod || !hasSameSetup)
        {
            string setup = Invariant($"{heading.Bins} bins of a {heading.Period} s period at {heading.Frequency} MHz");
            throw file.Corrupt($"line {number} gives {heading.Source} {setup}, which cannot be right in this file.");
        }
    }

    private void ReadBin(int number, ReadOnlySpan<double> values)
    {
        if (_channels == 0)
        {
            _channels = Limits.Shape(file.Path, Math.Max(1, values.Length - 1), _bins).Channels;
        }

        if (values.Length != _channels + 1)
        {
            throw TextFields.Ragged(file, number, values.Length, _channels + 1);
        }

        _binsRead++;
        if (values[0] != _binsRead || _binsRead > _bins)
        {
            string due = _binsRead > _bins ? "a pulse's heading" : Invariant($"bin {_binsRead}");
            throw file.Corrupt($"line {number} is for bin {values[0]}, and {due} comes next.");
        }

        foreach (double value in values[1..])
        {
            _samples.Add(value);
        }
    }

    /// <summary>[pulse, channel, bin], made in place.</summary>
    private Memory<float> ByChannel()
    {
        int length = _channels * _bins;
        for (int start = 0; _channels > 1 && start < _samples.Count; start += length)
        {
            Span<float> pulse = _samples.Values.Span.Slice(start, length);
            Transposed.Of(pulse, _channels).CopyTo(pulse);
        }

        return _samples.Values;
    }

    /// <summary>
    /// The fold starts at the first stamp. Later rows start whole turns after it, which periods give better.
    /// </summary>
    private RowTiming[] TimeRows(out bool areWholeTurnsApart)
    {
        areWholeTurnsApart = true;
        var epochs = new Epoch[_headings.Count];
        epochs[0] = Stamp(First);
        double turnsPerRow = epochs.Length > 1 ? double.PositiveInfinity : Math.Clamp(First.PulseCount, 1, Limits.Rows);
        for (int row = 1; row < epochs.Length; row++)
        {
            Epoch stamp = Stamp(_headings[row]);
            double period = (_headings[row].Period + _headings[row - 1].Period) / 2;
            double turns = (stamp - epochs[row - 1]) / period;
            double whole = Math.Round(turns);
            bool isWhole = whole >= 1 && Math.Abs(turns - whole) < StampRounding;
            epochs[row] = isWhole ? epochs[row - 1] + whole * period : stamp;
            areWholeTurnsApart &= isWhole;
            turnsPerRow = Math.Min(turnsPerRow, Math.Max(1, whole));
        }

        return [.. epochs.Zip(_headings, (epoch, row) => new RowTiming(epoch, row.Period, turnsPerRow * row.Period))];
    }

    private Epoch Stamp(SigprocStackHeading heading) =>
        Limits.Date(file.Path, heading.Day, heading.Seconds) ?? default(Epoch) + heading.Seconds;

    private ObservationHeader Describe(RowTiming firstRow, bool areWholeTurnsApart)
    {
        Epoch? start = Limits.Date(file.Path, First.Day, First.Seconds);
        bool hasFrequency = _channels == 1 && Limits.IsFrequency(First.Frequency);
        return MemorySource.Bare("SIGPROC ASCII", _headings.Count, _channels, _bins) with
        {
            Source = First.Source,
            Telescope = Telescopes.OfTempoCode(First.Site),
            Frequencies = hasFrequency ? [First.Frequency] : new double[_channels],
            ReferenceFrequency = hasFrequency ? First.Frequency : 0,
            DispersionMeasure = Limits.CheckDispersionMeasure(file.Path, First.DispersionMeasure),
            IsDedispersed = _channels == 1,
            Period = First.Period,
            RowDuration = firstRow.Duration,
            Start = start,
            EpochProblem = start is not null && !areWholeTurnsApart
                ? "the rows' times are not whole turns apart"
                : EpochProblems.Of(start, isBarycentric: First.Site == "@"),
        };
    }
}
