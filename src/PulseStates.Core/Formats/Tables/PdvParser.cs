using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>Gathers the lines of pdv text, and checks each against the header before it.</summary>
internal sealed class PdvParser(InputFile file, PolarizationType? given)
{
    /// <summary>A line starts with its row, channel and bin.</summary>
    private const int Indices = 3;

    private readonly NumberLines _numbers = new(file);

    /// <summary>The columns after the indices: perhaps the frequency, and then up to four polarizations.</summary>
    private readonly ValueList[] _columns = [new(file), new(file), new(file), new(file), new(file)];
    private readonly List<RowTiming> _timing = [];
    private readonly List<double> _frequencies = [];
    private Shape _shape = new("", 0, 0, 0);

    /// <summary>Rows in all headers so far, and in all but the last.</summary>
    private long _rows;
    private long _earlierRows;

    private int _width;
    private bool _hasFrequencyColumn;
    private Polarizations _products = Polarizations.Intensity;

    /// <summary>Lines of bins so far.</summary>
    private int Count => _columns[0].Count;

    private long RowLength => (long)_shape.Channels * _shape.Bins;

    private int FirstProduct => _hasFrequencyColumn ? 1 : 0;

    /// <summary>Further columns, such as the position angle, come only with Stokes parameters.</summary>
    private PolarizationType? Type => _shape.Polarizations > 2 && HasFurtherColumns ? PolarizationType.IQUV : given;

    private bool HasFurtherColumns => _width > Indices + FirstProduct + _shape.Polarizations;

    public static bool IsHeading(Dictionary<string, string> labels) =>
        labels.ContainsKey("Nsub:") && labels.ContainsKey("Nbin:");

    /// <summary>Each word that ends in a colon, with the word after it.</summary>
    public static Dictionary<string, string> Labels(string line)
    {
        var labels = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        string[] words = TextFields.Words(line);
        for (int i = 0; i + 1 < words.Length; i++)
        {
            if (words[i].EndsWith(':') && !words[i + 1].EndsWith(':'))
            {
                labels[words[i].TrimStart('#')] = words[i + 1];
            }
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
        ValueList[] needed = _columns[FirstProduct..(FirstProduct + ProductRows.Needed(_products))];
        Memory<float>[] columns = Array.ConvertAll(needed, column => column.Values);
        Memory<float> samples = ProductRows.Combine(columns, _products, (int)RowLength);
        RowTiming[]? timing = _timing.Count == _rows ? [.. _timing] : null;
        RowFile rows = new MemorySource(Describe(timing), samples, timing).AsFile(file.Path);
        return rows with { Warnings = Polarizations.Doubts(_shape.Polarizations, Type) };
    }

    private static double? Number(Dictionary<string, string> labels, string label) =>
        NumberText.Finite(labels.GetValueOrDefault(label));

    private ObservationHeader Describe(RowTiming[]? timing)
    {
        bool hasBand = _frequencies.Count == _shape.Channels && _frequencies.All(Limits.IsFrequency);
        double[] band = hasBand ? [.. _frequencies] : new double[_shape.Channels];
        return MemorySource.Bare("pdv text", (int)_rows, _shape.Channels, _shape.Bins) with
        {
            Source = _shape.Source,
            Frequencies = band,
            Bandwidth = band.Length > 1 ? (band.Max() - band.Min()) * band.Length / (band.Length - 1) : 0,
            ReferenceFrequency = (band.Min() + band.Max()) / 2,
            HasPolarization = _products.Stokes is not null,
            RowDuration = timing?[timing.Length / 2].Duration ?? 0,
            Start = timing?[0].Epoch,
            EpochProblem = timing is null ? RowFile.NoDate : null,
        };
    }

    private void ReadHeading(int number, Dictionary<string, string> labels)
    {
        double Size(string label) =>
            Number(labels, label) ?? throw file.Corrupt($"line {number} is a pdv header with no number for {label}");

        (int channels, int bins) = Limits.Shape(file.Path, Size("Nch:"), Size("Nbin:"));
        int polarizations = Limits.Count(file.Path, "polarizations", Size("Npol:"), Limits.Polarizations);
        var shape = new Shape(labels.GetValueOrDefault("Src:", ""), channels, polarizations, bins);
        if (_rows > 0)
        {
            CheckWhole();
            if (shape != _shape)
            {
                throw file.Corrupt(
                    $"line {number} starts an archive of another pulsar or shape. Print each to a file of its own.");
            }
        }

        _shape = shape;
        _earlierRows = _rows;
        _rows += Limits.Count(file.Path, "rows", Size("Nsub:"), Limits.Rows);
    }

    /// <summary>
    /// -A puts a line before each profile. A row's first gives its time, and the first row's give the band.
    /// </summary>
    private void ReadProfileHeading(int number, string mjd, Dictionary<string, string> labels)
    {
        if (Count == _timing.Count * RowLength)
        {
            if (NumberText.Exact(mjd) is not (>= 0 and <= Limits.LastMjd and var date))
            {
                throw file.Corrupt($"line {number} gives the MJD {TextFields.Quote(mjd)}.");
            }

            if (date >= 1)
            {
                double duration = Number(labels, "Tsub:") ?? 0;
                _timing.Add(new RowTiming(Epoch.FromMjd(date), 0, duration is > 0 and < 1e9 ? duration : 0));
            }
        }

        if (Count < RowLength && Count == _frequencies.Count * (long)_shape.Bins)
        {
            _frequencies.Add(Number(labels, "Freq:") ?? 0);
        }
    }

    private void ReadBin(int number, string text)
    {
        ReadOnlySpan<double> values = _numbers.Read(number, text);
        if (Count == 0)
        {
            _width = Math.Max(values.Length, Indices + _shape.Polarizations);
        }

        if (values.Length != _width)
        {
            throw TextFields.Ragged(file, number, values.Length, _width);
        }

        CheckIndices(number, values);
        bool isFirstProfile = Count < _shape.Bins;
        if (isFirstProfile)
        {
            JudgeColumns(values[Indices]);
        }

        int kept = isFirstProfile ? _columns.Length : FirstProduct + ProductRows.Needed(_products);
        for (int column = 0; column < kept; column++)
        {
            _columns[column].Add(Indices + column < _width ? values[Indices + column] : 0);
        }

        bool endsNewChannel = Count <= RowLength && Count == (_frequencies.Count + 1L) * _shape.Bins;
        if (_hasFrequencyColumn && endsNewChannel)
        {
            _frequencies.Add(values[Indices]);
        }
    }

    /// <summary>
    /// -G puts the frequency after the bin. Nothing says so but that it is constant through the first profile.
    /// </summary>
    private void JudgeColumns(double afterBin)
    {
        _hasFrequencyColumn = Count == 0
            ? _width > Indices + _shape.Polarizations && afterBin >= 1
            : _hasFrequencyColumn && (float)afterBin == _columns[0].Values.Span[0];
        _products = Polarizations.Of(_shape.Polarizations, Type);
    }

    private void CheckIndices(int number, ReadOnlySpan<double> values)
    {
        long row = Count / RowLength - _earlierRows;
        long channel = Count % RowLength / _shape.Bins;
        long bin = Count % _shape.Bins;
        bool isFull = Count == _rows * RowLength;
        if (isFull || values[0] != row || values[1] != channel || values[2] != bin)
        {
            string found = Invariant($"row {values[0]}, channel {values[1]}, bin {values[2]}");
            string due = isFull ? "nothing" : Invariant($"{row}, {channel}, {bin}");
            throw file.Corrupt($"line {number} is for {found}, and by its pdv header {due} comes next.");
        }
    }

    private void CheckWhole()
    {
        if (_rows == 0 || Count < _rows * RowLength)
        {
            string shortfall = Invariant($"it has {Count} lines of bins, and should have {_rows * RowLength}");
            throw file.Error("FileTruncated", $"is pdv text that is cut short, or its header is wrong: {shortfall}.");
        }
    }

    private sealed record Shape(string Source, int Channels, int Polarizations, int Bins);
}
