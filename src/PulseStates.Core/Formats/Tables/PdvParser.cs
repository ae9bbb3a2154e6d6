using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>Gathers the lines of pdv text, and checks each against the header before it.</summary>
internal sealed class PdvParser(InputFile file)
{
    private readonly NumberLines _numbers = new(file);

    /// <summary>The first three columns after the indices, of which one may be the frequency and two may be summed.</summary>
    private readonly ValueList[] _columns = [new(file), new(file), new(file)];
    private readonly List<RowTiming> _timing = [];
    private readonly List<double> _frequencies = [];
    private (string Source, int Channels, int Polarizations, int Bins) _shape;
    private long _rows, _firstRow;
    private int _width;
    private bool _hasFrequencyColumn;

    private int Count => _columns[0].Count;

    private long RowLength => (long)_shape.Channels * _shape.Bins;

    public static bool IsHeading(Dictionary<string, string> labels) => labels.ContainsKey("Nsub:") && labels.ContainsKey("Nbin:");

    /// <summary>Each word that ends in a colon, with the word after it.</summary>
    public static Dictionary<string, string> Labels(string line)
    {
        var labels = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        string[] words = TextFields.Words(line);
        foreach ((string label, string value) in words.Zip(words.Skip(1)).Where(pair => pair.First.EndsWith(':') && !pair.Second.EndsWith(':')))
        {
            labels[label.TrimStart('#')] = value;
        }

        return labels;
    }

    public void Read(int number, string text)
    {
        Dictionary<string, string>? labels = text.Contains(':') ? Labels(text) : null;
        if (labels is not null && IsHeading(labels))
        {
            ReadHeading(number, labels);
        }
        else if (_rows > 0 && labels is not null && labels.TryGetValue("MJD(mid):", out string? mjd))
        {
            ReadProfileHeading(number, mjd, labels);
        }
        else if (_rows > 0 && !NumberLines.IsComment(text))
        {
            ReadBin(number, text);
        }
    }

    public RowFile Finish()
    {
        CheckWhole();
        _numbers.CheckMarks();
        Span<float> values = _columns[_hasFrequencyColumn ? 1 : 0].Values.Span;
        for (int i = 0; i < values.Length && Polarizations.Summed(_shape.Polarizations, "") == 2; i++)
        {
            values[i] += _columns[_hasFrequencyColumn ? 2 : 1].Values.Span[i];
        }

        double[] band = _frequencies.Count == _shape.Channels && _frequencies.All(Limits.IsFrequency) ? [.. _frequencies] : new double[_shape.Channels];
        RowTiming[]? timing = _timing.Count == _rows ? [.. _timing] : null;
        ObservationHeader header = MemorySource.Bare("pdv text", (int)_rows, _shape.Channels, _shape.Bins) with
        {
            Source = _shape.Source,
            Frequencies = band,
            Bandwidth = band.Length > 1 ? (band.Max() - band.Min()) * band.Length / (band.Length - 1) : 0,
            ReferenceFrequency = (band.Min() + band.Max()) / 2,
            RowDuration = timing?[timing.Length / 2].Duration ?? 0,
            Start = timing?[0].Epoch,
            EpochProblem = timing is null ? RowFile.NoDate : null,
        };

        // Further columns, such as the position angle, come only with Stokes parameters.
        bool isStokes = _width > 3 + (_hasFrequencyColumn ? 1 : 0) + _shape.Polarizations;
        return new MemorySource(header, _columns[_hasFrequencyColumn ? 1 : 0].Values, timing).AsFile(file.Path) with
        {
            Warnings = isStokes ? [] : Polarizations.Doubts(_shape.Polarizations),
        };
    }

    private void ReadHeading(int number, Dictionary<string, string> labels)
    {
        double Size(string label) => NumberText.Finite(labels.GetValueOrDefault(label)) ?? throw file.Corrupt($"line {number} is a pdv header with no number for {label}");
        (int channels, int bins) = Limits.Shape(file.Path, Size("Nch:"), Size("Nbin:"));
        var shape = (labels.GetValueOrDefault("Src:", ""), channels, Limits.Count(file.Path, "polarizations", Size("Npol:"), Limits.Polarizations), bins);
        if (_rows > 0)
        {
            CheckWhole();
            if (shape != _shape)
            {
                throw file.Corrupt($"line {number} starts an archive of another pulsar or shape. Print each to a file of its own.");
            }
        }

        (_shape, _firstRow, _rows) = (shape, _rows, _rows + Limits.Count(file.Path, "rows", Size("Nsub:"), Limits.Rows));
    }

    private void ReadProfileHeading(int number, string mjd, Dictionary<string, string> labels)
    {
        if (Count == _timing.Count * RowLength)
        {
            decimal date = NumberText.Exact(mjd) is >= 0 and <= Limits.LastMjd and var exact ? exact : throw file.Corrupt($"line {number} gives the MJD {TextFields.Quote(mjd)}.");
            if (date >= 1)
            {
                _timing.Add(new RowTiming(Epoch.FromMjd(date), 0, NumberText.Finite(labels.GetValueOrDefault("Tsub:")) is > 0 and < 1e9 and var seconds ? seconds : 0));
            }
        }

        if (Count < RowLength && Count == _frequencies.Count * (long)_shape.Bins)
        {
            _frequencies.Add(NumberText.Finite(labels.GetValueOrDefault("Freq:")) ?? 0);
        }
    }

    private void ReadBin(int number, string text)
    {
        ReadOnlySpan<double> values = _numbers.Read(number, text);
        _width = Count == 0 ? Math.Max(values.Length, 3 + _shape.Polarizations) : _width;
        (long row, long channel, long bin) = (Count / RowLength - _firstRow, Count % RowLength / _shape.Bins, Count % _shape.Bins);
        if (values.Length != _width)
        {
            throw TextFields.Ragged(file, number, values.Length, _width);
        }

        if (values[0] != row || values[1] != channel || values[2] != bin || Count == _rows * RowLength)
        {
            string due = Count == _rows * RowLength ? "nothing" : Invariant($"{row}, {channel}, {bin}");
            throw file.Corrupt($"line {number} is for row {values[0]}, channel {values[1]}, bin {values[2]}, and by its pdv header {due} comes next.");
        }

        // -G puts the frequency after the bin. Nothing says so but that the column is constant through the first profile.
        _hasFrequencyColumn = Count == 0 ? _width > 3 + _shape.Polarizations && values[3] >= 1
            : _hasFrequencyColumn && (Count >= _shape.Bins || (float)values[3] == _columns[0].Values.Span[0]);
        int kept = Count < _shape.Bins ? 3 : (_hasFrequencyColumn ? 1 : 0) + Polarizations.Summed(_shape.Polarizations, "");
        for (int column = 0; column < kept; column++)
        {
            _columns[column].Add(3 + column < _width ? values[3 + column] : 0);
        }

        if (_hasFrequencyColumn && bin == _shape.Bins - 1 && Count <= RowLength && _frequencies.Count == channel)
        {
            _frequencies.Add(values[3]);
        }
    }

    private void CheckWhole()
    {
        if (_rows == 0 || Count < _rows * RowLength)
        {
            throw file.Error("FileTruncated", $"is pdv text that is cut short, or its header is wrong: it has {Count} lines of bins, and should have {_rows * RowLength}.");
        }
    }
}
